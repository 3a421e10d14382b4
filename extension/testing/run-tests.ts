// From a finished build to the verdict of each suite.
import { SpelterError } from '../model/errors';
import type { Module, Project } from '../model/project';
import type { SuiteReason, SuiteReport, TestReport } from '../model/tests';
import { suggest } from '../project/suggest';
import { type Built, modulesToRun } from '../project/tools/built-module';
import { holds, type Present, reasonsToRun, urgencyOf } from './choice';
import { findSuites, sourcesOfClasses } from './discovery';
import { Inputs, type Observation } from './inputs';
import { type Limits, TestJvm } from './jvm';
import type { Found } from './protocol';
import { lastSuitesOf, recordOf, type SuiteRecord, withoutDetails } from './records';
import { resultsOf } from './results';
import { type Setup, setupOf } from './setup';

export interface TestRequest extends Limits {
  /** A suite matches by its name, or the end of it, with `*` for any text. None for all suites. */
  patterns: string[];
  /** Whether those run too that nothing can have changed for. */
  all: boolean;
  /** How many suites may run at once. */
  jobs: number;
  /** The folder of Spelter's jars for a JVM of tests. */
  toolJars: string;
  onStart?: (suite: Pick<SuiteReport, 'name' | 'module' | 'path'>) => void;
  onEnd?: (suite: SuiteReport) => void;
}

interface Suite extends Found {
  path: string;
  setup: Setup;
  present: Present;
  /** The source of each class of its module. */
  own: Map<string, string>;
}

interface Planned extends Suite {
  record?: SuiteRecord;
  reasons: SuiteReason[];
}

export const DEFAULT_TIMEOUT_SECONDS = 600;
const KEPT_PASSES = 4;

/** The modules of tests, and what they need in order to run. */
export function modulesToTest(project: Project): string[] {
  const names = testModulesOf(project).flatMap(({ name }) => modulesToRun(project, name));
  if (names.length > 0) return [...new Set(names)];
  throw new SpelterError('The project has no module of tests. In spelter.json, mark one with "test": true.');
}

export async function runTests(built: Built, request: TestRequest): Promise<TestReport> {
  const { report: build, project } = built;
  if (!build.ok) return { ok: false, build, suites: [], ms: 0 };
  const startedAt = Date.now();
  const planned = matching(await suitesOf(built, request), request.patterns).map((suite): Planned => {
    const record = recordOf(project.root, suite.setup.module.name, suite.name).read();
    const reasons = reasonsToRun(record, suite.present);
    return { ...suite, record, reasons: reasons.length === 0 && request.all ? [{ kind: 'asked' }] : reasons };
  });
  const urgency = ({ reasons, path, record }: Planned) => urgencyOf(reasons, path, record);
  const chosen = planned.filter(({ reasons }) => reasons.length > 0).sort((a, b) => urgency(a) - urgency(b));
  const spared = planned.filter(({ reasons }) => reasons.length === 0).map(sparedReportOf);
  const suites = [...(await runAll(project.root, chosen, request)), ...spared];
  const last = lastSuitesOf(project.root);
  const isUnmatched = (other: SuiteReport) =>
    !suites.some(({ name, module }) => name === other.name && module === other.module);
  const others = request.patterns.length > 0 ? (last.read() ?? []).filter(isUnmatched) : [];
  last.write([...suites.map(withoutDetails), ...others]);
  return { ok: suites.every(({ outcome }) => outcome !== 'failed'), build, suites, ms: Date.now() - startedAt };
}

function testModulesOf({ modules }: Project): Module[] {
  return modules.filter(({ test }) => test);
}

async function suitesOf(built: Built, request: TestRequest): Promise<Suite[]> {
  const { project, analysis } = built;
  const sources = sourcesOfClasses(analysis.modules);
  const suites: Suite[] = [];
  for (const module of testModulesOf(project)) {
    const own = sourcesOfClasses(analysis.modules.filter(({ name }) => name === module.name));
    if (own.size === 0) continue;
    const setup = await setupOf(built, module, request.toolJars);
    const present = { setup: setup.key, inputs: new Inputs(project.root, setup), sources };
    for (const found of await findSuites(project.root, setup, [...own.keys()], present.inputs, request)) {
      suites.push({ ...found, path: own.get(found.name) ?? own.get(`${found.name}$`) ?? '', setup, present, own });
    }
  }
  return suites;
}

function matching(suites: Suite[], patterns: string[]): Suite[] {
  const matches = patterns.map((pattern) => {
    const parts = pattern
      .split('*')
      .map((part) => part.replace(/[^\p{L}\p{N}_]/gu, (sign) => `\\u{${sign.codePointAt(0)?.toString(16) ?? ''}}`));
    const expression = new RegExp(`(^|\\.)${parts.join('.*')}$`, 'u');
    const found = suites.filter(({ name }) => expression.test(name));
    if (found.length > 0) return found;
    const names = suites.map(({ name }) => (pattern.includes('.') ? name : name.slice(name.lastIndexOf('.') + 1)));
    throw new SpelterError(`No suite matches "${pattern}". ${suggest(pattern, names)}`);
  });
  return patterns.length === 0 ? suites : [...new Set(matches.flat())];
}

/** While suites run, the JVM of the next one starts. */
async function runAll(root: string, chosen: Planned[], request: TestRequest): Promise<SuiteReport[]> {
  const reports: SuiteReport[] = [];
  let next = 0;
  let spare: TestJvm | undefined;
  const work = async () => {
    for (let suite; (suite = chosen[next]) && !request.signal?.aborted;) {
      const jvm = spare ?? new TestJvm(suite.setup);
      const following = chosen[++next];
      spare = following && new TestJvm(following.setup);
      reports.push(await run(root, suite, jvm, request));
    }
  };
  const ended = await Promise.allSettled(Array.from({ length: Math.min(request.jobs, chosen.length) }, work));
  await spare?.close();
  for (const each of ended) if (each.status === 'rejected') throw each.reason;
  request.signal?.throwIfAborted();
  return reports;
}

async function run(root: string, suite: Planned, jvm: TestJvm, request: TestRequest): Promise<SuiteReport> {
  const { name, path, framework, setup, present, record, reasons } = suite;
  const module = setup.module.name;
  request.onStart?.({ name, module, path });
  const performed = await jvm.perform({ ...setup.settings, suite: name, framework }, request);
  const { events, startedAt, ms, output } = performed;
  const tests = resultsOf(name, performed, suite.own);
  const hasFailedLast = tests.some(({ outcome }) => outcome === 'failed');
  const accesses = events.flatMap((event) => (event.kind === 'ended' ? event.accesses : []));
  const seen = present.inputs.observe(accesses, startedAt, 'content');
  // One that holds now is either replaced, or has just been shown wrong.
  const others = (record?.passes ?? []).filter((pass) => pass.unobserved.length === 0 && !holds(pass, present));
  const passes = hasFailedLast ? others : [{ ...seen, setup: setup.key, ms }, ...others].slice(0, KEPT_PASSES);
  recordOf(root, module, name).write({ hasFailedLast, passes });
  const outcome = hasFailedLast ? 'failed' : 'passed';
  const report: SuiteReport = {
    name,
    module,
    path,
    outcome,
    reasons,
    tests,
    ms,
    used: usedIn(seen),
    ...(output && { output }),
  };
  request.onEnd?.(report);
  return report;
}

function sparedReportOf({ name, path, setup, present, record }: Planned): SuiteReport {
  const pass = record?.passes.find((each) => holds(each, present));
  const [ms, used] = pass ? [pass.ms, usedIn(pass)] : [0, 0];
  return { name, module: setup.module.name, path, outcome: 'spared', reasons: [], tests: [], ms, used };
}

function usedIn({ inputs }: Observation): number {
  return inputs.filter(([aspect]) => aspect === 'content').length;
}
