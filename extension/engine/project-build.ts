import type { Diagnostic } from '../model/diagnostic';
import { closure } from '../model/collections';
import { SpelterError } from '../model/errors';
import type { Module, Project } from '../model/project';
import type { BuildReport, Trigger } from '../model/report';
import type { Stopwatch } from '../model/stopwatch';
import type { BuildContext } from './context';
import { checkOutputAhead } from './last-result';
import { buildModule } from './module-build';
import { ModuleRecord } from './module-record';
import { type Job, runInOrder } from './schedule';
import { standingDiagnostics } from './standing-diagnostics';
import { moduleNamed, upstreamOf } from './workspace';

/** A module's report and its analysis each list every module on its classpath, so a chain costs its length squared. */
const MAX_UPSTREAM_IN_ALL = 1_000_000;
const UNSOUND = 'The changed-only strategy compiles only edited sources, so the result may differ from a clean build.';

/** The named modules and all that they depend on, in build order. */
export function modulesToBuild(project: Project, names: string[] | undefined): Module[] {
  if (!names || names.length === 0) return project.modules;
  const named = (name: string) => {
    const module = moduleNamed(name, project);
    if (module) return module;
    throw new SpelterError(
      `There is no module "${name}". The modules are: ${project.modules.map((each) => each.name).join(', ')}.`,
    );
  };
  const wanted = closure(names.map(named), ({ dependsOn }) => dependsOn.map(named));
  return project.modules.filter((module) => wanted.has(module));
}

/** Refuses a build that would run out of memory before its end. */
export function checkSize(modules: Module[], project: Project): void {
  let total = 0;
  for (const module of modules) {
    total += upstreamOf(module, project).length;
    if (total <= MAX_UPSTREAM_IN_ALL) continue;
    throw new SpelterError(
      `The classpaths of these ${modules.length} modules together name modules more than ` +
        `${MAX_UPSTREAM_IN_ALL.toLocaleString('en-US')} times, which is the limit. ` +
        'Set "transitive": false where a module needs only those that it lists, or merge some modules.',
    );
  }
}

export function timesOf({ startedAt, ms, waits }: Stopwatch): Pick<BuildReport, 'startedAt' | 'ms' | 'waits'> {
  return { startedAt, ms: Math.round(ms), waits };
}

/** Builds each module once those upstream have succeeded, independent ones side by side. The report has no id yet. */
export async function buildProject(modules: Module[], trigger: Trigger, context: BuildContext): Promise<BuildReport> {
  const { project, workspace, rules, launch, stopwatch } = context;
  const records = new Map(
    modules.map((module) => [
      module,
      new ModuleRecord(module, workspace.displayPathOf(workspace.outputOf(module)), rules.strategy, stopwatch),
    ]),
  );
  const said = new Map<Module, Diagnostic[]>();
  const faults: unknown[] = [];
  const jobs = [...records].map(([module, record]): Job => ({
    module,
    isUrgent: workspace.scanOf(module).hasReportedChanges,
    prepare: () => checkOutputAhead(module, context),
    async run() {
      try {
        said.set(module, await buildModule(module, record, context));
        return record.report.outcome === 'succeeded';
      } catch (error) {
        if (launch.signal?.aborted) record.finish('cancelled');
        else faults.push(error);
        return false;
      }
    },
  }));
  const succeeded = await runInOrder(jobs, () => faults.length > 0 || (launch.signal?.aborted ?? false));
  if (faults.length > 0) throw faults[0];

  const ok = succeeded === modules.length;
  const notices = [...project.warnings, ...(rules.strategy === 'changed-only' ? [UNSOUND] : [])];
  return {
    id: 0,
    ...timesOf(stopwatch),
    trigger,
    strategy: rules.strategy,
    ok,
    outcome: ok ? 'succeeded' : launch.signal?.aborted ? 'cancelled' : 'failed',
    modules: [...records.values()].map(({ report }) => report),
    diagnostics: [
      ...notices.map((message): Diagnostic => ({ severity: 'warning', path: '', line: 0, message })),
      ...project.modules.flatMap((module) => said.get(module) ?? standingDiagnostics(workspace.filesOf(module).state)),
    ],
  };
}
