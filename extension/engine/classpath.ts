import path from 'node:path';
import { shortDigest } from '../classfile/digest';
import type { Origin } from '../model/api';
import type { External } from '../model/source';
import { displayPath } from '../store/layout';
import { Library } from './libraries';
import type { ModuleFiles } from './workspace';

/** A module upstream, or a library. */
export interface Entry {
  /** The same on every machine. */
  id: string;
  path: string;
  digest: string;
  /** Stands for the entry as a whole. */
  origin: Origin;
  /** For a module. */
  files?: ModuleFiles;
  /** For a library. */
  library?: Library;
  defines(className: string): boolean;
  lookUp(className: string): External | undefined;
  topLevelClasses(): string[];
  read(file: string): Uint8Array | undefined;
  hashOf(file: string): string | undefined;
}

/** These change only with the version of Scala, when everything is compiled anyway, so their classes aren't tracked. */
export const SCALA_LIBRARY = /^scala3?-library(_3)?(-[\d.]+.*)?\.jar$/;

/** What a module is compiled against, in the order in which the compilers search it. */
export class Classpath {
  readonly entries: Entry[];
  readonly paths: string[];
  readonly digest: string;
  readonly librariesDigest: string;
  readonly scalaLibraryDigest: string;
  /** For each library, and for Scala's own too. */
  readonly libraries: Library[];

  constructor(
    private readonly root: string,
    private readonly searched: (Entry | Library)[],
  ) {
    const libraries = searched.filter((each) => each instanceof Library);
    const isScala = (library: Library) => SCALA_LIBRARY.test(path.basename(library.path));
    const digestOf = (some: { digest: string }[]) => shortDigest(some.map(({ digest }) => digest).join());
    const ids = new Set<string>();
    this.libraries = libraries;
    this.entries = searched
      .filter((each) => !(each instanceof Library && isScala(each)))
      .map((each) => (each instanceof Library ? libraryEntry(root, each, ids) : each));
    this.paths = searched.map((each) => each.path);
    this.digest = digestOf(this.entries);
    this.librariesDigest = digestOf(libraries);
    this.scalaLibraryDigest = libraries.some(isScala) ? digestOf(libraries.filter(isScala)) : '';
  }

  /** The same, with the modules as `entryAt` gives them. */
  withModules(entryAt: (output: string) => Entry | undefined): Classpath {
    const searched = this.searched.map((each) => (each instanceof Library ? each : (entryAt(each.path) ?? each)));
    return new Classpath(this.root, searched);
  }

  entryOf(className: string): Entry | undefined {
    return this.entries.find((entry) => entry.defines(className));
  }

  /** Of a library, and of those before it that could hide one of its classes. */
  digestAsSeenOf(id: string): string {
    const at = this.entries.findIndex((entry) => entry.id === id);
    const { library, digest = 'absent' } = this.entries[at] ?? {};
    const rivals = this.entries
      .slice(0, Math.max(0, at))
      .filter((entry) => library && entry.library?.sharesPackageWith(library));
    return [digest, ...rivals.map((entry) => entry.digest)].join();
  }

  lookUp(className: string): External | undefined {
    return this.entryOf(className)?.lookUp(className);
  }
}

export function moduleEntry(files: ModuleFiles): Entry {
  const { state, output } = files;
  return {
    id: `module ${state.graph.name}`,
    path: output.path,
    digest: state.digest,
    origin: { kind: 'library', path: state.graph.name },
    files,
    defines: (className) => state.graph.definersOf(className).size > 0,
    lookUp: (className) => state.graph.own(className),
    topLevelClasses: () => state.topLevelClasses(),
    read: (file) => (state.owns(file) ? output.read(file) : undefined),
    hashOf: (file) => state.hashOf(file),
  };
}

function libraryEntry(root: string, library: Library, taken: Set<string>): Entry {
  const shown = displayPath(root, library.path);
  const origin: Origin = { kind: 'library', path: path.isAbsolute(shown) ? path.basename(shown) : shown };
  let id = origin.path;
  while (taken.has(id)) id += '+';
  taken.add(id);
  return {
    id,
    path: library.path,
    digest: library.digest,
    origin,
    library,
    defines: (className) => library.defines(className),
    lookUp: (className) => {
      const api = library.apiOf(className);
      return api && { api, origin };
    },
    topLevelClasses: () => library.topLevelClasses(),
    read: library.read,
    hashOf: (file) => library.hashOf(file),
  };
}
