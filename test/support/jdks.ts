import { execFile } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import lockfile from 'proper-lockfile';
import { installedJdks } from '../../extension/compilers/jdk';

const FOLDER = path.join(process.env.XDG_CACHE_HOME || path.join(os.homedir(), '.cache'), 'spelter-test-jdks');

/** The home of a JDK: that of `JDK8`, `JDK11` or `JDK25`, else an installed one, else conda-forge's, fetched once. */
export async function jdkHome(major: 8 | 11 | 25): Promise<string> {
  const known = process.env[`JDK${major}`] ?? installedJdks(process.env).find((jdk) => jdk.major === major)?.home;
  if (known !== undefined) return known;
  const prefix = path.join(FOLDER, String(major));
  const done = `${prefix}.installed`;
  fs.mkdirSync(FOLDER, { recursive: true });
  // Test files run side by side.
  const release = await lockfile.lock(prefix, { realpath: false, retries: { retries: 300, maxTimeout: 1000 } });
  try {
    if (!fs.existsSync(done)) await install(major, prefix);
    fs.writeFileSync(done, '');
  } finally {
    await release();
  }
  const inner = path.join(prefix, 'lib', 'jvm');
  return fs.existsSync(inner) ? inner : prefix;
}

async function install(major: number, prefix: string) {
  fs.rmSync(prefix, { recursive: true, force: true });
  const args = ['create', '-y', '-q', '-p', prefix, '-c', 'conda-forge', `openjdk=${major}`];
  await promisify(execFile)('micromamba', args).catch((cause) => {
    throw new Error(`The tests need JDK ${major}. Set JDK${major} to its home, or install micromamba.`, { cause });
  });
}
