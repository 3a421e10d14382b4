import { getOrCreate } from '../../model/collections';
import type { BuildReport, SlowSpot } from '../../model/report';
import { tenths } from '../../model/stopwatch';
import { compareText, memoised, sum } from '../collections';

/** Over all the waves that compiled it. */
export interface TimedSource {
  path: string;
  ms: number;
  compilations: number;
  spots: SlowSpot[];
}

/** Slowest first. A record from before sources were timed has none. */
export const sourceTimesOf = memoised((build: BuildReport): TimedSource[] => {
  const found = new Map<string, TimedSource>();
  for (const { path, ms, spots = [] } of build.modules.flatMap(({ waves }) =>
    waves.flatMap(({ sources }) => sources),
  )) {
    if (ms === undefined) continue;
    const timed = getOrCreate(found, path, () => ({ path, ms: 0, compilations: 0, spots: [] }));
    timed.ms = tenths(timed.ms + ms);
    timed.compilations++;
    timed.spots = [...timed.spots, ...spots].sort((a, b) => b.ms - a.ms);
  }
  return [...found.values()].sort((a, b) => b.ms - a.ms || compareText(a.path, b.path));
});

/** Slowest first. */
export function processorTimesOf({ modules }: BuildReport): { name: string; ms: number }[] {
  const totals = new Map<string, number>();
  for (const { name, ms } of modules.flatMap(({ waves }) => waves.flatMap(({ processors = [] }) => processors)))
    totals.set(name, tenths(ms + (totals.get(name) ?? 0)));
  return [...totals].map(([name, ms]) => ({ name, ms })).sort((a, b) => b.ms - a.ms);
}

/** Whether most of the sources' time was spent in a compiler that had only just started. */
export function wasCold({ modules }: BuildReport): boolean {
  const waves = modules.flatMap((module) => module.waves);
  return sum(waves.map(({ sources, isCold }) => (isCold ? 1 : -1) * sum(sources.map(({ ms = 0 }) => ms)))) > 0;
}
