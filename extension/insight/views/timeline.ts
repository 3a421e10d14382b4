import { groupBy } from '../../model/collections';
import type { BuildReport, Phase } from '../../model/report';
import { sum } from '../collections';

export interface Timeline {
  ms: number;
  /** The time during which a compiler ran. Modules may overlap, so it can be less than the sum of their phases. */
  compilerMs: number;
  /** Costliest first. */
  totals: { name: Phase['name']; ms: number }[];
  modules: { name: string; ms: number; rows: TimelineRow[] }[];
}

export interface TimelineRow {
  label: string;
  sources?: number;
  ms: number;
  phases: Phase[];
}

export function timelineOf(build: BuildReport): Timeline {
  const phases = build.modules.flatMap((module) => module.phases);
  const total = (some: Phase[]) => sum(some.map(({ ms }) => ms));
  return {
    ms: Math.max(build.ms, ...phases.map(({ startMs, ms }) => startMs + ms)),
    compilerMs: covered(phases.filter(({ name }) => name === 'scalac' || name === 'javac')),
    totals: [...groupBy(phases, ({ name }) => name)]
      .map(([name, some]) => ({ name, ms: total(some) }))
      .filter(({ ms }) => ms >= 0.5)
      .sort((a, b) => b.ms - a.ms),
    modules: build.modules
      .filter((module) => module.phases.length > 0)
      .map(({ name, phases: own, waves }) => {
        // Planning between two waves has no wave of its own, and counts with the one before it.
        let reached: number | 'before' = 'before';
        const rows = [
          ...groupBy(
            own.toSorted((a, b) => a.startMs - b.startMs),
            (phase) => {
              reached = phase.wave ?? reached;
              return phase.name === 'commit' && waves.length > 0 ? 'after' : reached;
            },
          ),
        ];
        return {
          name,
          ms: total(own),
          rows: rows.map(([wave, some]) => ({
            label: typeof wave === 'number' ? `Wave ${wave + 1}` : labelOf(wave, some, waves.length),
            sources: typeof wave === 'number' ? waves[wave]?.sources.length : undefined,
            ms: total(some),
            phases: some,
          })),
        };
      }),
  };
}

function labelOf(side: 'before' | 'after', phases: Phase[], waves: number): string {
  if (waves > 0) return side === 'before' ? 'Preparing' : 'Finishing';
  return phases.some(({ name }) => name === 'restore') ? 'Restoring' : 'Checking';
}

function covered(phases: Phase[]): number {
  let [total, reached] = [0, 0];
  for (const { startMs, ms } of phases.toSorted((a, b) => a.startMs - b.startMs)) {
    total += Math.max(0, startMs + ms - Math.max(reached, startMs));
    reached = Math.max(reached, startMs + ms);
  }
  return total;
}
