import fs from 'node:fs';
import { readSealed, writeSealed } from '../store/sealed-file';
import { buildFromEntry } from './build-from-entry';
import { isCacheable } from './cacheable';
import { usesClockOrChance } from './compile-time-inputs';
import type { ModuleBuild } from './context';
import { damagedSources, type Detected } from './detect';
import { isDistrusted } from './distrust';
import { compileToFixpoint, type Outcome } from './loop';
import { findNearestEntry } from './nearest-entry';
import { restore } from './restore';
import { inputsKeyOf } from './snapshots';

type Failure = Extract<Outcome, { ok: false }>;

/** Takes the result from a cache or from an earlier failure where it can, and else compiles what differs. */
export async function bringUpToDate(build: ModuleBuild, detected: Detected): Promise<Outcome> {
  const { context, record, layout } = build;
  const { cache, rebuild } = context;
  const mayRestore = cache && !rebuild && !isDistrusted(build) && isCacheable(build);
  const restored = mayRestore ? await record.timed('restore', () => restore(build, detected, cache)) : undefined;
  if (restored) {
    const stale = damagedSources(build, new Set(record.report.restored));
    return stale.length === 0
      ? { ok: true, ...restored }
      : compileToFixpoint(build, { stale, deleted: [], classpathChanged: false });
  }

  // A second opinion is never sought twice for the same inputs.
  const keyOf = () => inputsKeyOf(build) + (build.toolchain.setup.strays ?? '');
  const key = keyOf();
  if (rebuild) fs.rmSync(layout.failure, { force: true });
  const [[knownKey, known] = []] = readSealed(layout.failure)?.batches ?? [];
  if (knownKey === key) return known as Failure;
  const nearest = mayRestore && (await findNearestEntry(build, detected, cache));
  const result = await (nearest ? buildFromEntry(nearest, build, detected) : compileToFixpoint(build, detected));
  const retried = record.report.waves.filter(({ outcome }) => outcome === 'failed').length > 1;
  const repeatable =
    !result.ok &&
    result.isRepeatable &&
    result.diagnostics.every(({ code }) => code !== 'crash') &&
    !usesClockOrChance(build);
  if (retried && repeatable) {
    // A source that was saved while it was compiled may have failed for what it held before, or for what it holds now.
    for (const source of result.superseded) build.scan.refresh(source);
    // It will be told beside the warnings of the module's own state, which the entry had replaced.
    const replaced = nearest ? [...detected.stale.map(({ source }) => source), ...record.report.deleted] : [];
    const failure = { ...result, superseded: [...result.superseded, ...replaced] };
    if (keyOf() === key) writeSealed(layout.failure, [[key, failure]]);
  }
  return result;
}
