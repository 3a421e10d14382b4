import type { ClassApi, Origin } from '../model/api';
import { ownerOf, simpleNameOf } from '../model/class-names';
import { getOrCreate } from '../model/collections';
import { indexIn, type External, type ModuleAnalysis, type Source } from '../model/source';

/** A class, or its companion object. */
export interface Side {
  className: string;
  isObject: boolean;
}

const NONE: ReadonlySet<never> = new Set();

/** A module's analysis, indexed for the rules. It is kept up to date one source at a time. */
export class Graph implements ModuleAnalysis {
  readonly sources = new Map<string, Source>();
  readonly externals = new Map<string, External>();
  times?: ReadonlyMap<string, number>;
  private readonly definers = new Index<Source>();
  private readonly referrers = new Index<Source>();
  /** Those that looked into a class, and don't refer to it. */
  private readonly searchers = new Index<Source>();
  private readonly producers = new Index<Source>();
  private readonly subclasses = new Index<ClassApi>();
  private readonly classesByPackage = new Index<ClassApi>();
  private readonly classless = new Index<Source>();
  private readonly expanders = new Set<Source>();

  constructor(
    readonly name: string,
    public upstream: string[] = [],
  ) {}

  static of({ name, upstream, sources, externals }: ModuleAnalysis): Graph {
    const graph = new Graph(name, upstream);
    for (const source of sources.values()) graph.setSource(source.path, source);
    for (const [className, external] of externals) graph.setExternal(className, external);
    return graph;
  }

  setSource(path: string, source: Source | undefined): void {
    const old = this.sources.get(path);
    if (old) this.index(old, 'delete');
    if (source) this.index(source, 'add');
    if (source) this.sources.set(path, source);
    else this.sources.delete(path);
  }

  setExternal(className: string, external: External | undefined): void {
    const old = this.externals.get(className);
    if (old) this.indexParents(old.api, 'delete');
    if (external) this.indexParents(external.api, 'add');
    if (external) this.externals.set(className, external);
    else this.externals.delete(className);
  }

  definersOf(className: string): ReadonlySet<Source> {
    return this.definers.get(className);
  }

  referrersOf(className: string): ReadonlySet<Source> {
    return this.referrers.get(className);
  }

  /** Its referrers, and the sources that only looked for a member, an implicit or a case in it. */
  dependentsOf(className: string): Source[] {
    return [...this.referrers.get(className), ...this.searchers.get(className)];
  }

  producersOf(product: string): ReadonlySet<Source> {
    return this.producers.get(product);
  }

  /** The module's own classes directly in a package. */
  classesIn(packageName: string): ReadonlySet<ClassApi> {
    return this.classesByPackage.get(packageName);
  }

  /** The module's own packages: those that hold a class, and those that a Scala source with no class declares. */
  packages(): string[] {
    return [...this.classesByPackage.keys(), ...this.classless.keys()];
  }

  /** The sources for which code ran, or was copied, at compile time. */
  expandingSources(): ReadonlySet<Source> {
    return this.expanders;
  }

  own(className: string): External | undefined {
    const [source] = this.definersOf(className);
    const api = source?.classes.find(({ name }) => name === className);
    return source && api && { api, origin: this.originOf(source) };
  }

  lookUp(className: string): External | undefined {
    return this.own(className) ?? this.externals.get(className);
  }

  /** Those of the class, and those of its companion. */
  parentsOf(className: string): string[] {
    const api = this.lookUp(className)?.api;
    return api ? [...api.parents, ...api.objectParents] : [];
  }

  originOf(source: Source): Origin {
    return { kind: 'source', module: this.name, path: source.path };
  }

  /** The module's classes in whose signatures this one or a subclass can appear. */
  ownClassesThatMayMention(className: string): ClassApi[] {
    const sources = this.subtypesOf(className).flatMap((member) => [
      ...this.definersOf(member.className),
      ...this.referrersOf(member.className),
    ]);
    return [...new Set(sources)].flatMap((source) => source.classes);
  }

  /** The classes that extend it directly. */
  childrenOf(className: string): ClassApi[] {
    return [...this.subclasses.get(className)].filter(({ parents }) => parents.includes(className));
  }

  /** The class itself, then every class and object that extends it, directly or not. */
  subtypesOf(className: string): Side[] {
    const subtypes = [{ className, isObject: false }];
    const seen = new Set([className]);
    const objects = new Set<string>();
    for (const member of subtypes) {
      for (const subclass of this.subclasses.get(member.className)) {
        if (subclass.objectParents.includes(member.className)) objects.add(subclass.name);
        if (!subclass.parents.includes(member.className) || seen.has(subclass.name)) continue;
        seen.add(subclass.name);
        subtypes.push({ className: subclass.name, isObject: false });
      }
    }
    return [...subtypes, ...[...objects].map((name) => ({ className: name, isObject: true }))];
  }

  private index(source: Source, change: 'add' | 'delete'): void {
    for (const className of source.refers) this.referrers[change](className, source);
    for (const className of searchedBy(source)) this.searchers[change](className, source);
    for (const { path } of source.products) this.producers[change](path, source);
    for (const api of source.classes) {
      this.definers[change](api.name, source);
      if (api.name !== 'module-info') this.classesByPackage[change](api.packageName, api);
      this.indexParents(api, change);
    }
    if (source.language === 'scala' && source.classes.length === 0) {
      for (const name of source.scope.packages) this.classless[change](name, source);
    }
    if (source.expansions) this.expanders[change](source);
  }

  private indexParents(api: ClassApi, change: 'add' | 'delete'): void {
    for (const parent of [...api.parents, ...api.objectParents]) this.subclasses[change](parent, api);
  }
}

/** The classes that a source looked into, and doesn't refer to. */
export function searchedBy({ refers, uses, matched, scope }: Source): string[] {
  const owners = uses
    .filter(({ owner, members }) => owner !== '' && members[0]?.[1] !== 'package')
    .map(({ owner }) => owner);
  const holders = Object.values(scope.implicits ?? {}).flatMap((keys) => keys.map((key) => key.replace(/\$$/, '')));
  return [...new Set([...owners, ...matched, ...scope.classes, ...holders])].filter(
    (name) => indexIn(refers, name) < 0,
  );
}

/** Whether it is a package object, or the holder of a file's top-level definitions. */
export function holdsPackageMembers(className: string): boolean {
  return simpleNameOf(className) === 'package';
}

/** The packages, with all that enclose them. */
export function withEnclosing(packages: Iterable<string>): Set<string> {
  const all = new Set(packages);
  for (const name of all) all.add(ownerOf(name));
  return all;
}

class Index<T> {
  private readonly sets = new Map<string, Set<T>>();

  get(key: string): ReadonlySet<T> {
    return this.sets.get(key) ?? NONE;
  }

  keys(): string[] {
    return [...this.sets.keys()];
  }

  add(key: string, value: T): void {
    getOrCreate(this.sets, key, () => new Set<T>()).add(value);
  }

  delete(key: string, value: T): void {
    const set = this.sets.get(key);
    if (set?.delete(value) && set.size === 0) this.sets.delete(key);
  }
}
