import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const REPOSITORY = path.resolve(import.meta.dirname, '../../..');

export function scratchFolder() {
  return fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'spelter-bench-')));
}

export function removeFolder(folder: string) {
  fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

const open = new Set<() => void>();

/** Gives a function that runs `release` once. An interrupted benchmark runs it too, so no server or folder is left. */
export function releasing(release: () => void) {
  const once = () => {
    if (open.delete(once)) release();
  };
  open.add(once);
  return once;
}

process.on('exit', () => [...open].reverse().forEach((release) => release()));
for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => process.exit(1));
