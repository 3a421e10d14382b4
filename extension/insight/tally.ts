import type { Strategy } from '../model/project';
import type { BuildReport, ModuleReport } from '../model/report';
import { distinct, memoised, sum } from './collections';

/** Counts of distinct sources, but for `waves` and `errors`. */
export interface Tally {
  sources: number;
  compiled: number;
  restored: number;
  spared: number;
  deleted: number;
  waves: number;
  errors: number;
  warnings: number;
}

export const tallyOf = memoised((build: BuildReport): Tally => {
  const over = (amount: (module: ModuleReport) => number) => sum(build.modules.map(amount));
  const diagnostics = (wanted: string) => build.diagnostics.filter(({ severity }) => severity === wanted).length;
  return {
    sources: over((module) => module.sourceCount),
    compiled: over(compiledIn),
    restored: over((module) => module.restored.length),
    spared: over((module) => module.spared.length),
    deleted: over((module) => module.deleted.length),
    waves: over((module) => module.waves.length),
    errors: diagnostics('error'),
    warnings: diagnostics('warning'),
  };
});

/** How many sources another strategy would have compiled, if the build says. A module without an estimate counts as it was. */
export function estimateOf(build: BuildReport, strategy: Strategy): number | undefined {
  if (build.modules.every(({ estimates }) => estimates[strategy] === undefined)) return undefined;
  return sum(build.modules.map((module) => module.estimates[strategy] ?? compiledIn(module)));
}

function compiledIn({ waves }: ModuleReport): number {
  return distinct(waves.flatMap(({ sources }) => sources.map(({ path }) => path))).length;
}
