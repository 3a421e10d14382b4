import { afterAll, expect, test } from 'vitest';
import { Engine } from '../../extension/engine/engine';
import { RULE_NAMES, type RuleName } from '../../extension/invalidate/rules';
import { play, scenarioText, WORKER_FOLDER } from '../scenarios/runner';

/** The rules that no scenario can show to be needed, and the test of each. */
const TESTED_ELSEWHERE = {
  // It needs Scala libraries as jars.
  'library-chains': 'test/integration/engine/library-chains.test.ts',
  // It needs sources that are on the source path and not selected, as an imported project has.
  'implicit-sources': 'test/integration/engine/compiler-calls.test.ts',
  // It only adds work, which a setting asks for.
  'macro-definitions': 'test/scenarios/cases/rules/settings-recompile-on-macro-def.scenario',
} satisfies Partial<Record<RuleName, string>>;

/** For each other rule, a scenario that gives a wrong result without it. That each passes with it is the scenarios' test. */
const WITNESSES: Record<Exclude<RuleName, keyof typeof TESTED_ELSEWHERE>, string> = {
  headers: 'java/final-class-breaks-cast',
  'used-names': 'java/field-stops-being-constant',
  subclasses: 'java/abstract-method-reaches-through-modules',
  patterns: 'java/enum-grows-under-switch-expression',
  implicits: 'rules/scala2-implicit-reaches-by-self-type-and-package-parent',
  shadowing: 'java/package-class-hides-java-lang',
  packages: 'java/star-imported-package-vanishes',
  'module-descriptor': 'java/module-info-drops-requires',
  'changed-types': 'rules/java-type-argument-of-parent-loses-supertype',
  candidates: 'rules/scala2-rival-overload-comes-to-fit-lambda',
  linkage: 'rules/scala2-private-overload-renumbers-extension-methods',
  'compile-time-inputs': 'scala2/macro-helper-changes',
  'defined-twice': 'java/duplicate-class-in-new-file',
  'inference-cycles': 'rules/scala2-inferred-types-come-to-form-a-cycle',
  'processor-inputs': 'rules/processor-index-follows-its-inputs',
  'generated-classes': 'rules/scala2-comes-to-use-class-that-a-processor-generates',
  'needed-sources': 'java/processor-reads-source-annotation-of-field-type',
  'own-macros': 'rules/scala2-macro-called-in-its-own-module',
  'second-opinion': 'scala2/stale-middle-file-after-class-becomes-trait',
};

// One engine, and so one warm JVM, serves every case: it reads this list at each build.
const rulesOff: RuleName[] = [];
const engine = new Engine({ workerFolder: WORKER_FOLDER, rulesOff });
afterAll(() => engine.dispose());

test.for(RULE_NAMES.filter((rule) => !(rule in TESTED_ELSEWHERE)))(
  'switching off the rule %s is caught',
  async (rule) => {
    rulesOff.splice(0, Infinity, rule);
    // A step that checks the result, and not one that checks how it came about.
    const wrongResult = /^line \d+, "(builds|fails|verifies|prints|warns|never-warns|has|lacks)\b/;
    const results = scenarioText(WITNESSES[rule]).replace(/^> (because|blames|cites|compiled-only)\b.*\n/gm, '');
    await expect(play(results, engine)).rejects.toThrow(wrongResult);
  },
);
