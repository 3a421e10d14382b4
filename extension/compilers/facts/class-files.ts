import { readClass, type ClassFile } from '../../classfile/class-file';
import { referencesOf } from '../../classfile/references';
import { type ClassApi } from '../../model/api';
import { classNameOf } from '../../model/class-names';
import { groupBy, sortedSet } from '../../model/collections';
import type { Source } from '../../model/source';

/** A file that a compiler wrote. */
export interface Made {
  /** Relative to the output, with forward slashes. */
  path: string;
  bytes: Uint8Array;
  /** Where it lies, if it is a file of its own. */
  staged?: string;
}

/** The part of a source's record that its compiler's facts decide. */
export type Facts = Pick<
  Source,
  | 'classes'
  | 'refers'
  | 'inherits'
  | 'names'
  | 'lines'
  | 'uses'
  | 'overridable'
  | 'bound'
  | 'links'
  | 'scope'
  | 'matched'
  | 'inferred'
  | 'needs'
  | 'mainClasses'
>;

/** What the bytecode depends on, which includes calls that a compiler adds after it has reported its facts. */
export interface Linkage {
  refers: string[];
  inherits: string[];
  links: string[];
}

export function classFilesOf(made: Made[]): ClassFile[] {
  return made.filter(({ path }) => path.endsWith('.class')).map(({ path, bytes }) => readClass(bytes, path));
}

export function byClassName(files: ClassFile[]): Map<string, ClassFile[]> {
  return groupBy(
    files.toSorted((a, b) => (a.name < b.name ? -1 : 1)),
    (file) => classNameOf(file.name),
  );
}

export function linkageOf(files: ClassFile[]): Linkage {
  const own = new Set(files.map(({ name }) => name));
  const foreign = (name: string) => !own.has(name) && !name.startsWith('java/') && !name.startsWith('[');
  const references = files.map(referencesOf);
  const classNames = (names: string[]) => [...new Set(names)].filter(foreign).map(classNameOf);
  const members = references.flatMap((found) => found.members).filter(({ owner }) => foreign(owner));
  return {
    refers: classNames(references.flatMap((found) => found.classes)),
    inherits: classNames([
      ...files.flatMap((file) => [file.superName ?? [], file.interfaces].flat()),
      ...references.flatMap((found) => found.lambdaInterfaces),
    ]),
    // Scala's own library changes only with the version of Scala.
    links: sortedSet(
      members
        .filter(({ owner }) => !owner.startsWith('scala/'))
        .map(({ owner, name }) => `${classNameOf(owner)}#${name}`),
    ),
  };
}

/** Edges lead to other sources' classes, and every inheritance edge is a reference too. */
export function edgesOf(classes: ClassApi[], refers: string[], inherits: string[]): Pick<Facts, 'refers' | 'inherits'> {
  const own = new Set(classes.map(({ name }) => name));
  const foreign = (names: string[]) => sortedSet(names).filter((name) => !own.has(name) && !name.startsWith('java.'));
  return { refers: foreign([...refers, ...inherits]), inherits: foreign(inherits) };
}
