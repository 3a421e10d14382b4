import { digest } from '../classfile/digest';
import { getOrCreate } from '../model/collections';
import type { Input } from '../model/compile-time';
import type { Digest } from '../store/action-result';
import { listLocally, listRemotely, type Listed } from '../store/catalogue';
import { pack } from '../store/pack';
import type { RemoteCache, Upload } from '../store/remote-cache';
import { blobOf, RowLists, type RowList } from '../store/row-lists';
import { FORMAT_VERSION } from '../store/sealed-file';
import { distanceBetween, type Sketch } from '../store/sketch';
import { isCacheable } from './cacheable';
import type { ResultCache } from './caches';
import { outsideInputsOf, usesClockOrChance } from './compile-time-inputs';
import type { ModuleBuild, Toolchain } from './context';
import { isDistrusted } from './distrust';
import type { ModuleState, Reported, Setup, Summary } from './module-state';

/** A module after a build that succeeded: one pack for each source. */
export interface Snapshot extends Reported {
  /** So that an entry under the wrong key is known for one. */
  key: string;
  packs: string[];
  /** What compile-time code read beside the key, with its hash. The entry is good only where all that is the same. */
  inputs: [Input, string][];
  /** The `folder` of those sources that have one. */
  root?: string;
  /** What a build of other inputs needs, to start from this one. Entries of version 0.1.0 lack it. */
  seen?: {
    /** The name of its catalogue, which vouches for its setup. */
    catalogue: string;
    /** The digest of its classpath. */
    classpath: string;
    /** The blobs that hold each table's rows. */
    lists: Record<SeenTable, string[]>;
  };
}

interface Kept {
  epoch: string | undefined;
  heading: Omit<Snapshot, 'packs'>;
  listed: Listed;
  tables: Record<SeenTable, RowLists>;
  lists: RowList[];
}

interface Sent {
  address: string;
  key: string;
  blobs: Map<string, Digest>;
  until: number;
  /** Of the last entry that went into the catalogue. */
  listed: { catalogue: string; sketch: Sketch };
}

/** What a module last saw of its classpath, and of all that its compile-time code read. */
export const SEEN_TABLES = ['externals', 'classpath', 'observed'] as const;
export type SeenTable = (typeof SEEN_TABLES)[number];

/** So few are compiled sooner than a nearer entry is found and put in place. */
export const FEW_SOURCES = 3;
/** A server may drop a blob at any time, so it is asked again after this long. */
const REMEMBERED_MS = 10 * 60_000;

/** What this process last left in the caches for each module, which spares an edit a look at every other pack. */
const kept = new WeakMap<ModuleState, Kept>();
const sent = new WeakMap<ModuleState, Sent>();
/** The catalogues that each module's state may have come from or gone into. */
const catalogues = new WeakMap<ModuleState, Set<string>>();

/**
 * Stands for every input of a clean build of the module: each source, the setup, and the content of the classpath.
 * Nothing less would do, since a new name anywhere can shadow another, and a macro can run any code that it reaches.
 */
export function inputsKeyOf({ scan, toolchain, state }: ModuleBuild): string {
  const setup = portableSetupOf(toolchain);
  const resources = [...state.tables.table('resources')].sort();
  return digest(JSON.stringify([FORMAT_VERSION, setup, toolchain.classpath.digest, scan.digest, resources]));
}

/** The name under which a module's entries are listed. Those of another setup would leave everything to compile. */
export function catalogueOf({ module, toolchain, state }: ModuleBuild): string {
  const name = digest(JSON.stringify([FORMAT_VERSION, 'catalogue', module.name, portableSetupOf(toolchain)]));
  getOrCreate(catalogues, state, () => new Set<string>()).add(name);
  return name;
}

/**
 * Keeps the module's state, unless something that isn't in its key has had a part in it. A state that needed no work is
 * kept too, since the cache may have lost it, or may never have had it.
 */
export function keep(build: ModuleBuild, summary: Summary, { local, remote }: ResultCache): void {
  const { state, record } = build;
  if (!local && !remote?.writes) return;
  const [key, epoch, last] = [inputsKeyOf(build), local?.epoch, kept.get(state)];
  const sameCache = last !== undefined && last.epoch === epoch;
  if (sameCache && last.heading.key === key && record.report.waves.length === 0) return;
  kept.delete(state);
  const catalogue = catalogueOf(build);
  if (summary.setup.strays || summary.isUnrepeatable || isDistrusted(build)) return;
  if (!isCacheable(build) || usesClockOrChance(build) || !packAll(build, local, sameCache)) return;
  const root = [...state.graph.expandingSources()].find(({ folder }) => folder !== undefined)?.folder;
  const { sharedCode, notes, classpath } = summary;
  const tables = last?.tables ?? { externals: new RowLists(), classpath: new RowLists(), observed: new RowLists() };
  const all: RowList[] = [];
  const store = (table: SeenTable) => {
    const some = tables[table].update(state.tables.table(table), local, sameCache);
    all.push(...some);
    return some.map(({ hash }) => hash).sort();
  };
  const lists = { externals: store('externals'), classpath: store('classpath'), observed: store('observed') };
  const seen = { catalogue, classpath, lists };
  const heading = { key, sharedCode, notes, root, inputs: outsideInputsOf(build), seen };
  const sketch = state.packLists.sketch((source) => state.graph.sources.get(source)?.hash ?? '');
  const listed = { key, classpath, sketch };
  if (local) {
    local.put(key, Buffer.from(JSON.stringify({ ...heading, ...state.packLists.indexIn(local, sameCache) })));
    listLocally(catalogue, listed, local);
  }
  kept.set(state, { epoch, heading, listed, tables, lists: all });
}

/**
 * Takes the module's state out of the caches, once it is known to be wrong. The entries before it may have the same
 * fault, and a build of this state would start from them, so its catalogue goes too.
 */
export function withdraw(state: ModuleState, { local, remote }: ResultCache): void {
  const keys = [kept.get(state)?.heading.key ?? [], ...(catalogues.get(state) ?? [])].flat();
  kept.delete(state);
  sent.delete(state);
  for (const key of keys) {
    local?.withdraw(key);
    if (remote?.writes) remote.withdraw(key);
  }
}

/** Starts to send what `keep` has just kept, once it is committed. */
export function upload({ state, output, context }: ModuleBuild, remote: RemoteCache): void {
  const entry = kept.get(state);
  if (!remote.writes || !entry?.heading.seen) return;
  const { heading, listed, lists } = entry;
  const { key, sketch } = listed;
  const { catalogue } = entry.heading.seen;
  const { address } = remote;
  const last = sent.get(state);
  const known = last?.address === address && Date.now() < last.until && !remote.isDamaged && !context.rebuild;
  if (known && last.key === key) return;
  const unlessSent = (hash: string, make: () => Buffer): Upload => (known ? last.blobs.get(hash) : undefined) ?? make;
  const packs = [...state.graph.sources.values()].map((source) => {
    const hash = state.tables.table('packs').get(source.path) ?? '';
    return unlessSent(hash, () => {
      const blob = pack(source, output);
      if (!blob || digest(blob) !== hash) throw new Error(`The products of ${source.path} have changed.`);
      return blob;
    });
  });
  const blobs = [...packs, ...lists.map(({ hash, rows }) => unlessSent(hash, () => blobOf(rows)))];
  const snapshot = { ...heading, packs: [...state.tables.table('packs').values()].sort() };
  // Listing takes five requests, and an entry beside a listed one would save its readers little.
  const isBesideListed =
    known && last.listed.catalogue === catalogue && distanceBetween(last.listed.sketch, sketch, 0) <= FEW_SOURCES;
  // Nor would the entry of a module that is compiled in the time of those requests.
  const isWorthListing = !isBesideListed && packs.length > 2 * FEW_SOURCES;
  remote.inBackground(async () => {
    const digests = await remote.put(key, Buffer.from(JSON.stringify(snapshot)), blobs);
    if (!digests) return;
    if (isWorthListing && !(await listRemotely(catalogue, listed, remote))) return;
    sent.set(state, {
      address,
      key,
      blobs: new Map(digests.map((each) => [each.hash, each])),
      until: known ? last.until : Date.now() + REMEMBERED_MS,
      listed: isBesideListed ? last.listed : { catalogue, sketch },
    });
  });
}

function portableSetupOf({ setup }: Toolchain): Setup {
  return { ...setup, output: '', strays: '' };
}

/** Gives each source a pack, all of which are then in the local cache. False if a source or a product has moved. */
function packAll(build: ModuleBuild, local: ResultCache['local'], trusted: boolean): boolean {
  const { state, scan, output } = build;
  const { graph, tables } = state;
  if (state.sourcesDigestWith() !== scan.digest) return false;
  for (const source of local && !trusted ? graph.sources.values() : state.sourcesWithoutPack) {
    const hash = tables.table('packs').get(source.path);
    if (hash !== undefined && local?.touch(hash)) continue;
    const blob = pack(source, output);
    if (!blob) return false;
    tables.set('packs', source.path, local?.putBlob(blob) ?? digest(blob));
  }
  return true;
}
