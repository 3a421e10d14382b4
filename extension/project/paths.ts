import os from 'node:os';
import path from 'node:path';
import { withCaseOnDisk } from '../store/path-case';

/** Whether `inner` is `outer` or lies under it. */
export function contains(outer: string, inner: string, paths: path.PlatformPath = path): boolean {
  const relative = paths.relative(outer, inner);
  return relative.split(paths.sep)[0] !== '..' && !paths.isAbsolute(relative);
}

/** A path as files and messages spell it: from the root if it lies inside, with forward slashes. */
export function portablePath(root: string, file: string, paths: path.PlatformPath = path): string {
  const spelled = contains(root, file, paths) ? paths.relative(root, file) || '.' : file;
  return spelled.replaceAll(paths.sep, '/');
}

/** A description written on Windows must work everywhere, so a backslash always separates. `~/` is the home folder. */
export function resolvePath(root: string, spelled: string, paths: path.PlatformPath = path): string {
  const slashed = spelled.replaceAll('\\', '/');
  return withCaseOnDisk(
    slashed.startsWith('~/') ? paths.join(os.homedir(), slashed.slice(2)) : paths.resolve(root, slashed),
  );
}
