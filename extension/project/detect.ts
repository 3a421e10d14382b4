import path from 'node:path';
import type { Module } from '../model/project';
import { moduleOf } from './config-modules';
import type { Config } from './config-schema';
import { filesIn, holdsFile, isFolder } from './folders';

/** The long-term-support line, which also compiles most code written for Scala 2. */
const DEFAULT_SCALA = '3.3.7';

/** The one module of a folder laid out by convention, or nothing. */
export function detectModule(root: string, defaults: Pick<Config, 'scala' | 'javaHome'> = {}): Module | undefined {
  const has = (folder: string) => isFolder(path.join(root, folder));
  const standard = ['src/main/java', 'src/main/scala'];
  const sources = standard.some(has) ? standard : ['src'];
  if (!sources.some(has)) return undefined;

  const isScala = sources.some((folder) => holdsFile(path.join(root, folder), /\.scala$/));
  return moduleOf(
    root,
    'main',
    {
      sources,
      resources: ['src/main/resources'].filter(has),
      classpath: filesIn(path.join(root, 'lib'), /\.jar$/),
      scala: defaults.scala ?? (isScala ? DEFAULT_SCALA : null),
    },
    defaults,
  );
}
