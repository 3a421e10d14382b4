import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { installWorkbench } from '../install.mjs';
import { VSIX } from './server';

const ROOT = path.dirname(VSIX);
const PACKAGED = ['extension', 'webview', 'media', 'scripts', 'package.json', '.vscodeignore'];

/** Makes sure that there is a workbench, and that spelter.vsix is made of the present sources. */
export async function setup() {
  await installWorkbench();
  const packagedAt = fs.statSync(VSIX, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (PACKAGED.some((name) => changedSince(path.join(ROOT, name), packagedAt))) {
    execFileSync('npm', ['run', '--silent', 'package'], { cwd: ROOT, stdio: 'inherit' });
  }
}

function changedSince(file: string, time: number): boolean {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  if (!stats || path.basename(file) === 'target') return false;
  if (stats.mtimeMs > time) return true;
  return stats.isDirectory() && fs.readdirSync(file).some((name) => changedSince(path.join(file, name), time));
}
