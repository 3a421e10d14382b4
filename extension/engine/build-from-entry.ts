import type { Invalidation, Reason } from '../model/reason';
import type { CacheEntry } from './cache-entries';
import { haveOutsideInputsChanged } from './compile-time-inputs';
import type { ModuleBuild } from './context';
import { detect, type Detected } from './detect';
import { compileToFixpoint, type Outcome } from './loop';
import { putInPlace } from './restore';
import { SEEN_TABLES } from './snapshots';

const DIFFERENCES: Partial<Record<Reason['kind'], 'absent' | 'text' | 'folder'>> = {
  added: 'absent',
  edited: 'text',
  regenerated: 'text',
  'project-moved': 'folder',
};

/**
 * Makes an entry the module's last build, and builds what differs from it as after any other. `before` is what differed
 * from the module's own state. Nothing is committed, so a failure brings that state back.
 */
export async function buildFromEntry(entry: CacheEntry, build: ModuleBuild, before: Detected): Promise<Outcome> {
  const { record, scan } = build;
  const { report } = record;
  const { sources, changes } = await record.timed('restore', () => adopt(entry, build));
  const detected = await record.timed('detect', () => detectAgain(entry, build, before));
  report.deleted = [...new Set([...report.deleted, ...detected.deleted.map(({ path }) => path)])].sort();
  const outcome = await compileToFixpoint(build, detected);
  if (!outcome.ok) return outcome;

  const compiled = new Set(report.waves.flatMap((wave) => wave.sources.map(({ path }) => path)));
  const restored = new Set(
    sources.map(({ path }) => path).filter((path) => scan.sources.has(path) && !compiled.has(path)),
  );
  report.restored = [...restored].sort();
  // The changes of the entry's other sources were undone, or made anew, by what followed.
  const stands = (path: string) => restored.has(path) || !(entry.sources.has(path) || compiled.has(path));
  report.changes = [...changes.filter(({ origin }) => stands(origin.path)), ...report.changes];
  return outcome;
}

function adopt(entry: CacheEntry, build: ModuleBuild): ReturnType<typeof putInPlace> {
  const { state, toolchain } = build;
  const { sharedCode, notes, seen } = entry.snapshot;
  const placed = putInPlace(entry, build);
  for (const table of SEEN_TABLES) {
    for (const key of [...state.tables.table(table).keys()]) state.tables.set(table, key, undefined);
    for (const [key, value] of entry.seen[table]) state.tables.set(table, key, value);
  }
  state.updateSummary({ setup: toolchain.setup, classpath: seen?.classpath ?? '', sharedCode, notes });
  // A product that a replaced source shared with one that stays has gone with it.
  build.outputChecked = false;
  return placed;
}

/** A source "was edited" only if it differs from the last build here, which a fresh checkout has not had. */
function detectAgain({ sources }: CacheEntry, build: ModuleBuild, before: Detected): Detected {
  const earlier = new Map(before.stale.map(({ source, reason }) => [source, reason]));
  const reworded = ({ source, reason }: Invalidation): Invalidation => {
    const how = DIFFERENCES[reason.kind];
    if (!how) return { source, reason };
    const own = earlier.get(source);
    if (own && DIFFERENCES[own.kind]) return { source, reason: own };
    return { source, reason: { kind: 'differs-from-cache', how: sources.has(source) ? how : 'absent' } };
  };
  const detected = detect(build);
  return { ...detected, stale: detected.stale.map(reworded), inputsChanged: haveOutsideInputsChanged(build) };
}
