import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import lockfile from 'proper-lockfile';

const FOLDER = path.join(process.env.XDG_CACHE_HOME || path.join(os.homedir(), '.cache'), 'spelter-test-tools');

/** The folder, outside the checkout, that `install` has made for this name, now or at an earlier run. */
export async function installedOnce(name: string, install: (folder: string) => Promise<void>): Promise<string> {
  const folder = path.join(FOLDER, name);
  const done = `${folder}.installed`;
  fs.mkdirSync(FOLDER, { recursive: true });
  // Test files run side by side.
  const release = await lockfile.lock(folder, { realpath: false, retries: { retries: 300, maxTimeout: 1000 } });
  try {
    if (fs.existsSync(done)) return folder;
    fs.rmSync(folder, { recursive: true, force: true });
    await install(folder);
    fs.writeFileSync(done, '');
    return folder;
  } finally {
    await release();
  }
}
