import { hasMark, type NameHash } from '../model/api';
import { groupBy } from '../model/collections';
import { describeSetupChange } from '../model/reason-text';
import type { BuildReport } from '../model/report';
import type { ProjectAnalysis } from '../model/source';
import { capitalised, code, count, figure, mention } from '../model/wording';
import { catalogueOf } from './catalogue';
import { causesOf, changesOf } from './causes';
import { howItChanged } from './change-text';
import { sum } from './collections';
import { observedHotSpots, type Observed } from './hot-spots';
import { estimateOf, tallyOf } from './tally';

export interface Advice {
  kind: 'inferred-type' | 'constant' | 'inline-body' | 'setup' | 'output' | 'strategy';
  /** What the history shows, and what would stop it. */
  finding: string;
  cure: string;
  /** The compilations that it cost. */
  sources: number;
  subject?: { className: string; name: string; path: string };
}

/** Only what the history proves, and only where the cure is sure to help. Costliest first; `history` is newest first. */
export function adviceOf(analysis: ProjectAnalysis, history: readonly BuildReport[]): Advice[] {
  const builds = history.filter(({ outcome }) => outcome === 'succeeded');
  return [
    ...observedHotSpots(builds, Infinity).names.flatMap((toll) => adviceOnName(toll, analysis, builds)),
    ...adviceOnSetup(builds),
    ...adviceOnOutput(builds),
    ...adviceOnStrategy(builds),
  ].sort((a, b) => b.sources - a.sources);
}

/** Once is an edit; twice is a habit. */
const OFTEN = 2;

function adviceOnName(
  { className, name, path, builds, sources }: Observed['names'][number],
  analysis: ProjectAnalysis,
  history: BuildReport[],
): Advice[] {
  const definition = catalogueOf(analysis).definitionOf(className);
  const now = definition?.api.names.find((known) => known.name === name);
  if (builds.length < OFTEN || !definition || !now) return [];
  const changes = history
    .filter(({ id }) => builds.includes(id))
    .flatMap((build) => changesOf(build).filter((change) => change.className === className))
    .flatMap(({ names }) => names.filter((change) => change.name === name && change.scope === now.scope));
  const habit = habitOf(
    now,
    definition.entry.source.inferred.some((member) => member.name === name) && definition.api.language === 'scala',
  );
  if (!habit || changes.filter((change) => habit.shownBy.test(howItChanged(change))).length < OFTEN) return [];
  const finding = `${capitalised(mention(className, name))} ${habit.finding}. It changed in ${count(builds.length, 'build')}, at a cost of ${count(sources, 'compilation')}.`;
  return [{ kind: habit.kind, finding, cure: habit.cure, sources, subject: { className, name, path } }];
}

function habitOf(name: NameHash, isInferred: boolean) {
  if (hasMark(name, 'constant')) {
    return {
      kind: 'constant',
      shownBy: /value|type/,
      finding: 'is a constant, so its value is copied into every source that uses it',
      cure: 'Unless an annotation or a case label needs it, return the value from a method: a new value then compiles one source.',
    } as const;
  }
  if (hasMark(name, 'inline')) {
    return {
      kind: 'inline-body',
      shownBy: /body/,
      finding: 'is inline, so its body is copied into every source that uses it',
      cure: 'Move the part that keeps changing into an ordinary method, and call that from the inline one.',
    } as const;
  }
  if (!isInferred) return undefined;
  return {
    kind: 'inferred-type',
    shownBy: /type/,
    finding: 'has no declared type, so its signature follows its body',
    cure: 'Declare its type, and changes to its body stop there.',
  } as const;
}

function adviceOnSetup(builds: BuildReport[]): Advice[] {
  const changes = builds.flatMap((build) => {
    const reasons = causesOf(build).compilations.flatMap(({ reasons }) =>
      reasons.filter((reason) => reason.kind === 'setup-changed'),
    );
    return (reasons[0]?.changes ?? []).map((change) => ({ ...change, sources: reasons.length }));
  });
  return [...groupBy(changes, ({ what }) => what).values()].flatMap((group): Advice[] => {
    const [latest] = group;
    const returns = group.filter((change) =>
      group.some(({ before, after }) => before === change.after && after === change.before),
    );
    if (!latest || returns.length <= OFTEN) return [];
    const sources = sum(returns.map((change) => change.sources));
    const finding = `The set-up went back and forth in ${count(returns.length, 'build')}, at a cost of ${count(sources, 'compilation')}. Last, ${describeSetupChange(latest)}.`;
    return [{ kind: 'setup', finding, cure: 'Give the editor and the terminal the same JDK and options.', sources }];
  });
}

function adviceOnOutput(builds: BuildReport[]): Advice[] {
  const costs = builds
    .map(
      (build) =>
        causesOf(build).compilations.filter(({ reasons }) => reasons.some(({ kind }) => kind === 'product-changed'))
          .length,
    )
    .filter((cost) => cost > 0);
  if (costs.length < OFTEN) return [];
  const finding = `Something else deleted or altered class files before ${count(costs.length, 'build')}, at a cost of ${count(sum(costs), 'compilation')}.`;
  return [
    {
      kind: 'output',
      finding,
      cure: `Give each module an ${code('output')} that no other tool writes to.`,
      sources: sum(costs),
    },
  ];
}

function adviceOnStrategy(builds: BuildReport[]): Advice[] {
  const strategy = builds[0]?.strategy;
  if (strategy !== 'class-level' && strategy !== 'name-hashing') return [];
  const surplus = builds
    .filter((build) => build.strategy === strategy)
    .map((build) => tallyOf(build).compiled - (estimateOf(build, 'precise') ?? Infinity));
  const sources = sum(surplus.filter((amount) => amount > 0));
  if (sources === 0) return [];
  const finding = `The ${code(strategy)} strategy compiled about ${figure(sources)} more than ${code('precise')} would have.`;
  return [{ kind: 'strategy', finding, cure: `Use the default strategy, ${code('precise')}.`, sources }];
}
