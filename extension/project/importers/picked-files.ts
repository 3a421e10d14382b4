// A build may pick its files by code, which no pattern can stand for. Then the files that it did pick say how.
import path from 'node:path';
import type { FileSet } from '../../model/project';
import { matcherOf } from '../../store/file-set';
import { storedPath } from '../../store/layout';
import { filesUnder } from '../../store/walk';
import { entriesOf } from '../folders';
import type { Input } from '../imports/inputs';
import { wasSavedSince } from '../imports/validity';

export interface Picked {
  sets: FileSet[];
  /** What makes Spelter ask again when a file comes that the build has not judged yet. */
  inputs: Input[];
}

/** Narrows each set to the `files` that the tool picked, at some time after `started`. Only names that match `kind` matter. */
export function narrowedTo(files: string[], sets: FileSet[], kind: RegExp, started: number): Picked {
  const picked = new Set(files);
  const inputs = sets.flatMap(({ folder }) => listingsUnder(folder));
  const narrowed = sets.map((set) => {
    const passedOver = filesUnder(set.folder)
      .filter((file) => kind.test(file) && !picked.has(file))
      .filter(matcherOf(set));
    // One that was saved just now may have come after the tool looked.
    inputs.push(...passedOver.filter((file) => wasSavedSince(file, started)).map(fileInput));
    const excludes = [...(set.excludes ?? []), ...passedOver.map((file) => storedPath(set.folder, file))];
    return excludes.length > 0 ? { ...set, excludes } : set;
  });
  return { sets: narrowed, inputs };
}

/** The files that none of the sets holds. */
export function outside(sets: FileSet[], files: string[]): string[] {
  const matchers = sets.map(matcherOf);
  return files.filter((file) => !matchers.some((holds) => holds(file)));
}

/** The names, but not the contents, of all that lies under a folder. */
export function listingsUnder(folder: string): Input[] {
  const inner = entriesOf(folder).filter((entry) => entry.isDirectory() && !entry.name.startsWith('.'));
  return [
    { kind: 'listing', path: folder, withSources: true },
    ...inner.flatMap(({ name }) => listingsUnder(path.join(folder, name))),
  ];
}

export function fileInput(file: string): Input {
  return { kind: 'file', path: file };
}

export function treeInput({ folder, includes, excludes }: FileSet): Input {
  return { kind: 'tree', path: folder, includes, excludes, withSources: true };
}
