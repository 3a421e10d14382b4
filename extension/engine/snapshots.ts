import { digest } from '../classfile/digest';
import { obtain } from '../model/collections';
import type { Source } from '../model/source';
import type { BuildCache } from '../store/build-cache';
import { pack, unpack, type Unpacked } from '../store/pack';
import { FORMAT_VERSION } from '../store/sealed-file';
import type { ModuleBuild } from './context';
import type { Detected } from './detect';
import { trackAfresh } from './externals';
import { replaceSources } from './merge';
import { forReport } from './module-record';
import type { Summary } from './module-state';
import { checkObserved, ranImpureCode } from './observed';

/** A module after a build that succeeded: one pack for each source. */
interface Snapshot extends Pick<Summary, 'watched' | 'notes'> {
  packs: string[];
  /** A digest of the project's folder, if a macro wrote that into a product. */
  root?: string;
}

/** Raise it when a source's record would come out differently, or a wrong result is put right. */
const FACTS_VERSION = 1;

/**
 * Stands for every input of a clean build of the module: each source, the setup, and the content of the classpath.
 * Nothing less would do, since a new name anywhere can shadow another, and a macro can run any code that it reaches.
 */
export function inputsKeyOf({ scan, toolchain, state }: ModuleBuild): string {
  const setup = { ...toolchain.setup, output: '' };
  const resources = [...state.tables.table('resources')].sort();
  return digest(
    JSON.stringify([FORMAT_VERSION, FACTS_VERSION, setup, toolchain.classpath.digest, scan.digest, resources]),
  );
}

/** Brings the module to its cached state, if its inputs have been built before. Gives that state's part of the summary. */
export function restore(
  build: ModuleBuild,
  { stale, deleted }: Detected,
  cache: BuildCache,
): Pick<Summary, 'watched' | 'notes'> | undefined {
  const { state, scan, output, record, toolchain, context } = build;
  const snapshot = parse(cache.find(inputsKeyOf(build)));
  if (!snapshot || (snapshot.root ?? digest(context.project.root)) !== digest(context.project.root)) return undefined;
  const damaged = new Set(stale.map(({ source }) => source));
  const present = new Map(
    [...state.tables.table('packs')].filter(([source]) => !damaged.has(source)).map(([source, hash]) => [hash, source]),
  );
  const fetched = new Map<string, Unpacked>();
  const covered = new Set<string>();
  for (const hash of snapshot.packs) {
    const blob = present.has(hash) ? undefined : cache.blob(hash);
    const unpacked = blob && unpack(blob);
    const source = present.get(hash) ?? unpacked?.source.path;
    if (source === undefined || (unpacked && scan.sources.get(source) !== unpacked.source.hash)) return undefined;
    if (unpacked) fetched.set(hash, unpacked);
    covered.add(source);
  }
  if (covered.size !== scan.sources.size || [...covered].some((source) => !scan.sources.has(source))) return undefined;

  const sources = [...fetched.values()].map(({ source }) => source);
  const replaced = [...deleted, ...sources.flatMap(({ path }) => state.graph.sources.get(path) ?? [])];
  output.remove(replaced.flatMap(({ products }) => products.map(({ path }) => path)));
  output.add([...fetched.values()].flatMap(({ products }) => products));
  record.report.changes = forReport(replaceSources(build, sources, deleted).classes);
  record.report.restored = sources.map(({ path }) => path).sort();
  for (const [hash, { source }] of fetched) state.tables.set('packs', source.path, hash);
  trackAfresh(state, toolchain.classpath);
  checkObserved(build, sources);
  return { watched: snapshot.watched, notes: snapshot.notes };
}

/** Keeps the module's state, unless something that isn't in its key has had a part in it. */
export function keep(build: ModuleBuild, { watched, notes }: Summary, cache: BuildCache): void {
  const { state, scan, output, context } = build;
  const { graph, tables } = state;
  const { root } = context.project;
  if (graph.sources.size !== scan.sources.size || ranImpureCode(build)) return;
  const packs: string[] = [];
  for (const source of graph.sources.values()) {
    if (source.hash !== scan.sources.get(source.path)) return;
    let hash = tables.table('packs').get(source.path);
    if (hash === undefined) {
      hash = cache.putBlob(
        pack(
          source,
          source.products.map(({ path }) => output.read(path) ?? Buffer.alloc(0)),
        ),
      );
      tables.set('packs', source.path, hash);
    }
    packs.push(hash);
  }
  const holdsRoot = [...graph.expandingSources()].some((source) => namesRoot(source, build));
  const snapshot: Snapshot = { packs, watched, notes, ...(holdsRoot && { root: digest(root) }) };
  cache.put(inputsKeyOf(build), Buffer.from(JSON.stringify(snapshot)));
}

const rootNamers = new WeakMap<Source, boolean>();

function namesRoot(source: Source, { output, context }: ModuleBuild): boolean {
  return obtain(rootNamers, source, () =>
    source.products.some(({ path }) => Buffer.from(output.read(path) ?? []).includes(context.project.root)),
  );
}

function parse(bytes: Buffer | undefined): Snapshot | undefined {
  try {
    const snapshot = JSON.parse(bytes?.toString() ?? '') as Partial<Snapshot>;
    return Array.isArray(snapshot.packs) && Array.isArray(snapshot.watched) && snapshot.notes
      ? (snapshot as Snapshot)
      : undefined;
  } catch {
    return undefined;
  }
}
