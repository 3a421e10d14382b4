import fs from 'node:fs';
import path from 'node:path';
import type { Environment } from '../model/project';
import { STATE_FOLDER } from '../store/layout';
import { CONFIG_FILE } from './config-file';
import { isFolder } from './folders';
import { toolsIn } from './importers/build-tools';
import { contains } from './paths';

const LISTS_OF_MODULES = ['pom.xml', 'build.sbt', 'settings.gradle', 'settings.gradle.kts'];

/**
 * The project that a command typed in `folder` means. That is `folder` itself, unless it is a part of a project around
 * it: a module looks like a project of its own, but would be built wrongly as one.
 */
export async function findRoot(folder: string, env: Environment): Promise<string> {
  if (isKnown(folder)) return folder;
  const around = ancestorsOf(folder);
  if (!hasBuild(folder)) {
    const holder = around.find(
      (outer) => isKnown(outer) || (contains(path.join(outer, 'src'), folder) && toolsIn(outer).length > 0),
    );
    return holder === undefined ? folder : findRoot(holder, env);
  }
  for (const outer of around) {
    if (isKnown(outer) ? await hasSourcesIn(outer, folder, env) : listsModule(outer, folder))
      return findRoot(outer, env);
  }
  return folder;
}

/** Whether it has been described to Spelter, or built by it. */
function isKnown(folder: string): boolean {
  return (
    fs.existsSync(path.join(folder, CONFIG_FILE)) || (isFolder(path.join(folder, STATE_FOLDER)) && hasBuild(folder))
  );
}

function hasBuild(folder: string): boolean {
  return toolsIn(folder).length > 0 || isFolder(path.join(folder, 'src'));
}

async function hasSourcesIn(root: string, folder: string, env: Environment): Promise<boolean> {
  const { knownModules } = await import('./known-modules');
  return knownModules(root, env).some(({ sources }) => sources.some((source) => contains(folder, source)));
}

/** Before a first import, all there is to go by is that a build file spells the folder's path as a word. */
function listsModule(outer: string, folder: string): boolean {
  const spelled = path.relative(outer, folder).split(path.sep);
  const word = spelled.map((part) => part.replace(/[^\w]/g, '\\$&')).join('[/:]');
  const mention = new RegExp(`<module>(\\./)?${word}/?</module>|["']:?${word}["']|val ${word}\\s*=`);
  const files = LISTS_OF_MODULES.map((name) => path.join(outer, name)).filter((file) => fs.existsSync(file));
  return files.some((file) => mention.test(fs.readFileSync(file, 'utf8')));
}

function ancestorsOf(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [] : [parent, ...ancestorsOf(parent)];
}
