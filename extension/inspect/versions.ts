import fs from 'node:fs';
import path from 'node:path';
import { isFile } from './containers';
import type { Answers } from './questions';
import { classpathFrom, type Surroundings } from './surroundings';

/** Jars of the same name but for its version: on the project's class path, beside it, and in a repository's layout. */
export function versionsOf(file: string, around: Surroundings | undefined): Answers['versions'] {
  const inUse = new Set(classpathFrom(undefined, around));
  const folder = path.dirname(file);
  const isInRepository = path.basename(file).includes(`-${path.basename(folder)}.`);
  const nearby = (isInRepository ? entriesOf(path.dirname(folder)) : [folder]).flatMap(entriesOf);
  return [...new Set([...inUse, ...nearby.sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))])]
    .filter((other) => other !== file && stemOf(other) === stemOf(file) && isFile(other))
    .filter((other) => !/-(sources|javadoc|tests)\.jar$/.test(other))
    .map((other) => ({ path: other, inUse: inUse.has(other) }));
}

function stemOf(file: string): string {
  return path.basename(file).replace(/-v?\d.*(?=\.jar$)/, '');
}

function entriesOf(folder: string): string[] {
  try {
    return fs.readdirSync(folder).map((name) => path.join(folder, name));
  } catch {
    return [];
  }
}
