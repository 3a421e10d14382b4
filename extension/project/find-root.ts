import fs from 'node:fs';
import path from 'node:path';
import { CONFIG_FILE } from './config-file';
import { isFolder } from './folders';
import { toolsIn } from './importers/build-tools';
import { contains } from './paths';

/**
 * The project that a command typed in `folder` means. That is `folder` itself, unless it is a part of a project around
 * it: a module looks like a project of its own, but would be built wrongly as one.
 */
export async function findRoot(folder: string): Promise<string> {
  if (isDescribed(folder) || isFolder(path.join(folder, '.spelter'))) return folder;
  const around = ancestorsOf(folder).filter((outer) => isDescribed(outer) || isFolder(path.join(outer, '.spelter')));
  if (toolsIn(folder).length === 0 && !isFolder(path.join(folder, 'src'))) return around.find(isProject) ?? folder;
  if (around.length === 0) return folder;

  const { knownModules } = await import('./known-modules');
  const isPart = (outer: string) =>
    knownModules(outer).some(({ sources }) => sources.some((source) => contains(folder, source)));
  return around.find(isPart) ?? folder;
}

function isDescribed(folder: string): boolean {
  return fs.existsSync(path.join(folder, CONFIG_FILE));
}

function isProject(folder: string): boolean {
  return isDescribed(folder) || toolsIn(folder).length > 0 || isFolder(path.join(folder, 'src'));
}

function ancestorsOf(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [] : [parent, ...ancestorsOf(parent)];
}
