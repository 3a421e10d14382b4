import fs from 'node:fs';
import path from 'node:path';
import type { Module } from '../model/project';
import { moduleOf } from './config-modules';
import type { Config } from './config-schema';

/** The long-term-support line, which also compiles most code written for Scala 2. */
export const DEFAULT_SCALA = '3.3.7';

/** The one module of a folder laid out by convention, or nothing. */
export function detectModule(root: string, defaults: Pick<Config, 'scala' | 'javaHome'> = {}): Module | undefined {
  const has = (folder: string) => isFolder(path.join(root, folder));
  const standard = ['src/main/java', 'src/main/scala'];
  const sources = standard.some(has) ? standard : ['src'];
  if (!sources.some(has)) return undefined;

  const isScala = sources.some((folder) => holdsFile(path.join(root, folder), /\.scala$/));
  const jars = entriesOf(path.join(root, 'lib')).filter(({ name }) => name.endsWith('.jar'));
  return moduleOf(
    root,
    'main',
    {
      sources,
      resources: ['src/main/resources'].filter(has),
      classpath: jars.map(({ name }) => `lib/${name}`).sort(),
      scala: defaults.scala ?? (isScala ? DEFAULT_SCALA : null),
    },
    defaults,
  );
}

/** Whether `location` is such a file, or has one at any depth. Hidden files don't count. */
export function holdsFile(location: string, pattern: RegExp, visited = new Set<string>()): boolean {
  if (!isFolder(location)) return pattern.test(location) && fs.existsSync(location);
  const real = fs.realpathSync.native(location);
  if (visited.has(real)) return false;
  visited.add(real);
  return entriesOf(location).some(
    (entry) =>
      !entry.name.startsWith('.') &&
      (entry.isFile() ? pattern.test(entry.name) : holdsFile(path.join(location, entry.name), pattern, visited)),
  );
}

export function isFolder(location: string): boolean {
  try {
    return fs.statSync(location, { throwIfNoEntry: false })?.isDirectory() ?? false;
  } catch {
    return false;
  }
}

/** Empty for a folder that is absent or can't be read. */
export function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
