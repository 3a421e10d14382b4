import { groupBy } from '../../model/collections';
import { type ModuleAnalysis, type ProjectAnalysis, WAVE_OVERHEAD } from '../../model/source';
import { memoised, sum } from '../collections';
import { longestChainOf, type TimedModule } from './critical-path';

/**
 * What it would take warm compilers to compile these sources, in one wave for each module, and independent modules side by
 * side. Nothing if one of the modules has never been compiled in this checkout.
 */
export function priceOf(
  analysis: ProjectAnalysis,
  sources: readonly { module: string; path: string }[],
): number | undefined {
  const waves: TimedModule[] = [];
  for (const [name, some] of groupBy(sources, ({ module }) => module)) {
    const module = modulesOf(analysis).get(name);
    const overhead = module?.times?.get(WAVE_OVERHEAD);
    if (!module || overhead === undefined) return undefined;
    waves.push({
      name,
      dependsOn: module.upstream,
      ms: overhead + sum(some.map(({ path }) => usualMsOf(module, path))),
    });
  }
  const order = (name: string) => analysis.modules.findIndex((module) => module.name === name);
  return Math.round(longestChainOf(waves.sort((a, b) => order(a.name) - order(b.name))).ms);
}

/** A source that is new, or came from a cache, counts as a middling one. */
function usualMsOf(module: ModuleAnalysis, path: string): number {
  return module.times?.get(path) ?? medianOf(module);
}

const modulesOf = memoised((analysis: ProjectAnalysis) => new Map(analysis.modules.map((each) => [each.name, each])));

function medianOf({ times }: ModuleAnalysis): number {
  // A module's times change in place with each build, which also changes their number if a source had none.
  const known = times && medians.get(times);
  if (!times || known?.size === times.size) return known?.ms ?? 0;
  const sorted = [...times].flatMap(([path, ms]) => (path === WAVE_OVERHEAD ? [] : ms)).sort((a, b) => a - b);
  const ms = sorted[sorted.length >> 1] ?? 0;
  medians.set(times, { size: times.size, ms });
  return ms;
}

const medians = new WeakMap<ReadonlyMap<string, number>, { size: number; ms: number }>();
