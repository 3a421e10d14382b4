import type { Source } from '../model/source';
import type { BuildCache } from '../store/build-cache';
import { fitTogether, unpack, type Unpacked } from '../store/pack';
import type { RemoteCache } from '../store/remote-cache';
import type { ModuleBuild } from './context';
import type { Detected } from './detect';
import type { Schema } from './module-state';
import { SEEN_TABLES, type SeenTable, type Snapshot } from './snapshots';

export interface Wanted {
  build: ModuleBuild;
  detected: Detected;
  key: string;
  /** Asked before any pack is read. */
  suits(snapshot: Snapshot): boolean;
  /**
   * An `exact` entry must hold the module's sources as they are now. A `near` one may hold any, and comes with what the
   * module last saw.
   */
  match: 'exact' | 'near';
}

export interface CacheEntry {
  snapshot: Snapshot;
  /** The record of each of its sources, by path. */
  sources: Map<string, Source>;
  /** The packs that are not in place, by hash. */
  fetched: Map<string, Unpacked>;
  /** Empty for an exact match. */
  seen: { [T in SeenTable]: [string, Schema[T]][] };
}

type Blobs = (hash: string) => Buffer | undefined;

export function readLocalEntry(wanted: Wanted, local: BuildCache): CacheEntry | undefined {
  const snapshot = parse(local.find(wanted.key)) as Snapshot | undefined;
  if (snapshot?.key !== wanted.key || !wanted.suits(snapshot)) return undefined;
  const packs = wanted.build.state.packLists.packsOf(snapshot, local);
  return packs && assemble({ ...snapshot, packs }, wanted, packsInPlace(wanted), (hash) => local.blob(hash));
}

export async function downloadEntry(
  wanted: Wanted,
  remote: RemoteCache,
  local: BuildCache | undefined,
): Promise<CacheEntry | undefined> {
  const answered = await remote.find(wanted.key);
  if (!answered) return undefined;
  const shapes = await import('../store/shapes');
  const snapshot = shapes.snapshot.safeParse(parse(answered.answer)).data;
  if (snapshot?.key === wanted.key) {
    if (!wanted.suits(snapshot)) return undefined;
    const inPlace = packsInPlace(wanted);
    const held = (hash: string) => (local?.touch(hash) ? local.blob(hash) : undefined);
    const needed = [...snapshot.packs, ...SEEN_TABLES.flatMap((table) => listsOf(table, snapshot, wanted))];
    const blobs = await answered.blobs(needed.filter((hash) => !inPlace.has(hash) && !held(hash)));
    if (!blobs) return undefined;
    const entry = assemble(snapshot, wanted, inPlace, (hash) => blobs.get(hash) ?? held(hash));
    if (
      entry &&
      [...entry.fetched.values()].every(({ source }) => shapes.source.safeParse(source).success) &&
      shapes.seen.safeParse(entry.seen).success
    ) {
      for (const blob of blobs.values()) local?.putBlob(blob);
      return entry;
    }
  }
  remote.reportDamage();
  return undefined;
}

/** The sources that are in place and sound, by the hash of their packs. */
function packsInPlace({ build, detected }: Wanted): Map<string, string> {
  const damaged = new Set(detected.stale.map(({ source }) => source));
  const sound = [...build.state.tables.table('packs')].filter(([source]) => !damaged.has(source));
  return new Map(sound.map(([source, hash]) => [hash, source]));
}

/** Nothing unless every blob is there, each source has one pack, and all products fit into one output. */
function assemble(
  snapshot: Snapshot,
  wanted: Wanted,
  inPlace: Map<string, string>,
  blobOf: Blobs,
): CacheEntry | undefined {
  const { scan, state } = wanted.build;
  const isExact = wanted.match === 'exact';
  const [sources, fetched] = [new Map<string, Source>(), new Map<string, Unpacked>()];
  const products = isExact ? [...state.tables.table('resources').keys()] : [];
  for (const hash of snapshot.packs) {
    const present = inPlace.get(hash);
    const blob = present === undefined ? blobOf(hash) : undefined;
    const unpacked = blob && unpack(blob);
    const source = present === undefined ? unpacked?.source : state.graph.sources.get(present);
    if (!source || sources.has(source.path)) return undefined;
    if (isExact && scan.sources.get(source.path) !== source.hash) return undefined;
    sources.set(source.path, source);
    if (unpacked) fetched.set(hash, unpacked);
    for (const { path } of source.products) products.push(path);
  }
  if ((isExact && sources.size !== scan.sources.size) || !fitTogether(products)) return undefined;
  const rowsOf = <T extends SeenTable>(table: T) => {
    const lists = listsOf(table, snapshot, wanted).map((hash) => parse(blobOf(hash)));
    return lists.every(Array.isArray) ? (lists.flat() as [string, Schema[T]][]) : undefined;
  };
  const [externals, classpath, observed] = [rowsOf('externals'), rowsOf('classpath'), rowsOf('observed')];
  return externals && classpath && observed && { snapshot, sources, fetched, seen: { externals, classpath, observed } };
}

function listsOf(table: SeenTable, { seen }: Snapshot, { match }: Wanted): string[] {
  return match === 'near' ? (seen?.lists[table] ?? []) : [];
}

function parse(bytes: Buffer | undefined): unknown {
  try {
    return bytes && (JSON.parse(bytes.toString()) as unknown);
  } catch {
    return undefined;
  }
}
