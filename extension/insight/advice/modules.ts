// Modules that wait for another of which they use little or nothing.
import { simpleNameOf } from '../../model/class-names';
import { closure } from '../../model/collections';
import { lineOfName, type ModuleAnalysis, type ProjectAnalysis } from '../../model/source';
import { code, fileNameOf, shortNameOf } from '../../model/wording';
import { catalogueOf, type Reference } from '../catalogue';
import { sum } from '../collections';
import { longestChainOf, type TimedModule } from '../times/critical-path';
import type { Evidence, Finding } from './finding';

const MIN_SAVED_MS = 500;
/** Each link of the longest chain is tried in turn, which takes a pass over all modules. */
const MAX_CHAIN = 50;
/** Two compilers share one JVM and its memory, so each runs slower beside the other than alone. */
const OVERLAP = 0.5;

export function findNeedlessOrder({ analysis }: Evidence): Finding[] {
  const timed = analysis.modules.map(({ name, upstream, times }) => ({
    name,
    dependsOn: upstream,
    ms: sum(times?.values() ?? []),
  }));
  const chain = longestChainOf(timed);
  return chain.modules.slice(1, MAX_CHAIN).flatMap((name, index): Finding[] => {
    const awaited = chain.modules[index] ?? '';
    const module = analysis.modules.find((each) => each.name === name);
    const uses = module && usesOf(module, awaited, analysis);
    if (!uses || uses.length > 1) return [];
    const [use] = uses;
    const savedMs = Math.round(
      (chain.ms - longestChainOf(without(timed, name, awaited, msToMove(use, analysis))).ms) * OVERLAP,
    );
    if (savedMs < MIN_SAVED_MS) return [];
    const about = {
      kind: 'module-order',
      key: `${name} ${awaited}`,
      sources: 0,
      savedMs,
      per: 'per build of both, with a core to spare',
    } as const;
    const waits = `The module ${code(name)} waits for ${code(awaited)}`;
    if (!use) {
      const cure =
        'Unless it needs its resources or its processors, depend on it only at run time, or on what it depends on.';
      return [{ ...about, path: '', line: 0, finding: `${waits}, and uses none of its classes.`, cure }];
    }
    const { source } = use.from;
    const used = code(shortNameOf(use.className));
    return [
      {
        ...about,
        path: source.path,
        line: lineOfName(source, simpleNameOf(use.className)) ?? 0,
        finding: `${waits} for one use: that of ${used} in ${code(fileNameOf(source.path))}.`,
        cure: `Move ${used} to a module that both depend on, and drop the dependency.`,
      },
    ];
  });
}

/** What is used goes into a module of its own, which takes `movedMs` and comes before both. */
function without(modules: TimedModule[], user: string, awaited: string, movedMs: number): TimedModule[] {
  const moved = `${awaited}\0`;
  return modules.flatMap(({ name, ms, dependsOn = [] }) => {
    if (name === awaited)
      return [
        { name: moved, ms: movedMs, dependsOn },
        { name, ms: ms - movedMs, dependsOn: [moved] },
      ];
    return { name, ms, dependsOn: dependsOn.map((other) => (name === user && other === awaited ? moved : other)) };
  });
}

/** The used source takes along all that it rests on in its module. */
function msToMove(use: Reference | undefined, analysis: ProjectAnalysis): number {
  const moved = closure(use?.to ? [use.to] : [], (entry) =>
    catalogueOf(analysis)
      .referencesFrom(entry)
      .flatMap(({ to }) => (to?.module === entry.module ? to : [])),
  );
  return sum([...moved].map(({ module, source }) => module.times?.get(source.path) ?? 0));
}

/** Nothing if it needs the other in a way that is no plain reference, as for the parent of a class that it uses. */
function usesOf(module: ModuleAnalysis, awaited: string, analysis: ProjectAnalysis): Reference[] | undefined {
  const catalogue = catalogueOf(analysis);
  const uses = catalogue.entries
    .filter((entry) => entry.module === module)
    .flatMap((entry) => catalogue.referencesFrom(entry))
    .filter(({ to }) => to?.module.name === awaited);
  const tracked = [...module.externals.values()].filter(
    ({ origin }) => origin.kind === 'source' && origin.module === awaited,
  );
  return uses.length === 0 && tracked.length > 0 ? undefined : uses;
}
