import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import * as vscode from 'vscode';
import { STRATEGIES } from '../model/project';
import { pathInside } from './discovery';
import type { Job, JobKind, JobResult, Jobs } from './jobs';
import type { OpenProject } from './open-project';
import type { Projects } from './projects';

type TaskKind = Exclude<JobKind, 'verify-against-tool'>;

const TYPE = 'spelter';
const KINDS: Record<TaskKind, { group?: vscode.TaskGroup; detail: string }> = {
  build: { group: vscode.TaskGroup.Build, detail: 'Compiles what has changed, and what that affects' },
  rebuild: { group: vscode.TaskGroup.Rebuild, detail: 'Compiles every source' },
  verify: { detail: 'Compares the outputs with those of a clean build' },
  clean: { group: vscode.TaskGroup.Clean, detail: 'Removes the outputs and the saved state' },
};
/** As the command line's. */
const EXIT_STATUS: Record<JobResult['outcome'], number> = { succeeded: 0, failed: 1, cancelled: 2, stopped: 2 };

export function taskProvider(projects: Projects, jobs: Jobs): vscode.Disposable {
  function taskOf(definition: vscode.TaskDefinition, project: OpenProject, name: string): vscode.Task | undefined {
    const job = jobOf(definition);
    const folder = vscode.workspace.getWorkspaceFolder(project.uri);
    if (!job || !folder) return undefined;
    const terminal = () => Promise.resolve(terminalOf((io) => jobs.run(project, { ...job, ...io })));
    // No problem matcher: the Problems panel gets the diagnostics whole, as from any build.
    const task = new vscode.Task(definition, folder, name, TYPE, new vscode.CustomExecution(terminal), []);
    return Object.assign(task, KINDS[job.kind as TaskKind]);
  }

  function tasksOf(project: OpenProject): vscode.Task[] {
    const nested = pathInside(vscode.workspace.getWorkspaceFolder(project.uri)?.uri.fsPath ?? '', project.root);
    return Object.keys(KINDS).flatMap((command) => {
      const definition = { type: TYPE, command, ...(nested && { project: nested }) };
      return taskOf(definition, project, nested ? `${command} ${nested}` : command) ?? [];
    });
  }

  return vscode.tasks.registerTaskProvider(TYPE, {
    provideTasks: async () => (await projects.found()).flatMap(tasksOf),
    async resolveTask({ definition, scope, name }) {
      const folder = typeof scope === 'object' ? scope : vscode.workspace.workspaceFolders?.[0];
      const nested: unknown = definition.project;
      const root = folder && path.resolve(folder.uri.fsPath, typeof nested === 'string' ? nested : '');
      const project = (await projects.found()).find((candidate) => candidate.root === root);
      return project && taskOf(definition, project, name);
    },
  });
}

/** A definition comes from tasks.json, where anything can be written. */
function jobOf({ command, modules, strategy }: Record<string, unknown>): Job | undefined {
  if (typeof command !== 'string' || !Object.hasOwn(KINDS, command)) return undefined;
  return {
    kind: command as TaskKind,
    trigger: 'task',
    modules: Array.isArray(modules) && modules.length > 0 ? modules.map(String) : undefined,
    strategy: STRATEGIES.find((known) => known === strategy),
  };
}

function terminalOf(run: (io: Pick<Job, 'signal' | 'onLine'>) => Promise<JobResult>): vscode.Pseudoterminal {
  const written = new vscode.EventEmitter<string>();
  const closed = new vscode.EventEmitter<number>();
  const controller = new AbortController();
  const onLine = (line: string) => written.fire(`${stripVTControlCharacters(line).replace(/\r?\n/g, '\r\n')}\r\n`);
  return {
    onDidWrite: written.event,
    onDidClose: closed.event,
    open: () =>
      void run({ signal: controller.signal, onLine }).then(({ outcome }) => closed.fire(EXIT_STATUS[outcome])),
    close: () => controller.abort(),
    handleInput: (keys) => keys.includes('\x03') && controller.abort(),
  };
}
