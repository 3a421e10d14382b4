import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { BuildReport } from '../../model/report';
import { Stopwatch } from '../../model/stopwatch';
import type { LoadedProject } from '../../project/load';
import { build, type BuildChoices, checkModuleNames } from '../building';
import type { Context } from '../context';
import { explain } from '../explain';
import type { Detail } from '../terminal/build-printer';
import { linesOf, styled } from '../terminal/output';
import { Watcher } from './watcher';

type Choices = Pick<BuildChoices, 'modules' | 'strategy' | 'rebuild' | 'compactJars'>;

/** It takes the place of printing the report as JSON. */
type AfterBuild = (project: LoadedProject, report: BuildReport) => Promise<void>;

/** Builds after each change, until Ctrl-C or `spelter stop`. Only a project that is wrong from the start ends it. */
export async function watchBuilds(
  context: Context,
  choices: Choices,
  detail: Detail,
  after?: AfterBuild,
): Promise<void> {
  const { signal, stopping } = context.services;
  const ended = AbortSignal.any(stopping ? [signal, stopping] : [signal]);
  const load = () => context.project({ modules: choices.modules ?? [] });
  let project = await load();
  checkModuleNames(project, choices.modules ?? []);
  let watcher = new Watcher(project);
  let { rebuild } = choices;
  /** Nothing while only a full scan can be trusted: at first, and after a build that did not pass. */
  let changedPaths: string[] | undefined;
  const watchAnew = () => {
    changedPaths = undefined;
    watcher.close();
    watcher = new Watcher(project);
  };
  try {
    while (!ended.aborted) {
      let succeeded = false;
      try {
        if (watcher.isOutdated) watchAnew();
        // A new file can make it another project, as a first Scala source, a jar or a generator's input does.
        const [before, latest] = [project, await load()];
        project = latest;
        if (!isSame(latest, before)) watchAnew();
        const report = await build(context, { ...choices, project, rebuild, changedPaths, trigger: 'watch' }, detail);
        watcher.alsoPoll(furtherInputsIn(report, project));
        succeeded = report.ok;
        rebuild = false;
        if (after) await after(project, report);
        else if (detail === 'silent') context.out.json(report);
      } catch (error) {
        if (signal.aborted) break;
        const message = explain(error);
        if (detail === 'silent') context.out.json({ ok: false, error: message });
        context.err.lines(linesOf(`spelter: ${message}`));
      }
      if (detail !== 'silent' && !signal.aborted) {
        context.out.lines([styled('dim', 'Watching for changes. Ctrl-C ends it.'), '']);
      }
      const changes = await watcher.next(ended);
      context.stopwatch = new Stopwatch();
      changedPaths = succeeded ? changes : undefined;
    }
  } finally {
    watcher.close();
  }
  context.outcome = { status: 0 };
}

/** The libraries, and what compile-time code has read. */
function furtherInputsIn({ modules }: BuildReport, { root }: LoadedProject): string[] {
  const outputs = new Set(modules.map(({ output }) => output));
  const entries = new Set<string>();
  for (const { classpath, readFiles = [] } of modules) {
    for (const list of [classpath, readFiles]) for (const entry of list) if (!outputs.has(entry)) entries.add(entry);
  }
  return [...entries].map((entry) => path.resolve(root, entry));
}

function isSame(a: LoadedProject, b: LoadedProject): boolean {
  return isDeepStrictEqual({ ...a, warnings: [] }, { ...b, warnings: [] });
}
