import { afterAll, expect, test } from 'vitest';
import { Engine } from '../../extension/engine/engine';
import { RULE_NAMES, type RuleName } from '../../extension/invalidate/rules';
import { play, scenarioText, WORKER_FOLDER } from '../scenarios/runner';

/** For each rule, a scenario that gives a wrong result without it. That each passes with it is the scenarios' test. */
const WITNESSES: Record<RuleName, string> = {
  headers: 'java/final-class-breaks-cast',
  'used-names': 'java/field-stops-being-constant',
  subclasses: 'java/abstract-method-reaches-through-modules',
  patterns: 'java/enum-grows-under-switch-expression',
  implicits: 'rules/scala2-implicit-reaches-by-self-type-and-package-parent',
  shadowing: 'java/package-class-hides-java-lang',
  packages: 'java/star-imported-package-vanishes',
  'module-descriptor': 'java/module-info-drops-requires',
  'changed-types': 'rules/java-type-argument-of-parent-loses-supertype',
  candidates: 'rules/scala2-rival-conversion-gains-the-member',
  refinements: 'rules/scala3-member-stops-fitting-a-structural-type',
  linkage: 'rules/scala2-private-overload-renumbers-extension-methods',
  reach: 'scala2/macro-helper-changes',
  'defined-twice': 'java/duplicate-class-in-new-file',
  'inference-cycles': 'rules/scala2-inferred-types-come-to-form-a-cycle',
  'processor-inputs': 'rules/processor-index-follows-its-inputs',
  'own-macros': 'rules/scala2-macro-called-in-its-own-module',
  'second-opinion': 'scala2/stale-middle-file-after-class-becomes-trait',
};

// One engine, and so one warm JVM, serves every case: it reads this list at each build.
const rulesOff: RuleName[] = [];
const engine = new Engine({ workerFolder: WORKER_FOLDER, rulesOff });
afterAll(() => engine.dispose());

test.for(RULE_NAMES)('switching off the rule %s is caught', async (rule) => {
  rulesOff.splice(0, Infinity, rule);
  // A step that checks the result, and not one that checks how it came about.
  const wrongResult = /^line \d+, "(builds|fails|verifies|prints|warns|never-warns|has|lacks)\b/;
  const results = scenarioText(WITNESSES[rule]).replace(/^> (because|compiled-only)\b.*\n/gm, '');
  await expect(play(results, engine)).rejects.toThrow(wrongResult);
});
