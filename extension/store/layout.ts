import fs from 'node:fs';
import path from 'node:path';
import { shortDigest } from '../classfile/digest';

export const STATE_FOLDER = '.spelter';
/** In the state folder. */
export const TESTS_FOLDER = 'tests';

/** Where a module's state, scratch files and default output lie. */
export interface ModuleLayout {
  analysis: string;
  failure: string;
  /** While it exists, the module is neither restored from a cache nor kept in one. */
  distrusted: string;
  staging: string;
  backup: string;
  /** The sources that annotation processors have written. */
  generated: string;
  output: string;
}

/** Makes the project's state folder, which keeps itself out of git. */
export function stateFolder(root: string): string {
  const folder = path.join(root, STATE_FOLDER);
  const ignore = path.join(folder, '.gitignore');
  if (!fs.existsSync(ignore)) {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(ignore, '*\n');
  }
  return folder;
}

export function moduleLayout(state: string, module: string): ModuleLayout {
  const name = folderNameOf(module);
  const at = (file: string) => path.join(state, 'modules', name, file);
  return {
    analysis: at('analysis'),
    failure: at('failure'),
    distrusted: path.join(state, 'distrusted', name),
    staging: at('staging'),
    backup: at('backup'),
    generated: at('generated'),
    output: path.join(state, 'out', name),
  };
}

/** Relative to the project where it lies inside it, with forward slashes. */
export function displayPath(root: string, file: string, paths: path.PlatformPath = path): string {
  const relative = paths.relative(root, file);
  const outside = relative === '..' || relative.startsWith(`..${paths.sep}`) || paths.isAbsolute(relative);
  return outside ? file : relative.replaceAll(paths.sep, '/');
}

/** Relative to the project wherever it lies, so that state can move with the project's surroundings. */
export function storedPath(root: string, file: string, paths: path.PlatformPath = path): string {
  const relative = file.startsWith(root + paths.sep) ? file.slice(root.length + 1) : paths.relative(root, file);
  return relative.replaceAll(paths.sep, '/');
}

/** A name that is safe on every file system, also one that ignores case or reserves names for devices, and that no other module shares. */
function folderNameOf(module: string): string {
  if (/^(con|prn|aux|nul|com\d|lpt\d)$/i.test(module)) return `_${module}.${shortDigest(module).slice(0, 8)}`;
  if (/^[a-z0-9][a-z0-9_-]{0,63}$/.test(module)) return module;
  return `${module.replace(/[^\w-]/g, '_').slice(0, 48)}.${shortDigest(module).slice(0, 8)}`;
}
