import { digest } from '../classfile/digest';
import type { BuildCache } from '../store/build-cache';
import { fitTogether, unpack, type Unpacked } from '../store/pack';
import type { RemoteCache } from '../store/remote-cache';
import { isCacheable } from './cacheable';
import type { ResultCache } from './caches';
import { areAsRead, checkInputs } from './compile-time-inputs';
import type { ModuleBuild } from './context';
import type { Detected } from './detect';
import { trackAfresh } from './externals';
import { replaceSources } from './merge';
import { forReport } from './module-record';
import type { Reported } from './module-state';
import { inputsKeyOf, type Snapshot } from './snapshots';

interface Wanted {
  build: ModuleBuild;
  key: string;
  /** The sources that are in place and sound, by the hash of their packs. */
  present: () => Map<string, string>;
}

interface Found {
  snapshot: Snapshot;
  /** The packs that are not in place, by hash. */
  fetched: Map<string, Unpacked>;
}

/**
 * Brings the module to its cached state, if its inputs have been built before. Gives that state's part of the summary.
 */
export async function restore(
  build: ModuleBuild,
  { stale, deleted }: Detected,
  { local, remote, recentDelay }: ResultCache,
): Promise<Reported | undefined> {
  const { state, output, record, toolchain } = build;
  if (!isCacheable(build)) return undefined;
  const present = () => {
    const damaged = new Set(stale.map(({ source }) => source));
    const sound = [...state.tables.table('packs')].filter(([source]) => !damaged.has(source));
    return new Map(sound.map(([source, hash]) => [hash, source]));
  };
  const wanted = { build, key: inputsKeyOf(build), present };
  if (recentDelay && state.summary) remote?.stop(recentDelay);
  const found = (local && findLocally(wanted, local)) ?? (remote && (await download(wanted, remote, local)));
  if (!found) return undefined;

  const { snapshot, fetched } = found;
  const sources = [...fetched.values()].map(({ source }) => source);
  const replaced = [...deleted, ...sources.flatMap(({ path }) => state.graph.sources.get(path) ?? [])];
  output.remove(replaced.flatMap(({ products }) => products.map(({ path }) => path)));
  output.add([...fetched.values()].flatMap(({ products }) => products));
  record.report.changes = forReport(replaceSources(build, sources, deleted).classes);
  record.report.restored = sources.map(({ path }) => path).sort();
  for (const [hash, { source }] of fetched) state.tables.set('packs', source.path, hash);
  trackAfresh(state, toolchain.classpath);
  build.sharedCode = snapshot.sharedCode ?? [];
  checkInputs(build, { compiled: sources, sharedCode: build.sharedCode });
  return { sharedCode: snapshot.sharedCode, notes: snapshot.notes };
}

function findLocally(wanted: Wanted, local: BuildCache): Found | undefined {
  const snapshot = parse(local.find(wanted.key));
  if (snapshot?.key !== wanted.key || !suitsCheckout(snapshot, wanted.build)) return undefined;
  const packs = wanted.build.state.packLists.packsOf(snapshot, local);
  return packs && assemble({ ...snapshot, packs }, wanted.build, wanted.present(), (hash) => local.blob(hash));
}

async function download(wanted: Wanted, remote: RemoteCache, local?: BuildCache): Promise<Found | undefined> {
  const entry = await remote.find(wanted.key);
  if (!entry) return undefined;
  const shapes = await import('../store/shapes');
  const snapshot = shapes.snapshot.safeParse(parse(entry.answer)).data;
  if (snapshot?.key === wanted.key) {
    if (!suitsCheckout(snapshot, wanted.build)) return undefined;
    const present = wanted.present();
    const held = (hash: string) => (local?.touch(hash) ? local.blob(hash) : undefined);
    const blobs = await entry.blobs(snapshot.packs.filter((hash) => !present.has(hash) && !held(hash)));
    if (!blobs) return undefined;
    const found = assemble(snapshot, wanted.build, present, (hash) => blobs.get(hash) ?? held(hash));
    if (found && [...found.fetched.values()].every(({ source }) => shapes.source.safeParse(source).success)) {
      for (const blob of blobs.values()) local?.putBlob(blob);
      return found;
    }
  }
  remote.reportDamage();
  return undefined;
}

/** Nothing unless the packs are those of the module's sources as they are now, one each. */
function assemble(
  snapshot: Snapshot,
  { scan, state }: ModuleBuild,
  present: Map<string, string>,
  blobOf: (hash: string) => Buffer | undefined,
): Found | undefined {
  const fetched = new Map<string, Unpacked>();
  const uncovered = new Set(scan.sources.keys());
  const products = [...state.tables.table('resources').keys()];
  for (const hash of snapshot.packs) {
    const inPlace = present.get(hash);
    const blob = inPlace === undefined ? blobOf(hash) : undefined;
    const unpacked = blob && unpack(blob);
    const source = inPlace === undefined ? unpacked?.source : state.graph.sources.get(inPlace);
    if (!source || !uncovered.delete(source.path) || scan.sources.get(source.path) !== source.hash) return undefined;
    if (unpacked) fetched.set(hash, unpacked);
    for (const { path } of source.products) products.push(path);
  }
  return uncovered.size === 0 && fitTogether(products) ? { snapshot, fetched } : undefined;
}

function suitsCheckout({ root, inputs }: Snapshot, build: ModuleBuild): boolean {
  return (root === undefined || root === digest(build.context.project.root)) && areAsRead(inputs, build);
}

function parse(bytes: Buffer | undefined): Snapshot | undefined {
  try {
    return bytes && ((JSON.parse(bytes.toString()) as Snapshot | null) ?? undefined);
  } catch {
    return undefined;
  }
}
