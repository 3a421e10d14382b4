import { SpelterError } from '../../model/errors';
import type { LoadedProject } from '../../project/load';
import { build, type BuildChoices, checkModuleNames } from '../building';
import type { Context } from '../context';
import type { Detail } from '../terminal/build-printer';
import { linesOf, styled } from '../terminal/output';
import { Watcher } from './watcher';

type Choices = Pick<BuildChoices, 'modules' | 'strategy' | 'rebuild' | 'pack'>;

/** Builds after each change, until Ctrl-C or `spelter stop`. Only a project that is wrong from the start ends it. */
export async function watchBuilds(context: Context, choices: Choices, detail: Detail): Promise<void> {
  const { signal, stopping } = context.services;
  const ended = AbortSignal.any(stopping ? [signal, stopping] : [signal]);
  let project = await context.project();
  checkModuleNames(project, choices.modules ?? []);
  let watcher = await Watcher.start(project);
  let { rebuild } = choices;
  /** Nothing while only a full scan can be trusted: at first, and after a build that did not pass. */
  let changedPaths: string[] | undefined;
  try {
    while (!ended.aborted) {
      let isSettled = false;
      try {
        // Any file may be a generator's input, and an import knows at a glance whether one has changed.
        const latest = changedPaths && project.origin.revision === undefined ? project : await context.project();
        if (!isSame(latest, project)) {
          changedPaths = undefined;
          await watcher.close();
          watcher = await Watcher.start(latest);
        }
        project = latest;
        const report = await build(context, { ...choices, project, rebuild, changedPaths, trigger: 'watch' }, detail);
        if (detail === 'silent') context.out.json(report);
        isSettled = report.ok;
        rebuild = false;
      } catch (error) {
        if (signal.aborted) break;
        if (!(error instanceof SpelterError)) throw error;
        if (detail === 'silent') context.out.json({ ok: false, error: error.message });
        context.err.lines(linesOf(`spelter: ${error.message}`));
      }
      if (detail !== 'silent' && !signal.aborted) {
        context.out.lines([styled('dim', 'Watching for changes. Ctrl-C ends it.'), '']);
      }
      const changes = await watcher.next(ended);
      changedPaths = isSettled ? changes : undefined;
    }
  } finally {
    await watcher.close();
  }
  context.outcome = { status: 0 };
}

function isSame(a: LoadedProject, b: LoadedProject): boolean {
  return JSON.stringify({ ...a, warnings: [] }) === JSON.stringify({ ...b, warnings: [] });
}
