import { groupBy } from '../../model/collections';
import type { BuildReport, ModuleReport, Phase } from '../../model/report';
import { labelOfWait, PHASE_LABELS } from '../../model/time-text';
import { sum } from '../collections';
import { type Cost, costsOf, type Owner, ownerOf } from '../times/costs';
import { criticalPathOf } from '../times/critical-path';
import { processorTimesOf, sourceTimesOf, type TimedSource } from '../times/source-times';

export interface Timeline {
  ms: number;
  costs: Cost[];
  /** What lies outside the modules: a row for each kind of wait that took a noticeable time, and one for the rest. */
  waits: TimelineRow[];
  modules: { name: string; ms: number; rows: TimelineRow[] }[];
  criticalPath?: { modules: string[]; ms: number };
  /** The slowest, of `sourceCount` that were timed. */
  sources: TimedSource[];
  sourceCount: number;
  processors: { name: string; ms: number }[];
}

export interface TimelineRow {
  label: string;
  cause?: string;
  sources?: number;
  ms: number;
  bars: { name: Cost['name']; label: string; owner: Owner; startMs: number; ms: number }[];
}

export function timelineOf(build: BuildReport, limit: number): Timeline {
  const ends = build.modules.flatMap(({ phases }) => phases).map(({ startMs, ms }) => startMs + ms);
  const sources = sourceTimesOf(build);
  return {
    ms: ends.reduce((latest, end) => Math.max(latest, end), build.ms),
    costs: costsOf(build),
    waits: waitRowsOf(build),
    modules: build.modules
      .filter(({ phases }) => phases.length > 0)
      .map((module) => ({ name: module.name, ms: totalOf(module.phases), rows: rowsOf(module) })),
    criticalPath: criticalPathOf(build),
    sources: sources.slice(0, limit),
    sourceCount: sources.length,
    processors: processorTimesOf(build),
  };
}

function totalOf(bars: { ms: number }[]): number {
  return sum(bars.map(({ ms }) => ms));
}

function waitRowsOf(build: BuildReport): TimelineRow[] {
  const own = new Map(costsOf(build).map(({ label, ms }) => [label, ms]));
  const bars = (build.waits ?? []).map((wait) => ({ ...wait, label: labelOfWait(wait), owner: ownerOf(wait.name) }));
  const isNoticeable = ({ label, owner }: (typeof bars)[number]) =>
    (own.get(label) ?? 0) * (owner === 'outside' ? 500 : 20) >= build.ms;
  return [...groupBy(bars, (bar) => (isNoticeable(bar) ? bar.label : 'Spelter’s other work'))].map(([label, some]) => {
    const labels = new Set(some.map((bar) => bar.label));
    return {
      label,
      cause: labels.has(label) ? some[0]?.cause : undefined,
      ms: sum([...labels].map((each) => own.get(each) ?? 0)),
      // Reading the project takes in its import, which has a row of its own.
      bars: some.filter(({ name, ms, label: each }) => name !== 'load' || (own.get(each) ?? 0) * 2 >= ms),
    };
  });
}

function rowsOf({ phases, waves }: ModuleReport): TimelineRow[] {
  // Planning between two waves has no wave of its own, and counts with the one before it.
  let reached: number | 'before' = 'before';
  const rows = groupBy(
    phases.toSorted((a, b) => a.startMs - b.startMs),
    (phase) => {
      reached = phase.wave ?? reached;
      return phase.name === 'commit' && waves.length > 0 ? 'after' : reached;
    },
  );
  return [...rows].map(([wave, some]) => ({
    label: typeof wave === 'number' ? `Wave ${wave + 1}` : labelOf(wave, some, waves.length),
    sources: typeof wave === 'number' ? waves[wave]?.sources.length : undefined,
    ms: totalOf(some),
    bars: some.map(({ name, startMs, ms }) => ({ name, label: PHASE_LABELS[name], owner: ownerOf(name), startMs, ms })),
  }));
}

function labelOf(side: 'before' | 'after', phases: Phase[], waves: number): string {
  if (waves > 0) return side === 'before' ? 'Preparing' : 'Finishing';
  return phases.some(({ name }) => name === 'restore') ? 'Restoring' : 'Checking';
}
