import fs from 'node:fs';
import path from 'node:path';
import { plainCoordinates } from '../compilers/coordinates';
import { findJdk } from '../compilers/jdk';
import { Resolver } from '../compilers/resolver';
import { USUAL_PACE } from '../compilers/succession';
import { Workers } from '../compilers/workers';
import { RuleSet, type RuleName } from '../invalidate/rules';
import { getOrCreate } from '../model/collections';
import { JarReplaced } from '../model/errors';
import type { Environment, Project, Strategy } from '../model/project';
import type { BuildEvent, BuildReport, Trigger, VerifyReport } from '../model/report';
import type { ProjectAnalysis } from '../model/source';
import { Stopwatch, waitingFor } from '../model/stopwatch';
import type { Trial } from '../model/trial';
import { newestBuild, recordBuild, summaryOf } from '../store/history';
import { STATE_FOLDER, stateFolder } from '../store/layout';
import { withLock } from '../store/lock';
import { namedRoots, withNames } from '../store/named-roots';
import { Caches } from './caches';
import { cleanProject } from './clean';
import type { BuildContext } from './context';
import { distrust } from './distrust';
import { explained } from './faults';
import { takeBackFormerOutputs } from './former-outputs';
import { Libraries } from './libraries';
import { exportModule, importModules } from './module-export';
import { checkOutputs } from './output-checks';
import { buildProject, checkSize, modulesToBuild, timesOf } from './project-build';
import { warmUp, warmUpJavac } from './warm-up';
import { searchPathsOf } from './search-paths';
import { withdraw } from './snapshots';
import { runTrial, type TrialRequest } from './trial';
import { compareWithCleanBuild } from './verify';
import { upstreamOf, Workspace } from './workspace';

export interface EngineOptions {
  /** Holds `spelter-worker.jar` and its libraries. */
  workerFolder: string;
  /** For a process that may live for hours: its compilers move to a JVM that optimises them. */
  isLongLived?: boolean;
  /** For tests that show each rule to be needed. */
  rulesOff?: RuleName[];
}

export interface BuildRequest {
  project: Project;
  env: Environment;
  trigger: Trigger;
  /** These and what they depend on. By default, all. */
  modules?: string[];
  strategy?: Strategy;
  /** Compiles everything, and takes nothing from a cache. */
  rebuild?: boolean;
  /** Leaves each jar output as a clean build would, for publishing. */
  compactJars?: boolean;
  /** From a file watcher: the absolute paths of all that changed since the last build. It spares a full scan. */
  changedPaths?: string[];
  /** If the user has been waiting since before this request. */
  stopwatch?: Stopwatch;
  signal?: AbortSignal;
  onEvent?: (event: BuildEvent) => void;
}

/** A project gives its memory back once this many others have been built since. */
const KEPT_WORKSPACES = 8;
const MAX_TRIES = 3;

/** Builds any number of projects, with warm compilers. A problem other than one in the code is a `SpelterError`. */
export class Engine {
  private readonly workers: Workers;
  private readonly resolver: Resolver;
  private readonly libraries: Libraries;
  private readonly caches = new Caches();
  private readonly workspaces = new Map<string, Workspace>();

  constructor(readonly options: EngineOptions) {
    this.workers = new Workers(options.workerFolder, options.isLongLived ? USUAL_PACE : undefined);
    this.resolver = new Resolver(this.workers);
    this.libraries = new Libraries(() => void this.workers.stop());
  }

  /** A build that is cancelled resolves too. */
  build(request: BuildRequest): Promise<BuildReport> {
    return this.building(request, (report) => report);
  }

  /** Builds, then builds again from scratch on the side, and compares the two. */
  verify(request: BuildRequest): Promise<VerifyReport> {
    const { project, env, signal } = request;
    return this.building(request, async (report, context) => {
      const verified = await compareWithCleanBuild(report, modulesToBuild(project, request.modules), context);
      const wrong = project.modules.filter(({ name }) => verified.differences.some(({ module }) => module === name));
      if (wrong.length === 0 || !context.cache) return verified;
      const cache = this.caches.for(env, project.root, signal);
      for (const files of wrong.map((module) => context.workspace.filesOf(module))) {
        distrust(files, 'verify');
        withdraw(files.state, cache);
      }
      await cache.finish();
      return verified;
    });
  }

  clean(project: Project): Promise<void> {
    return this.locked(project, (workspace) => cleanProject(project, workspace));
  }

  /** A module's analysis and products as its last build left them, as the bytes of one file. */
  exportModule(project: Project, name: string): Promise<Buffer> {
    return this.locked(project, (workspace) => exportModule(project, workspace, name));
  }

  /** Puts exported modules in place of those of their names, and leaves the others alone. Gives the names. */
  importModules(project: Project, files: { name: string; bytes: Buffer }[]): Promise<string[]> {
    return this.locked(project, (workspace) => importModules(project, workspace, files));
  }

  /** What the last builds left. It waits for a build of this engine, and starts no JVM. */
  analysis(project: Project): Promise<ProjectAnalysis> {
    const workspace = this.workspaceOf(project);
    return workspace.enqueue(() => ({
      modules: project.modules.flatMap((module) => {
        const { graph, summary } = workspace.filesOf(module).state;
        if (!summary) return [];
        graph.upstream = upstreamOf(module, project).map(({ name }) => name);
        return [graph];
      }),
    }));
  }

  /** What other texts would change, beside the edits on disk since the last build. No build waits for it. */
  async trial(request: TrialRequest & Pick<BuildRequest, 'project' | 'env' | 'signal'>): Promise<Trial> {
    const workspace = this.workspaceOf(request.project);
    const modules = await workspace.enqueue(() =>
      request.project.modules.map((module) => [module, workspace.filesOf(module)] as const),
    );
    const built = new Map(modules.filter(([, { state }]) => state.summary));
    return explained(runTrial(built, request, this.contextOf({ ...request, trigger: 'command' }, workspace, [])));
  }

  /**
   * What each of these modules is compiled against, its own output first. Once it has been built, that needs no JVM.
   */
  async classpaths(project: Project, names: string[], env: Environment): Promise<Map<string, string[]>> {
    const workspace = this.workspaceOf(project);
    const context = this.contextOf({ project, env, trigger: 'command' }, workspace, []);
    const classpaths = new Map<string, string[]>();
    for (const module of project.modules.filter(({ name }) => names.includes(name))) {
      classpaths.set(module.name, [workspace.outputOf(module), ...(await searchPathsOf(module, context)).classes]);
    }
    return classpaths;
  }

  /** Reads the saved state and warms the compilers ahead of a build. Whatever goes wrong, that build will report. */
  warmUp(project: Project, env: Environment): void {
    void this.analysis(project)
      .then((analysis) =>
        warmUp(project, analysis, {
          workers: this.workers,
          resolver: this.resolver,
          launch: { jdk: findJdk(env), env },
        }),
      )
      .catch(() => undefined);
  }

  /** Starts the compilers' JVM while a build tool is still telling what the project is. */
  warmUpJavac(root: string, env: Environment): void {
    const { workers } = this;
    void Promise.resolve()
      .then(() => warmUpJavac(workers, { jdk: findJdk(env), env, workingFolder: root }))
      .catch(() => undefined);
  }

  resolve(request: {
    dependencies: string[];
    scala?: string;
    env: Environment;
    onEvent?: (event: BuildEvent) => void;
  }): Promise<string[]> {
    const { dependencies, scala, env, onEvent } = request;
    const coordinates = dependencies.map((dependency) => plainCoordinates(dependency, scala));
    return Promise.resolve().then(() => this.resolver.jars(coordinates, { jdk: findJdk(env), env, onEvent }));
  }

  async dispose(): Promise<void> {
    await this.workers.close();
  }

  private locked<T>(project: Project, work: (workspace: Workspace) => T | Promise<T>): Promise<T> {
    const workspace = this.workspaceOf(project);
    return explained(workspace.enqueue(() => withLock(stateFolder(project.root), {}, async () => work(workspace))));
  }

  private building<T>(
    request: BuildRequest,
    then: (report: BuildReport, context: BuildContext) => T | Promise<T>,
  ): Promise<T> {
    const workspace = this.workspaceOf(request.project);
    const { stopwatch = new Stopwatch() } = request;
    const queuedMs = stopwatch.ms;
    const work = async () => {
      stopwatch.note({ name: 'lock', cause: 'Spelter was still at work on an earlier request', startMs: queuedMs });
      // When the state is deleted in mid-build, as by `git clean`, nothing that the build found or left can be trusted.
      for (
        let attempt = { ...request, stopwatch, project: workspace.interned(request.project) }, tries = 1;
        ;
        tries++
      ) {
        let wasDisturbed = false as boolean;
        const result = this.buildOnce(attempt, workspace, then, () => (wasDisturbed = true));
        const failure = await result.then(
          () => undefined,
          (error: unknown) => error,
        );
        const isVoid = wasDisturbed || failure instanceof JarReplaced;
        if (!isVoid || tries === MAX_TRIES || !fs.existsSync(request.project.root)) return result;
        attempt = { ...attempt, ...(wasDisturbed && { rebuild: true }), changedPaths: undefined };
      }
    };
    return explained(workspace.enqueue(work));
  }

  private async buildOnce<T>(
    request: BuildRequest,
    workspace: Workspace,
    then: (report: BuildReport, context: BuildContext) => T | Promise<T>,
    onLockLost: () => void,
  ): Promise<T> {
    const { project, signal, trigger } = request;
    const startMs = request.stopwatch?.ms ?? 0;
    for (const module of project.modules) workspace.scanOf(module).expect(request.changedPaths);
    const modules = modulesToBuild(project, request.modules);
    checkSize(modules, project);
    const log: string[] = [];
    const context = this.contextOf(request, workspace, log);
    const { stopwatch } = context;
    const build = async () => {
      const located = workspace.locateAll(project);
      checkOutputs(project, workspace, located);
      takeBackFormerOutputs(located, workspace);
      stopwatch.note({ name: 'prepare', startMs });
      const finish = () => waitingFor(stopwatch, { name: 'cache' }, () => context.cache?.finish());
      const report = { ...(await buildProject(modules, trigger, context).finally(finish)), ...timesOf(stopwatch) };
      report.diagnostics.unshift(...(context.cache?.warnings ?? []));
      if (log.length > 0) saveLog(log, request);
      return then(isNews(report, project) ? recordBuild(project.root, report) : report, context);
    };
    const onWait = () => context.emit({ kind: 'waiting-for-lock' });
    const locked = (isHeld: () => boolean) => build().finally(() => isHeld() || onLockLost());
    return withLock(stateFolder(project.root), { signal, onWait, stopwatch }, locked).catch(async (error: unknown) => {
      // Cancelled while it waited for the lock, the build starts no module and so needs none.
      if (signal?.aborted && error instanceof Error && error.name === 'AbortError')
        return then(await buildProject(modules, trigger, context), context);
      throw error;
    });
  }

  private contextOf(request: BuildRequest, workspace: Workspace, log: string[]): BuildContext {
    const { project, env, signal, rebuild = false, compactJars = false, stopwatch = new Stopwatch() } = request;
    const { workers, resolver, libraries } = this;
    const rules = new RuleSet(request.strategy ?? project.settings.strategy, this.options.rulesOff);
    const emit = (event: BuildEvent) => {
      if (event.kind === 'log') log.push(event.text);
      request.onEvent?.(event);
    };
    const sound = rules.strategy !== 'changed-only' && !this.options.rulesOff?.length;
    const cache = sound ? this.caches.for(env, project.root, signal) : undefined;
    return {
      project,
      workspace,
      workers,
      resolver,
      libraries,
      rules,
      cache,
      rebuild,
      compactJars,
      emit,
      stopwatch,
      launch: { jdk: findJdk(env), env, signal, stopwatch, onEvent: emit, workingFolder: project.root },
    };
  }

  private workspaceOf({ root }: Project): Workspace {
    const workspace = getOrCreate(this.workspaces, root, () => new Workspace(root, path.join(root, STATE_FOLDER)));
    this.workspaces.delete(root);
    this.workspaces.set(root, workspace);
    const [oldest] = this.workspaces.keys();
    if (oldest !== undefined && this.workspaces.size > KEPT_WORKSPACES) this.workspaces.delete(oldest);
    return workspace;
  }
}

function saveLog(lines: string[], { project: { root }, env }: BuildRequest): void {
  const text = withNames(namedRoots(root, env))(lines.join('\n'));
  fs.writeFileSync(path.join(root, STATE_FOLDER, 'last.log'), `${text}\n`);
}

/** The history keeps a build that did work, and one that ends otherwise than the last, as when an error is undone. */
function isNews(report: BuildReport, { root }: Project): boolean {
  if (
    report.modules.some(
      ({ waves, restored, deleted, changes }) => waves.length + restored.length + deleted.length + changes.length > 0,
    )
  ) {
    return true;
  }
  const [last, now] = [newestBuild(root), summaryOf(report)];
  return (
    last !== undefined && (last.outcome !== now.outcome || last.errors !== now.errors || last.warnings !== now.warnings)
  );
}
