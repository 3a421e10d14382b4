import * as vscode from 'vscode';
import { differenceTexts, otherBuildOf } from '../model/difference-text';
import { messageOf } from '../model/errors';
import { count, stallText } from '../model/wording';
import { pathInside } from './discovery';
import type { BuildDigest, BuildOptions, CallOptions, Progress, Verdict } from './engine-protocol';
import type { Log } from './log';
import { diagnosticText, inert, progressText, verdictText } from './messages';
import type { OpenProject } from './open-project';

export type JobKind = 'build' | 'rebuild' | 'verify' | 'verify-against-tool' | 'clean';

export interface Job extends Omit<BuildOptions, 'rebuild'> {
  kind: JobKind;
  signal?: AbortSignal;
  /** Gets the lines that the log gets. */
  onLine?: (line: string) => void;
}

export type JobResult =
  { outcome: 'succeeded' | 'failed' | 'cancelled'; verdict?: Verdict } | { outcome: 'stopped'; error: unknown };

const ACTIVITIES = {
  build: 'building',
  rebuild: 'rebuilding',
  verify: 'verifying',
  'verify-against-tool': 'verifying',
  clean: 'cleaning',
};
/** A build that is over sooner would only make a notification flash. */
const PROGRESS_DELAY_MS = 700;

/** Runs builds and their kin, one at a time in each project, however they were asked for. */
export class Jobs {
  private readonly queues = new WeakMap<OpenProject, Promise<unknown>>();
  private readonly unfinished = new Map<AbortController, { project: OpenProject; job: Job; started: boolean }>();

  constructor(private readonly log: Log) {}

  /** Never rejects. */
  run(project: OpenProject, job: Job): Promise<JobResult> {
    const controller = new AbortController();
    const entry = { project, job, started: false };
    const askedAt = Date.now();
    job.signal?.addEventListener('abort', () => controller.abort());
    this.unfinished.set(controller, entry);
    const result = (this.queues.get(project) ?? Promise.resolve())
      .then(() => {
        entry.started = true;
        return this.attend(project, { ...job, askedAt, startedAt: Date.now() }, controller);
      })
      .finally(() => this.unfinished.delete(controller));
    this.queues.set(project, result);
    return result;
  }

  /** Whether a build of all modules is waiting its turn, and so will see whatever is saved now. */
  hasQueuedBuild(project: OpenProject): boolean {
    return [...this.unfinished.values()].some(
      (entry) => entry.project === project && !entry.started && entry.job.kind !== 'clean' && !entry.job.modules,
    );
  }

  cancel(project?: OpenProject): void {
    for (const [controller, entry] of this.unfinished) if (!project || entry.project === project) controller.abort();
  }

  private async attend(project: OpenProject, job: Job, controller: AbortController): Promise<JobResult> {
    const say = (line: string) => {
      this.log.channel.info(line);
      job.onLine?.(line);
    };
    const hideProgress = job.trigger === 'command' ? showProgress(project, controller) : undefined;
    project.setActivity(ACTIVITIES[job.kind]);
    say(`Spelter is ${ACTIVITIES[job.kind]} ${job.modules?.join(', ') ?? project.name}`);
    try {
      if (job.trigger === 'command') await saveDocumentsOf(project);
      return await perform(project, job, { signal: controller.signal, onProgress: follower(project, say) }, say);
    } catch (error) {
      if (controller.signal.aborted) {
        say('Build cancelled.');
        return { outcome: 'cancelled' };
      }
      project.setFailure(error);
      this.log.record(error);
      say(`Stopped: ${messageOf(error)}`);
      return { outcome: 'stopped', error };
    } finally {
      // The build has read the project anew, and so may know of modules that no watched file told of.
      project.forgetStructure();
      await project.refresh();
      hideProgress?.();
      project.setActivity(undefined);
    }
  }
}

async function perform(
  project: OpenProject,
  { kind, trigger, askedAt, startedAt, modules, strategy = project.settings.strategy }: Job,
  options: CallOptions,
  say: (line: string) => void,
): Promise<JobResult> {
  if (kind === 'clean') {
    await project.call('clean', {}, options);
    project.setLatest(undefined);
    say('Removed the outputs and the saved state.');
    return { outcome: 'succeeded' };
  }
  const request = { trigger, askedAt, startedAt, modules, strategy, rebuild: kind === 'rebuild' };
  const standing = project.problems;
  const verdict = kind.startsWith('verify')
    ? await project.call('verify', { ...request, againstTool: kind === 'verify-against-tool' }, options)
    : undefined;
  const build = verdict?.build ?? (await project.call('build', request, options));

  if (build.outcome === 'cancelled') project.setProblems(standing.diagnostics, standing.asOf);
  project.setLatest(build);
  linesOf(build).forEach(say);
  if (!verdict || build.outcome === 'cancelled') return { outcome: build.outcome };

  differenceTexts(verdict).forEach(say);
  say(`Verified: ${count(verdict.differences.length, 'difference')} from ${otherBuildOf(verdict)}.`);
  return { outcome: verdict.differences.length > 0 ? 'failed' : build.outcome, verdict };
}

function linesOf(build: BuildDigest): string[] {
  return [...build.account, ...build.diagnostics.map(diagnosticText), verdictText(build)];
}

/** Shows a build's events as they come. */
function follower(project: OpenProject, say: (line: string) => void): (progress: Progress) => void {
  const startedAt = Date.now();
  const warnings = project.problems.diagnostics.filter(({ severity }) => severity !== 'error');
  const errors = new Map<string, typeof warnings>();
  return (progress) => {
    const text = progressText(progress);
    if (text) project.setActivity(text);
    if (text && progress.kind !== 'wave') say(text);
    if (progress.kind === 'log') say(progress.text.trimEnd());
    if (progress.kind === 'stalled') say(stallText(progress));
    if (progress.kind === 'errors') {
      errors.set(
        progress.module,
        progress.diagnostics.filter(({ severity }) => severity === 'error'),
      );
      project.setProblems([...[...errors.values()].flat(), ...warnings], startedAt);
    }
  };
}

/** Gives the function that takes the notification away. */
function showProgress(project: OpenProject, controller: AbortController): () => void {
  let finish: (() => void) | undefined;
  const options = { location: vscode.ProgressLocation.Notification, title: 'Spelter', cancellable: true };
  const timer = setTimeout(() => {
    void vscode.window.withProgress(options, async (progress, token) => {
      const report = () => progress.report({ message: inert(project.activity ?? '') });
      const listeners = [project.onDidChange(report), token.onCancellationRequested(() => controller.abort())];
      report();
      await new Promise<void>((resolve) => (finish = resolve));
      for (const listener of listeners) listener.dispose();
    });
  }, PROGRESS_DELAY_MS);
  return () => {
    clearTimeout(timer);
    finish?.();
  };
}

/** Someone who asks for a build means what is on the screen. */
async function saveDocumentsOf(project: OpenProject): Promise<void> {
  const unsaved = vscode.workspace.textDocuments.filter(
    ({ isDirty, uri }) => isDirty && uri.scheme === 'file' && pathInside(project.root, uri.fsPath) !== undefined,
  );
  await Promise.all(unsaved.map((document) => Promise.resolve(document.save())));
}
