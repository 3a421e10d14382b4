import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { remove } from '../archive/sharing';

/** For a run that only warms a compiler up. The folder goes when the run has ended. */
export async function withScratchFolder(run: (folder: string) => Promise<unknown>): Promise<void> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'spelter-warm-'));
  try {
    await run(folder);
  } finally {
    remove(folder, { recursive: true });
  }
}
