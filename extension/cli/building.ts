import type { BuildRequest } from '../engine/engine';
import { SpelterError } from '../model/errors';
import type { Project } from '../model/project';
import type { BuildReport } from '../model/report';
import type { ProjectAnalysis } from '../model/source';
import { Stopwatch } from '../model/stopwatch';
import { suggest } from '../project/suggest';
import type { Built } from '../project/tools/built-module';
import type { Context } from './context';
import { BuildPrinter, type Detail } from './terminal/build-printer';

export type BuildChoices = Pick<BuildRequest, 'project'> & Partial<BuildRequest>;

/** Builds, tells of it, and sets the exit status. */
export async function build(context: Context, choices: BuildChoices, detail: Detail): Promise<BuildReport> {
  const printer = new BuildPrinter(context, detail);
  const engine = await context.engine();
  const report = await engine.build(requestOf(context, choices, printer));
  context.stopwatch = new Stopwatch();
  printer.finish(report);
  context.outcome = { status: statusOf(report) };
  return report;
}

export function requestOf(context: Context, choices: BuildChoices, printer: BuildPrinter): BuildRequest {
  const { project, modules = [] } = choices;
  checkModuleNames(project, modules);
  return {
    env: context.call.env,
    trigger: 'terminal',
    signal: context.signal,
    stopwatch: context.stopwatch,
    onEvent: printer.onEvent,
    ...choices,
    modules: modules.length > 0 ? modules : undefined,
  };
}

export function statusOf({ outcome }: BuildReport): number {
  return { succeeded: 0, failed: 1, cancelled: 2 }[outcome];
}

export function checkModuleNames(project: Project, names: string[]): void {
  const known = project.modules.map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new SpelterError(`There is no module "${unknown}". ${suggest(unknown, known)}`);
}

/** The project as it was last built. One that never was is built first, as is any if `fresh`. */
export async function analysisOf(context: Context, { fresh = false } = {}): Promise<ProjectAnalysis> {
  const project = await context.project();
  const engine = await context.engine();
  const saved = fresh ? undefined : await engine.analysis(project);
  if (saved?.modules.some(({ sources }) => sources.size > 0)) return saved;
  const report = await build(context, { project }, 'prelude');
  if (!report.ok) throw new BuildFailed(report);
  return engine.analysis(project);
}

/** Builds as a first step towards using the modules. The caller decides what a failure means. */
export async function buildForUse(
  context: Context,
  project: Project,
  modules?: string[],
  detail: Detail = 'prelude',
): Promise<Built> {
  return builtFrom(context, project, await build(context, { project, modules }, detail));
}

export async function builtFrom(context: Context, project: Project, report: BuildReport): Promise<Built> {
  const analysis = await (await context.engine()).analysis(project);
  return { project, report, analysis, env: context.call.env, resolve: (dependencies) => context.fetch(dependencies) };
}

/** The build that a command needed first did not pass, and has said why. */
export class BuildFailed extends Error {
  constructor(readonly report: BuildReport) {
    super('The build did not pass.');
  }
}
