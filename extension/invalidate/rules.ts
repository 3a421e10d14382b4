import type { Strategy } from '../model/project';
import type { Invalidation } from '../model/reason';
import type { Change } from './class-change';
import type { Graph } from './graph';
import { callersOfRivalOverloads } from './rules/candidates';
import { usersOfChangedTypes } from './rules/changed-types';
import { everyReferrer, referrersBeyondNameHashing, referrersOfMacros } from './rules/coarse';
import { readersOfChangedInputs } from './rules/compile-time-inputs';
import { sourcesThatDefineTheSame } from './rules/defined-twice';
import { referrersOfChangedHeader } from './rules/headers';
import { usersOfImplicitSources } from './rules/implicit-sources';
import { findersOfChangedImplicits } from './rules/implicits';
import { sourcesInNewCycles } from './rules/inference-cycles';
import { usersOfLibrariesAbove } from './rules/library-chains';
import { linkersOfChangedMembers } from './rules/linkage';
import { neededSources, sourcesMissedByFailure, sourcesThatWereMissed } from './rules/needed-sources';
import { callersOfOwnMacros } from './rules/own-macros';
import { readersOfChangedDescriptor, usersOfChangedPackages } from './rules/packages';
import { matchersOfChangedCases } from './rules/patterns';
import * as processors from './rules/processor-inputs';
import { usersOfShadowedNames } from './rules/shadowing';
import { subclassesOfChangedClass } from './rules/subclasses';
import { nearestSuspects, staleSuspects } from './rules/suspects';
import { usersOfChangedNames } from './rules/used-names';
import type { Changes, ModuleFacts, Stages } from './stages';

type ChangeRule = (changes: Changes, graph: Graph) => Invalidation[];

/** What a rule finds at each stage at which it acts. A change rule needs only the graph, so it can also predict. */
type Rule = { [S in Exclude<keyof Stages, 'change'>]?: (event: Stages[S], module: ModuleFacts) => Invalidation[] } & {
  change?: ChangeRule;
  /** It holds under the `changed-only` strategy too. */
  isEssential?: true;
};

const forEachClass =
  (rule: (change: Change, graph: Graph) => Invalidation[]): ChangeRule =>
  ({ classes }, graph) =>
    classes.flatMap((change) => rule(change, graph));

/** Every rule. Within a stage, the most direct comes first. */
export const RULES = {
  headers: { change: forEachClass(referrersOfChangedHeader) },
  'used-names': { change: forEachClass(usersOfChangedNames) },
  subclasses: { change: forEachClass(subclassesOfChangedClass) },
  patterns: { change: forEachClass(matchersOfChangedCases) },
  implicits: { change: forEachClass(findersOfChangedImplicits) },
  shadowing: { change: usersOfShadowedNames },
  packages: { change: usersOfChangedPackages },
  'module-descriptor': { change: forEachClass(readersOfChangedDescriptor) },
  'changed-types': { change: usersOfChangedTypes },
  candidates: { change: forEachClass(callersOfRivalOverloads) },
  linkage: { change: forEachClass(linkersOfChangedMembers) },
  'library-chains': { start: usersOfLibrariesAbove },
  'compile-time-inputs': { input: readersOfChangedInputs },
  'defined-twice': { 'after-wave': sourcesThatDefineTheSame },
  'own-macros': { 'after-wave': callersOfOwnMacros },
  'inference-cycles': { 'after-wave': sourcesInNewCycles },
  'processor-inputs': {
    start: processors.inputsLeftByDeletion,
    'before-wave': processors.otherProcessorInputs,
    'after-wave': processors.inputsThatWereMissed,
    failure: processors.inputsMissedByFailure,
  },
  'generated-classes': { 'after-wave': processors.scalaUsersOfGeneratedClasses },
  'needed-sources': {
    'before-wave': neededSources,
    'after-wave': sourcesThatWereMissed,
    failure: sourcesMissedByFailure,
  },
  'implicit-sources': { 'before-wave': usersOfImplicitSources, isEssential: true },
  'macro-definitions': { 'after-wave': referrersOfMacros, isEssential: true },
  'second-opinion': { failure: staleSuspects, 'repeated-failure': nearestSuspects },
} satisfies Record<string, Rule>;

export type RuleName = keyof typeof RULES;
export const RULE_NAMES = Object.keys(RULES) as RuleName[];

/** The strategy decides which rules hold. Tests switch single rules off, to show that each is needed. */
export class RuleSet {
  constructor(
    readonly strategy: Strategy,
    private readonly off: readonly RuleName[] = [],
  ) {}

  at<S extends Exclude<keyof Stages, 'change'>>(stage: S, event: Stages[S], module: ModuleFacts): Invalidation[] {
    type Finder = (event: Stages[S], module: ModuleFacts) => Invalidation[];
    return firstReasons(this.rules().map((rule) => (rule[stage] as Finder | undefined)?.(event, module) ?? []));
  }

  onChange(changes: Changes, graph: Graph): Invalidation[] {
    if (changes.classes.length + changes.packages.length === 0) return [];
    const rules = [...this.rules().flatMap((rule) => rule.change ?? []), ...coarseRules(this.strategy)];
    return firstReasons(rules.map((rule) => rule(changes, graph).sort(linesFirst)));
  }

  private rules(): Rule[] {
    return RULE_NAMES.filter((name) => !this.off.includes(name))
      .map((name): Rule => RULES[name])
      .filter(({ isEssential }) => isEssential ?? this.strategy !== 'changed-only');
  }
}

/** What a strategy adds to the precise rules. */
export function coarseRules(strategy: Strategy): ChangeRule[] {
  if (strategy === 'name-hashing') return [forEachClass(referrersBeyondNameHashing)];
  return strategy === 'class-level' ? [forEachClass(everyReferrer)] : [];
}

/** A source gets the reasons of the first rule that finds it: the later rules would say the same less plainly. */
function firstReasons(byRule: Invalidation[][]): Invalidation[] {
  const found = new Set<string>();
  return byRule.flatMap((invalidations) => {
    const fresh = invalidations.filter(({ source }) => !found.has(source));
    for (const { source } of fresh) found.add(source);
    return fresh;
  });
}

/** A reason that can point at a line tells more than one that can't. */
function linesFirst(a: Invalidation, b: Invalidation): number {
  const lacksLine = ({ reason }: Invalidation) => Number(!('line' in reason && reason.line));
  return lacksLine(a) - lacksLine(b);
}
