import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { encodeSnapshot } from '../../insight/snapshot';
import { SpelterError } from '../../model/errors';
import type { Environment, Project } from '../../model/project';
import type { BuildReport, Difference } from '../../model/report';
import { Stopwatch } from '../../model/stopwatch';
import { CONFIG_FILE } from '../../project/config-file';
import { loadProject } from '../../project/load';
import { contains } from '../../project/paths';
import { gitOf } from '../../store/git';
import { summaryOf } from '../../store/history';
import { recordsOf } from '../../store/records';
import type { Context } from '../context';
import { type Commit, commitsOf, CURE } from './commits';

export interface Step extends Commit {
  /** Absent if the commit could not be built at all. Then `problem` says why. */
  report?: BuildReport;
  problem?: string;
  /** From a clean build, when that was asked for. */
  differences?: Difference[];
}

export interface Replay {
  steps: Step[];
  /** For the explorer. Absent if no commit could be built. */
  snapshot?: string;
}

/** Builds each commit of a range in a scratch clone. Unlike a linked worktree, that leaves no trace in the repository. */
export async function replay(
  context: Context,
  range: string,
  { verify, onStep }: { verify: boolean; onStep: (step: Step) => void },
): Promise<Replay> {
  const { root, signal, progress } = context;
  const git = gitOf(context.call.env, CURE, signal);
  const commits = await commitsOf(git, root, range);
  const [top = '', prefix = ''] = (await git(root, 'rev-parse', '--show-toplevel', '--show-prefix'))
    .toString()
    .split('\n');
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'spelter-replay-')));
  try {
    const clone = path.join(scratch, path.basename(top));
    const folder = path.resolve(clone, prefix);
    await git(scratch, 'clone', '--quiet', '--shared', '--no-checkout', '--', top, clone);
    // The cost of a change is what it compiles, which results from another cache would hide.
    const env = { ...context.call.env, SPELTER_BUILD_CACHE: `${clone}.cache`, SPELTER_REMOTE_CACHE: undefined };
    const steps: Step[] = [];
    let last: Project | undefined;
    for (const [index, commit] of commits.entries()) {
      progress.show(`Commit ${index + 1} of ${commits.length}: ${commit.subject}`);
      await git(clone, 'checkout', '--quiet', '--force', '--detach', commit.hash);
      const isDescribed = (await git(clone, 'ls-files', '--', `:(literal)${prefix}${CONFIG_FILE}`)).length > 0;
      if (!isDescribed) lendConfiguration(root, folder);
      const step: Step = { ...commit };
      context.stopwatch = new Stopwatch();
      try {
        last = confinedTo(clone, await loadProject(folder, { ...context.loadOptions, env, onImported: undefined }));
        Object.assign(step, await buildOnce(context, last, env, verify));
      } catch (error) {
        if (!(error instanceof SpelterError)) throw error;
        step.problem = error.message;
      }
      signal.throwIfAborted();
      steps.push(step);
      onStep(step);
    }
    return { steps, snapshot: last && (await snapshotOf(context, last, steps)) };
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** A project's history is mostly older than its spelter.json. */
function lendConfiguration(root: string, folder: string): void {
  const file = path.join(root, CONFIG_FILE);
  if (fs.existsSync(file) && fs.existsSync(folder)) fs.copyFileSync(file, path.join(folder, CONFIG_FILE));
}

/** An output outside the repository is the one that the user's own builds write. */
function confinedTo(clone: string, project: Project): Project {
  const modules = project.modules.map(({ output, ...module }) =>
    output !== undefined && contains(clone, output) ? { ...module, output } : module,
  );
  return { ...project, modules };
}

async function buildOnce(
  context: Context,
  project: Project,
  env: Environment,
  verify: boolean,
): Promise<Partial<Step>> {
  const engine = await context.engine();
  const request = { project, env, trigger: 'terminal' as const, signal: context.signal, stopwatch: context.stopwatch };
  if (!verify) return { report: await engine.build(request) };
  const { build, differences } = await engine.verify(request);
  return { report: build, differences };
}

/** From the reports in hand, since the history on disk keeps only the latest. */
async function snapshotOf(context: Context, project: Project, steps: Step[]): Promise<string> {
  const engine = await context.engine();
  const reports = steps.flatMap(({ report }) => (report && report.id > 0 ? report : [])).reverse();
  const records = {
    ...recordsOf(project.root, () => engine.analysis(project), context.call.env),
    builds: () => reports.map(summaryOf),
    build: (id: number) => reports.find((report) => report.id === id),
  };
  return encodeSnapshot(records, project.root);
}
