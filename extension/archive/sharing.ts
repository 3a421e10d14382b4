// Windows doesn't let a file be replaced, moved or deleted while another program has it open.
import fs from 'node:fs';
import { codeOf } from '../model/errors';

export const OPEN_FILES_ARE_LOCKED = process.platform === 'win32';

/** libuv's `UV_FS_O_EXLOCK`, which Node passes on but doesn't name. */
const EXCLUSIVE = 0x1000_0000;
const REFUSALS = ['EPERM', 'EACCES', 'EBUSY'];
/** A virus scanner or an indexer opens each new file for a moment. These add up to about three seconds. */
const RETRY_MS = [1, 4, 15, 30, 50, 100, 200, 300, 300, 500, 500, 1000];

export function rename(from: string, to: string): void {
  whenFree(() => fs.renameSync(from, to));
}

/** What is not there counts as deleted. */
export function remove(file: string, { recursive = false } = {}): void {
  // A file that is deleted while it is open stays in its folder until it is closed.
  whenFree(() => fs.rmSync(file, { recursive, force: true }), ['ENOTEMPTY']);
}

/** Does something to a file, waiting a little for a program that has it open. */
export function whenFree<T>(act: () => T, otherRefusals: string[] = []): T {
  for (const delay of OPEN_FILES_ARE_LOCKED ? RETRY_MS : []) {
    try {
      return act();
    } catch (error) {
      if (![...REFUSALS, ...otherRefusals].includes(codeOf(error) ?? '')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
    }
  }
  return act();
}

/** Whether some program has a file open, and so locks it. */
export function isLocked(file: string): boolean {
  if (!OPEN_FILES_ARE_LOCKED) return false;
  try {
    fs.closeSync(fs.openSync(file, fs.constants.O_RDONLY | EXCLUSIVE));
    return false;
  } catch (error) {
    return codeOf(error) === 'EBUSY';
  }
}
