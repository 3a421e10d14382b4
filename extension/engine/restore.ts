import { digest } from '../classfile/digest';
import type { ClassChange } from '../model/api';
import type { Source } from '../model/source';
import { downloadEntry, readLocalEntry, type CacheEntry, type Wanted } from './cache-entries';
import type { ResultCache } from './caches';
import { areAsRead, checkInputs } from './compile-time-inputs';
import type { ModuleBuild } from './context';
import type { Detected } from './detect';
import { trackAfresh } from './externals';
import { replaceSources } from './merge';
import { forReport } from './module-record';
import type { Reported } from './module-state';
import { inputsKeyOf, type Snapshot } from './snapshots';

/**
 * Brings the module to its cached state, if its inputs have been built before. Gives that state's part of the summary.
 */
export async function restore(
  build: ModuleBuild,
  detected: Detected,
  { local, remote, recentDelay }: ResultCache,
): Promise<Reported | undefined> {
  const { state, record, toolchain } = build;
  const suits = (snapshot: Snapshot) => suitsCheckout(snapshot, build);
  const wanted: Wanted = { build, detected, key: inputsKeyOf(build), match: 'exact', suits };
  if (recentDelay && state.summary) remote?.stop(recentDelay);
  const entry = (local && readLocalEntry(wanted, local)) ?? (remote && (await downloadEntry(wanted, remote, local)));
  if (!entry) return undefined;

  const { sources, changes } = putInPlace(entry, build);
  record.report.changes = changes;
  record.report.restored = sources.map(({ path }) => path).sort();
  trackAfresh(state, toolchain.classpath);
  checkInputs(build, { compiled: sources, sharedCode: build.sharedCode });
  return { sharedCode: entry.snapshot.sharedCode, notes: entry.snapshot.notes };
}

/** Gives the module the entry's sources and no others. Gives those that it lacked, and what that did to the API. */
export function putInPlace(entry: CacheEntry, build: ModuleBuild): { sources: Source[]; changes: ClassChange[] } {
  const { state, output, scan } = build;
  const packs = [...entry.fetched.values()];
  const sources = packs.map(({ source }) => source);
  const surplus = [...state.graph.sources.values()].filter(({ path }) => !entry.sources.has(path));
  const replaced = [...surplus, ...sources.flatMap(({ path }) => state.graph.sources.get(path) ?? [])];
  output.remove(replaced.flatMap(({ products }) => products.map(({ path }) => path)));
  // A source that is gone needs only its record. A file of the user's may lie where its product did.
  output.add(packs.flatMap(({ source, products }) => (scan.sources.has(source.path) ? products : [])));
  const changes = forReport(replaceSources(build, sources, surplus).classes);
  for (const [hash, { source }] of entry.fetched) state.tables.set('packs', source.path, hash);
  build.sharedCode = entry.snapshot.sharedCode ?? [];
  return { sources, changes };
}

function suitsCheckout({ root, inputs }: Snapshot, build: ModuleBuild): boolean {
  return (root === undefined || root === digest(build.context.project.root)) && areAsRead(inputs, build);
}
