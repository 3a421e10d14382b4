import type { Strategy } from '../model/project';
import type { Invalidation } from '../model/reason';
import type { Change } from './class-change';
import type { Graph } from './graph';
import { usersOfChangedTypes } from './rules/changed-types';
import { everyReferrer, referrersBeyondNameHashing } from './rules/coarse';
import { usersOfDroppedCandidates } from './rules/candidates';
import { referrersOfChangedHeader } from './rules/headers';
import { heirsOfChangedClass } from './rules/heirs';
import { findersOfChangedImplicits } from './rules/implicits';
import { linkersOfChangedMembers } from './rules/linkage';
import { readersOfChangedDescriptor, usersOfChangedPackages, type PackageChange } from './rules/packages';
import { matchersOfChangedCases } from './rules/patterns';
import { passersOfChangedMembers } from './rules/refinements';
import { usersOfShadowedNames } from './rules/shadowing';
import { usersOfChangedNames } from './rules/used-names';

export interface Changes {
  classes: Change[];
  packages: PackageChange[];
}

type Rule = (changes: Changes, graph: Graph) => Invalidation[];

const forEachClass =
  (rule: (change: Change, graph: Graph) => Invalidation[]): Rule =>
  ({ classes }, graph) =>
    classes.flatMap((change) => rule(change, graph));

/** The rules that act on changed name hashes, the most direct first. */
const CHANGE_RULES = {
  headers: forEachClass(referrersOfChangedHeader),
  'used-names': forEachClass(usersOfChangedNames),
  heirs: forEachClass(heirsOfChangedClass),
  patterns: forEachClass(matchersOfChangedCases),
  implicits: forEachClass(findersOfChangedImplicits),
  shadowing: ({ classes }, graph) => usersOfShadowedNames(classes, graph),
  packages: ({ packages }, graph) => usersOfChangedPackages(packages, graph),
  'module-descriptor': forEachClass(readersOfChangedDescriptor),
  'changed-types': forEachClass(usersOfChangedTypes),
  candidates: forEachClass(usersOfDroppedCandidates),
  refinements: forEachClass(passersOfChangedMembers),
  linkage: forEachClass(linkersOfChangedMembers),
} satisfies Record<string, Rule>;

/** These need more than name hashes, so the loop calls them at their moments. */
const OTHER_RULES = [
  'reach',
  'defined-twice',
  'inference-cycles',
  'processor-inputs',
  'own-macros',
  'second-opinion',
] as const;

export type RuleName = keyof typeof CHANGE_RULES | (typeof OTHER_RULES)[number];
export const RULE_NAMES = [...Object.keys(CHANGE_RULES), ...OTHER_RULES] as RuleName[];

/** The strategy decides which rules hold. Tests switch single rules off, to show that each is needed. */
export class RuleSet {
  constructor(
    readonly strategy: Strategy,
    private readonly off: readonly RuleName[] = [],
  ) {}

  has(rule: RuleName): boolean {
    return this.strategy !== 'changed-only' && !this.off.includes(rule);
  }

  /** A source gets the reasons of the first rule that finds it: the later rules would say the same less plainly. */
  apply(changes: Changes, graph: Graph): Invalidation[] {
    if (changes.classes.length + changes.packages.length === 0) return [];
    const rules: Rule[] = Object.entries(CHANGE_RULES).flatMap(([name, rule]) =>
      this.has(name as RuleName) ? [rule] : [],
    );
    const found = new Set<string>();
    return [...rules, ...coarseRules(this.strategy)].flatMap((rule) => {
      const fresh = rule(changes, graph).filter(({ source }) => !found.has(source));
      for (const { source } of fresh) found.add(source);
      return fresh;
    });
  }
}

/** What a strategy adds to the precise rules. */
export function coarseRules(strategy: Strategy): Rule[] {
  if (strategy === 'name-hashing') return [forEachClass(referrersBeyondNameHashing)];
  return strategy === 'class-level' ? [forEachClass(everyReferrer)] : [];
}
