import { groupBy } from '../../model/collections';
import type { Reason } from '../../model/reason';
import { describeSetupChange } from '../../model/reason-text';
import type { BuildReport } from '../../model/report';
import { code } from '../../model/wording';
import { causesOf, type Compilation } from '../causes';
import { sum } from '../collections';
import { estimateOf, tallyOf } from '../tally';
import type { Finding } from './finding';

/** Once is an accident; twice is a habit. */
const OFTEN = 2;

/** What one build spent in vain. */
interface Waste {
  sources: number;
  ms?: number;
}

/** Habits that only the history can show. `history` is newest first. */
export function findInHistory(history: readonly BuildReport[]): Finding[] {
  const builds = history.filter(({ outcome }) => outcome === 'succeeded');
  return [...findSwingingSetup(builds), ...findDisturbedOutput(builds), ...findCoarseStrategy(builds)];
}

function findSwingingSetup(builds: BuildReport[]): Finding[] {
  const changes = builds.flatMap((build) => {
    const compilations = compiledFor(build, 'setup-changed');
    const reason = compilations[0]?.reasons.find((each) => each.kind === 'setup-changed');
    return (reason?.changes ?? []).map((change) => ({ ...change, ...wasteOf(compilations) }));
  });
  return [...groupBy(changes, ({ what }) => what)].flatMap(([key, group]): Finding[] => {
    const [latest] = group;
    const returns = group.filter((change) =>
      group.some(({ before, after }) => before === change.after && after === change.before),
    );
    if (!latest || returns.length <= OFTEN) return [];
    const finding = `The set-up goes back and forth. Last, ${describeSetupChange(latest)}.`;
    const cure = 'Give the editor and the terminal the same JDK and options.';
    return [{ kind: 'setup', key, finding, cure, per: 'per switch', ...averageOf(returns, builds) }];
  });
}

function findDisturbedOutput(builds: BuildReport[]): Finding[] {
  const wastes = builds
    .map((build) => wasteOf(compiledFor(build, 'product-changed')))
    .filter(({ sources }) => sources > 0);
  if (wastes.length < OFTEN) return [];
  const finding = 'Something else keeps deleting or altering class files.';
  const cure = `Give each module an ${code('output')} that no other tool writes to.`;
  return [{ kind: 'output', key: '', finding, cure, per: 'each time', ...averageOf(wastes, builds) }];
}

function findCoarseStrategy(builds: BuildReport[]): Finding[] {
  const strategy = builds[0]?.strategy;
  if (strategy !== 'class-level' && strategy !== 'name-hashing') return [];
  const wastes = builds
    .filter((build) => build.strategy === strategy)
    .map((build) => ({
      sources: tallyOf(build).compiled - (estimateOf(build, 'precise') ?? Infinity),
      ms: wasteOf(compiledFor(build, 'refers-to-changed-class')).ms,
    }))
    .filter(({ sources }) => sources > 0);
  if (wastes.length === 0) return [];
  const finding = `The ${code(strategy)} strategy compiles more than ${code('precise')} would.`;
  const cure = `Use the default strategy, ${code('precise')}.`;
  return [{ kind: 'strategy', key: '', finding, cure, per: 'per changed signature', ...averageOf(wastes, builds) }];
}

/** Those whose first reason is of that kind. */
function compiledFor(build: BuildReport, kind: Reason['kind']): Compilation[] {
  return causesOf(build).compilations.filter(({ reasons }) => reasons[0]?.kind === kind);
}

function wasteOf(compilations: Compilation[]): Waste {
  const isTimed = compilations.every(({ ms }) => ms !== undefined);
  return { sources: compilations.length, ms: isTimed ? sum(compilations.map(({ ms = 0 }) => ms)) : undefined };
}

function averageOf(
  wastes: Waste[],
  builds: BuildReport[],
): Pick<Finding, 'path' | 'line' | 'sources' | 'savedMs' | 'occasions'> {
  const mean = (amounts: number[]) => Math.round(sum(amounts) / amounts.length);
  const times = wastes.flatMap(({ ms }) => ms ?? []);
  return {
    path: '',
    line: 0,
    sources: mean(wastes.map(({ sources }) => sources)),
    savedMs: times.length > 0 ? mean(times) : undefined,
    occasions: { count: wastes.length, of: builds.length, unit: 'build' },
  };
}
