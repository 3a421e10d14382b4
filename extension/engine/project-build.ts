import os from 'node:os';
import type { Diagnostic } from '../model/diagnostic';
import { closure } from '../model/collections';
import { SpelterError } from '../model/errors';
import type { Module, Project } from '../model/project';
import type { BuildReport, Trigger } from '../model/report';
import { displayPath } from '../store/layout';
import type { BuildContext } from './context';
import { buildModule } from './module-build';
import { ModuleRecord } from './module-record';
import { standingDiagnostics } from './standing-diagnostics';

/** The compilers share one heap. */
const MAX_PARALLEL_MODULES = Math.min(4, os.availableParallelism());
const UNSOUND = 'The changed-only strategy compiles only edited sources, so the result may differ from a clean build.';

/** The named modules and all that they depend on, in build order. */
export function modulesToBuild(project: Project, names: string[] | undefined): Module[] {
  if (!names || names.length === 0) return project.modules;
  const named = (name: string) => {
    const module = project.modules.find((each) => each.name === name);
    if (module) return module;
    throw new SpelterError(
      `There is no module "${name}". The modules are: ${project.modules.map((each) => each.name).join(', ')}.`,
    );
  };
  const wanted = closure(names.map(named), ({ dependsOn }) => dependsOn.map(named));
  return project.modules.filter((module) => wanted.has(module));
}

/** Builds each module once those upstream have succeeded, independent ones side by side. The report has no id yet. */
export async function buildProject(modules: Module[], trigger: Trigger, context: BuildContext): Promise<BuildReport> {
  const { project, workspace, rules, launch } = context;
  const startedAt = new Date().toISOString();
  const start = performance.now();
  const records = new Map(
    modules.map((module) => [
      module,
      new ModuleRecord(module.name, displayPath(project.root, workspace.outputOf(module)), rules.strategy, start),
    ]),
  );
  const said = new Map<Module, Diagnostic[]>();
  const succeeded = new Set<string>();
  const waiting = new Map(records);
  const running = new Set<Promise<unknown>>();
  const faults: unknown[] = [];
  const run = async (module: Module, record: ModuleRecord) => {
    try {
      said.set(module, await buildModule(module, record, context));
      if (record.report.outcome === 'succeeded') succeeded.add(module.name);
    } catch (error) {
      if (launch.signal?.aborted) record.finish('cancelled');
      else faults.push(error);
    }
  };
  for (;;) {
    for (const [module, record] of waiting) {
      if (running.size >= MAX_PARALLEL_MODULES || faults.length > 0 || launch.signal?.aborted) break;
      if (!module.dependsOn.every((name) => succeeded.has(name))) continue;
      waiting.delete(module);
      const task: Promise<unknown> = run(module, record).finally(() => running.delete(task));
      running.add(task);
    }
    if (running.size === 0) break;
    await Promise.race(running);
  }
  if (faults.length > 0) throw faults[0];

  const ok = succeeded.size === modules.length;
  const notices = [...project.warnings, ...(rules.strategy === 'changed-only' ? [UNSOUND] : [])];
  return {
    id: 0,
    startedAt,
    ms: Math.round(performance.now() - start),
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
