import { execFile } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import lockfile from 'proper-lockfile';

const FOLDER = path.join(process.env.XDG_CACHE_HOME || path.join(os.homedir(), '.cache'), 'spelter-test-tools');

/** The folder into which conda-forge's package has been installed, once. `cure` is for one who has no micromamba. */
export async function condaPackage(spec: string, cure: string, flags: string[] = []): Promise<string> {
  const prefix = path.join(FOLDER, spec.replace('=', '-'));
  const done = `${prefix}.installed`;
  fs.mkdirSync(FOLDER, { recursive: true });
  // Test files run side by side.
  const release = await lockfile.lock(prefix, { realpath: false, retries: { retries: 300, maxTimeout: 1000 } });
  try {
    if (fs.existsSync(done)) return prefix;
    fs.rmSync(prefix, { recursive: true, force: true });
    const args = ['create', '-y', '-q', '-p', prefix, '-c', 'conda-forge', ...flags, spec];
    await promisify(execFile)('micromamba', args).catch((cause) => {
      throw new Error(`${cure}, or install micromamba.`, { cause });
    });
    fs.writeFileSync(done, '');
    return prefix;
  } finally {
    await release();
  }
}
