import * as vscode from 'vscode';
import { SpelterError } from '../../model/errors';
import type { Launch } from '../../project/tools/launch';
import { chooseModule } from '../choose';
import { inert } from '../messages';
import type { OpenProject } from '../open-project';
import type { Services } from '../services';
import { withProgress } from './progress';
import { wordsOf } from './words';

/** What was typed for each main class in this window. */
const lastArguments = new Map<string, string>();

export async function runMainClass(services: Services, project: OpenProject): Promise<void> {
  // A module that the program doesn't need may be broken, so a failed build is no reason to stop yet.
  const outcome = await build(services, project);
  if (outcome !== 'succeeded' && outcome !== 'failed') return;
  const all = await project.call('mainClasses', {});
  if (all.length === 0) {
    const cause = outcome === 'failed' ? 'the build failed. Mend its errors first' : 'no class has a main method';
    throw new SpelterError(`There is nothing to run, as ${cause}.`);
  }
  const items = all.map((main) => ({ main, label: inert(main.name), description: inert(main.module) }));
  const { main } =
    (items.length === 1 ? items[0] : await vscode.window.showQuickPick(items, { placeHolder: 'Run which class?' })) ??
    {};
  if (!main) return;
  const prompt = inert(`Arguments for ${main.name}. Quotes hold words together.`);
  const typed = await vscode.window.showInputBox({ prompt, value: lastArguments.get(main.name) });
  if (typed === undefined) return;
  lastArguments.set(main.name, typed);
  await inTerminal(
    project,
    main.name,
    await project.call('runLaunch', { main, args: wordsOf(typed), strategy: project.settings.strategy }),
  );
}

export async function openConsole(services: Services, project: OpenProject, clicked: unknown): Promise<void> {
  const module = await builtModule(services, project, clicked, 'Open a console on which module?');
  if (module === undefined) return;
  const launch = await withProgress('Opening the console', (options) =>
    project.call('consoleLaunch', { module, strategy: project.settings.strategy }, options),
  );
  if (launch) await inTerminal(project, `${module} console`, launch);
}

export async function writeDocs(services: Services, project: OpenProject, clicked: unknown): Promise<void> {
  const module = await builtModule(services, project, clicked, 'Document which module?');
  if (module === undefined) return;
  const docs = await withProgress(`Documenting ${module}`, (options) =>
    project.call('doc', { module, strategy: project.settings.strategy }, options),
  );
  if (!docs) return;
  if (docs.output.trim() !== '') services.log.channel.info(docs.output.trimEnd());
  if (!docs.ok) {
    services.log.channel.show(true);
    throw new SpelterError(`The documentation of ${module} could not be written. The log has the tool's messages.`);
  }
  void vscode.window
    .showInformationMessage(inert(`Wrote ${vscode.workspace.asRelativePath(docs.index)}.`), 'Open')
    .then((chosen) => {
      if (chosen) void vscode.env.openExternal(vscode.Uri.file(docs.index));
    });
}

async function builtModule(
  services: Services,
  project: OpenProject,
  clicked: unknown,
  question: string,
): Promise<string | undefined> {
  const module = await chooseModule(project, clicked, question);
  return module !== undefined && (await build(services, project, [module])) === 'succeeded' ? module : undefined;
}

async function build({ jobs, log }: Services, project: OpenProject, modules?: string[]): Promise<string> {
  const result = await jobs.run(project, { kind: 'build', modules, trigger: 'command' });
  if (result.outcome === 'stopped') void log.tell(result.error);
  if (result.outcome === 'failed') await vscode.commands.executeCommand('workbench.panel.markers.view.open');
  return result.outcome;
}

/** As a task, whose terminal takes input, involves no shell, and stays open when the program ends. */
async function inTerminal(project: OpenProject, name: string, { command, args, cwd }: Launch): Promise<void> {
  const scope = vscode.workspace.getWorkspaceFolder(project.uri) ?? vscode.TaskScope.Workspace;
  const task = new vscode.Task(
    { type: 'process' },
    scope,
    name,
    'Spelter',
    new vscode.ProcessExecution(command, args, { cwd }),
    [],
  );
  task.presentationOptions = { focus: true, echo: false, clear: true, panel: vscode.TaskPanelKind.Dedicated };
  await vscode.tasks.executeTask(task);
}
