import { digest } from '../classfile/digest';
import type { Input } from '../model/compile-time';
import type { Digest } from '../store/action-result';
import { pack } from '../store/pack';
import type { RemoteCache, Upload } from '../store/remote-cache';
import { FORMAT_VERSION } from '../store/sealed-file';
import { isCacheable } from './cacheable';
import type { ResultCache } from './caches';
import { outsideInputsOf, usesClockOrChance } from './compile-time-inputs';
import type { ModuleBuild } from './context';
import { isDistrusted } from './distrust';
import type { ModuleState, Reported, Summary } from './module-state';

/** A module after a build that succeeded: one pack for each source. */
export interface Snapshot extends Reported {
  /** So that an entry under the wrong key is known for one. */
  key: string;
  packs: string[];
  /** What compile-time code read beside the key, with its hash. The entry is good only where all that is the same. */
  inputs: [Input, string][];
  /** The `folder` of those sources that have one. */
  root?: string;
}

/** A server may drop a blob at any time, so it is asked again after this long. */
const REMEMBERED_MS = 10 * 60_000;

/** What this process last left in the caches for each module, which spares an edit a look at every other pack. */
const kept = new WeakMap<ModuleState, { key: string; epoch: string | undefined; heading: Omit<Snapshot, 'packs'> }>();
const sent = new WeakMap<ModuleState, { address: string; key: string; blobs: Map<string, Digest>; until: number }>();

/**
 * Stands for every input of a clean build of the module: each source, the setup, and the content of the classpath.
 * Nothing less would do, since a new name anywhere can shadow another, and a macro can run any code that it reaches.
 */
export function inputsKeyOf({ scan, toolchain, state }: ModuleBuild): string {
  const setup = { ...toolchain.setup, output: '', strays: '' };
  const resources = [...state.tables.table('resources')].sort();
  return digest(JSON.stringify([FORMAT_VERSION, setup, toolchain.classpath.digest, scan.digest, resources]));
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
  if (sameCache && last.key === key && record.report.waves.length === 0) return;
  kept.delete(state);
  if (summary.setup.strays || summary.isUnrepeatable || isDistrusted(build)) return;
  if (!isCacheable(build) || usesClockOrChance(build) || !packAll(build, local, sameCache)) return;
  const root = [...state.graph.expandingSources()].find(({ folder }) => folder !== undefined)?.folder;
  const { sharedCode, notes } = summary;
  const heading = { key, sharedCode, notes, root, inputs: outsideInputsOf(build) };
  local?.put(key, Buffer.from(JSON.stringify({ ...heading, ...state.packLists.indexIn(local, sameCache) })));
  kept.set(state, { key, epoch, heading });
}

/** Takes the module's state out of the caches, once it is known to be wrong. */
export function withdraw(state: ModuleState, { local, remote }: ResultCache): void {
  const key = kept.get(state)?.key;
  kept.delete(state);
  sent.delete(state);
  if (key === undefined) return;
  local?.withdraw(key);
  if (remote?.writes) remote.withdraw(key);
}

/** Starts to send what `keep` has just kept, once it is committed. */
export function upload({ state, output, context }: ModuleBuild, remote: RemoteCache): void {
  const { key, heading } = kept.get(state) ?? {};
  if (!remote.writes || key === undefined) return;
  const { address } = remote;
  const last = sent.get(state);
  const known = last?.address === address && Date.now() < last.until && !remote.isDamaged && !context.rebuild;
  if (known && last.key === key) return;
  const blobs = [...state.graph.sources.values()].map((source): Upload => {
    const hash = state.tables.table('packs').get(source.path) ?? '';
    const make = () => {
      const blob = pack(source, output);
      if (!blob || digest(blob) !== hash) throw new Error(`The products of ${source.path} have changed.`);
      return blob;
    };
    return (known ? last.blobs.get(hash) : undefined) ?? make;
  });
  const snapshot = { ...heading, packs: [...state.tables.table('packs').values()].sort() };
  remote.put(key, Buffer.from(JSON.stringify(snapshot)), blobs, (digests) => {
    const until = known ? last.until : Date.now() + REMEMBERED_MS;
    sent.set(state, { address, key, blobs: new Map(digests.map((each) => [each.hash, each])), until });
  });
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
