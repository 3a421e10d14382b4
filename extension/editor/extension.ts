import * as vscode from 'vscode';
import { adviceActions } from './advice';
import { buildOnSave } from './build-on-save';
import { buildsView } from './builds-view';
import { Viewers } from './bytecode/viewers';
import { codeLenses } from './code-lens';
import { registerCommands } from './commands';
import { EngineClient } from './engine-client';
import { Explorers } from './explorers';
import { Jobs } from './jobs';
import { Log } from './log';
import { MODULES_VIEW } from './modules-view';
import { nextBuildStatus } from './next-build';
import { Problems } from './problems';
import { GuestExplorers } from './project-tools/guest-explorers';
import { projectTree } from './project-tree';
import { Projects } from './projects';
import { RemoteCacheAccess } from './remote-cache';
import { statusBar } from './status-bar';
import { taskProvider } from './tasks';
import { testingView } from './tests/testing-view';

let shutDown: (() => Promise<void>) | undefined;

/** Owns the life of every part. It only registers them: the thread, the JVM and the disk wait until they are needed. */
export function activate(context: vscode.ExtensionContext): void {
  const log = new Log();
  const engine = new EngineClient(context.asAbsolutePath('dist/engine-thread.js'));
  const remoteCache = new RemoteCacheAccess(context.secrets);
  const projects = new Projects(engine, log, remoteCache);
  const jobs = new Jobs(log);
  const explorers = new Explorers(context.extensionUri, projects);
  const guests = new GuestExplorers(context.extensionUri, projects, log);
  const viewers = new Viewers(context.extensionUri, engine, projects, log);

  const parts = vscode.Disposable.from(
    registerCommands({
      extensionId: context.extension.id,
      remoteCache,
      projects,
      jobs,
      explorers,
      guests,
      viewers,
      log,
    }),
    new Problems(projects),
    statusBar(projects),
    projectTree(projects, MODULES_VIEW),
    projectTree(projects, buildsView()),
    taskProvider(projects, jobs),
    codeLenses(projects),
    adviceActions(projects),
    nextBuildStatus(projects),
    buildOnSave(projects, jobs),
    testingView({ projects, jobs, log }),
    projects.onDidChange(({ aspect }) => {
      if (aspect === 'projects')
        void vscode.commands.executeCommand('setContext', 'spelter.projects', projects.all.length);
    }),
    explorers,
    guests,
    viewers,
    projects,
  );

  shutDown = async () => {
    jobs.cancel();
    parts.dispose();
    await engine.dispose();
    log.dispose();
  };
}

export async function deactivate(): Promise<void> {
  await shutDown?.();
}
