import { isDeepStrictEqual } from 'node:util';
import { digest } from '../classfile/digest';
import { Graph } from '../invalidate/graph';
import type { Language } from '../model/api';
import { ownerOf } from '../model/class-names';
import type { SharedCode } from '../model/compile-time';
import type { Diagnostic } from '../model/diagnostic';
import type { SetupChange } from '../model/reason';
import type { External, Product, Source } from '../model/source';
import type { ModuleLayout } from '../store/layout';
import { upToDateShapeOf } from '../store/older-facts';
import { PackLists } from '../store/pack-lists';
import { Tables } from '../store/tables';

/** Raise it when a source's record would come out differently, or a wrong result is put right. */
export const FACTS_VERSION = 5;
/** That of an analysis which doesn't say. */
export const UNSTATED_FACTS_VERSION = 3;

/** A module downstream reads no more of these than their API, unless code runs at compile time. */
const COMPILED_CODE = /(?<!module-info)\.(class|tasty)$/;

/** A part that is empty may be absent. */
export type Setup = Partial<Record<SetupChange['what'], string>>;

/** What is saved of a module. No value holds a path of this machine. */
export interface Schema {
  sources: Source;
  externals: External;
  /** By entry of the classpath. */
  classpath: ClasspathListing;
  /** The hash of each input of compile-time code. */
  observed: string;
  /** The hash of each resource, by its path in the output. */
  resources: string;
  /** Each source's blob in the build cache. */
  packs: string;
  /** See `ModuleAnalysis`. They are of this machine, and so stay out of caches and exports. */
  times: number;
  /** One row. */
  summary: Summary;
}

export interface ClasspathListing {
  digest: string;
  topLevelClasses: string[];
  /** The hash of its `module-info`, if it has one. */
  descriptor: string;
}

export interface Summary {
  setup: Setup;
  /** A digest of the whole classpath, in order. */
  classpath: string;
  /** The processors and plugins that have run. */
  sharedCode?: SharedCode[];
  /** Whether compile-time code started a program or used the network. */
  isUnrepeatable?: true;
  /** What each compiler last said about no source in particular. */
  notes: Partial<Record<Language, Diagnostic[]>>;
}

/** The part of a summary that only the compilers can tell. */
export type Reported = Pick<Summary, 'sharedCode' | 'isUnrepeatable' | 'notes'>;

/** A module's saved analysis, and what is kept in step with it. */
export class ModuleState {
  readonly graph: Graph;
  readonly tables: Tables<Schema>;
  readonly packLists = new PackLists();
  private apiChanges = 0;
  private products = 0n;
  private contents = 0n;
  private readonly withoutPack = new Set<string>();
  private readonly warned = new Set<Source>();
  private readonly languages: Record<Language, number> = { java: 0, scala: 0 };
  private topLevel?: string[];

  constructor(name: string, layout: Pick<ModuleLayout, 'analysis'>) {
    this.graph = new Graph(name);
    this.tables = new Tables<Schema>(layout.analysis, (table, key, before, after) => {
      if (table === 'sources') this.noteSource(key, before as Source | undefined, after as Source | undefined);
      if (table === 'externals') this.graph.setExternal(key, after as External | undefined);
      if (table === 'resources') this.products ^= termOf(key, before) ^ termOf(key, after);
      if (table === 'resources') this.apiChanges++;
      if (table === 'packs') this.packLists.set(key, after as string | undefined);
      if (table === 'sources' || table === 'packs') this.notePacking(key);
    });
    this.graph.times = this.tables.table('times');
  }

  get summary(): Summary | undefined {
    return this.tables.table('summary').get('');
  }

  /** Of all that is in the output. */
  get digest(): string {
    return this.products.toString(16);
  }

  /** Grows with every change but one to the bodies of methods. It means nothing to another `ModuleState`. */
  get apiRevision(): number {
    return this.apiChanges;
  }

  /** The digest that a scan of the sources would have, if these had other hashes and the rest were as compiled. */
  sourcesDigestWith(hashes: Iterable<[source: string, hash: string]> = []): string {
    let sum = this.contents;
    for (const [path, hash] of hashes) sum ^= termOf(path, this.graph.sources.get(path)?.hash) ^ termOf(path, hash);
    return sum.toString(16);
  }

  /** The sources that a compiler had something to say about. */
  get warnedSources(): ReadonlySet<Source> {
    return this.warned;
  }

  /** The sources that have no pack yet. */
  get sourcesWithoutPack(): Source[] {
    return [...this.withoutPack].flatMap((path) => this.graph.sources.get(path) ?? []);
  }

  hasSourcesIn(language: Language): boolean {
    return this.languages[language] > 0;
  }

  updateSummary(summary: Summary): void {
    if (JSON.stringify(summary) !== JSON.stringify(this.summary)) this.tables.set('summary', '', summary);
  }

  setSource(path: string, source: Source | undefined): void {
    this.tables.set('sources', path, source);
    this.tables.set('packs', path, undefined);
  }

  owns(product: string): boolean {
    return this.graph.producersOf(product).size > 0 || this.tables.table('resources').has(product);
  }

  hashOf(product: string): string | undefined {
    const [source] = this.graph.producersOf(product);
    return source?.products.find(({ path }) => path === product)?.hash ?? this.tables.table('resources').get(product);
  }

  allProducts(): Product[] {
    const compiled = [...this.graph.sources.values()].flatMap(({ products }) => products);
    return [...compiled, ...[...this.tables.table('resources')].map(([path, hash]) => ({ path, hash }))];
  }

  topLevelClasses(): string[] {
    return (this.topLevel ??= [...this.graph.sources.values()].flatMap(topLevelOf).sort());
  }

  private notePacking(path: string): void {
    if (this.graph.sources.has(path) && !this.packLists.has(path)) this.withoutPack.add(path);
    else this.withoutPack.delete(path);
  }

  private noteSource(path: string, before: Source | undefined, after: Source | undefined): void {
    this.graph.setSource(path, after && upToDateShapeOf(after));
    this.products ^= termOf(path, before?.products) ^ termOf(path, after?.products);
    this.contents ^= termOf(path, before?.hash) ^ termOf(path, after?.hash);
    if (!before || !after || !isDeepStrictEqual(apiOf(before), apiOf(after))) this.apiChanges++;
    if (before) this.languages[before.language]--;
    if (after) this.languages[after.language]++;
    if (before) this.warned.delete(before);
    if (after && after.diagnostics.length + after.counted.length > 0) this.warned.add(after);
    if (this.topLevel && topLevelOf(before).join() !== topLevelOf(after).join()) this.topLevel = undefined;
  }
}

/** A digest of a set is the XOR of its members' terms, so that one member can change without a pass over the rest. */
export function termOf(key: string, value: unknown): bigint {
  return value === undefined ? 0n : BigInt(`0x${digest(JSON.stringify([key, value]))}`);
}

function apiOf({ classes, products }: Source): unknown {
  return [classes, products.filter(({ path }) => !COMPILED_CODE.test(path))];
}

/** A Java class with a `$` in its name looks nested, but its source has no class around it. */
function topLevelOf(source: Source | undefined): string[] {
  const { classes = [], language } = source ?? {};
  const standsAlone = (name: string) => language === 'java' && !classes.some((api) => api.name === ownerOf(name));
  return classes.filter(({ name, placement }) => placement !== 'nested' || standsAlone(name)).map(({ name }) => name);
}
