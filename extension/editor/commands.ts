import * as vscode from 'vscode';
import { otherBuildOf } from '../model/difference-text';
import { SpelterError } from '../model/errors';
import { count } from '../model/wording';
import { chooseModule, chooseProject, fileOf } from './choose';
import { pathInside } from './discovery';
import type { Focus } from './explorer/protocol';
import type { JobKind, JobResult } from './jobs';
import { showEstimate } from './next-build';
import type { OpenProject } from './open-project';
import { createConfiguration, importFromTool } from './project-tools/describe-commands';
import { openConsole, runMainClass, writeDocs } from './project-tools/use-commands';
import type { Services } from './services';
import { toggleSetting } from './settings';

/** `clicked` is a file or a row of the side bar when the command comes from a menu. */
type Command = (services: Services, clicked?: unknown, focus?: Focus) => unknown;

/** Every command. Their titles and menus are in package.json. */
const COMMANDS: Record<string, Command> = {
  'spelter.build': inProject((services, project) => run(services, project, 'build')),
  'spelter.buildModule': inProject(async (services, project, clicked) => {
    const module = await chooseModule(project, clicked);
    if (module !== undefined) await run(services, project, 'build', [module]);
  }),
  'spelter.rebuild': inProject((services, project) => run(services, project, 'rebuild')),
  'spelter.clean': inProject((services, project) => run(services, project, 'clean')),
  'spelter.verify': inProject((services, project) => verify(services, project, 'verify')),
  'spelter.verifyAgainstTool': inProject((services, project) => verify(services, project, 'verify-against-tool')),
  'spelter.cancel': ({ jobs }) => jobs.cancel(),
  // Menus pass second arguments of their own, such as the selected rows.
  'spelter.openExplorer': inProject(({ explorers }, project, _, focus) =>
    explorers.show(project, Array.isArray(focus) ? undefined : focus),
  ),
  'spelter.why': inProject(why),
  'spelter.estimate': inProject((_, project) => showEstimate(project)),
  'spelter.exportReport': inProject(({ explorers }, project) => explorers.exportReport(project)),
  'spelter.run': inProject(runMainClass),
  'spelter.console': inProject(openConsole),
  'spelter.doc': inProject(writeDocs),
  'spelter.import': inProject(importFromTool),
  'spelter.init': inProject(createConfiguration),
  'spelter.zinc': inProject(({ guests }, project) => guests.showZinc(project)),
  'spelter.compareZinc': inProject(({ guests }, project) => guests.compareZinc(project)),
  'spelter.openReplay': inProject(({ guests }, project) => guests.showReplay(project)),
  'spelter.showBytecode': ({ viewers }) => viewers.showBytecode(),
  'spelter.compareApi': ({ viewers }, clicked, selected) => viewers.compare(clicked, selected),
  'spelter.setCacheCredentials': inProject(({ remoteCache }, { settings }) => remoteCache.askFor(settings.env)),
  'spelter.showLog': ({ log }) => log.channel.show(),
  'spelter.toggleBuildOnSave': () => toggle('buildOnSave', 'Build on save'),
  'spelter.toggleCodeLens': () => toggle('codeLens', 'CodeLens'),
  'spelter.openWalkthrough': ({ extensionId }) =>
    vscode.commands.executeCommand('workbench.action.openWalkthrough', `${extensionId}#start`),
};

export function registerCommands(services: Services): vscode.Disposable {
  const registered = Object.entries(COMMANDS).map(([id, command]) =>
    vscode.commands.registerCommand(id, async (clicked?: unknown, focus?: Focus) => {
      try {
        await command(services, clicked, focus);
      } catch (error) {
        services.log.record(error);
        void services.log.tell(error);
      }
    }),
  );
  return vscode.Disposable.from(...registered);
}

function inProject(
  act: (services: Services, project: OpenProject, clicked: unknown, focus?: Focus) => unknown,
): Command {
  return async (services, clicked, focus) => {
    const project = await chooseProject(services.projects, clicked);
    if (project) await act(services, project, clicked, focus);
  };
}

async function run(
  { jobs, log }: Services,
  project: OpenProject,
  kind: JobKind,
  modules?: string[],
): Promise<JobResult> {
  const result = await jobs.run(project, { kind, modules, trigger: 'command' });
  if (result.outcome === 'stopped') void log.tell(result.error);
  if (result.outcome === 'failed' && !result.verdict?.differences.length) {
    await vscode.commands.executeCommand('workbench.panel.markers.view.focus', { preserveFocus: true });
  }
  return result;
}

async function verify(services: Services, project: OpenProject, kind: JobKind): Promise<void> {
  const result = await run(services, project, kind);
  if (result.outcome === 'stopped' || !result.verdict) return;
  const { differences, against } = result.verdict;
  const other = otherBuildOf(result.verdict);
  if (differences.length === 0) {
    const what = against
      ? count(against.compared, 'class or resource', 'classes and resources')
      : 'outputs and warnings';
    const same = result.outcome === 'succeeded' ? `gives the same ${what}` : 'fails too';
    return void vscode.window.showInformationMessage(`Verified: ${other} ${same}.`);
  }
  const message = `Found ${count(differences.length, 'difference')} from ${other}.`;
  const actions = ['Show Differences', ...(against ? [] : ['Rebuild'])];
  void vscode.window.showWarningMessage(message, ...actions).then(async (chosen) => {
    if (chosen === 'Show Differences') services.log.channel.show();
    if (chosen === 'Rebuild') await run(services, project, 'rebuild');
  });
}

async function why({ explorers }: Services, project: OpenProject, clicked: unknown): Promise<void> {
  const file = fileOf(clicked);
  if (file?.scheme !== 'file' || !/\.(java|scala)$/.test(file.path)) {
    throw new SpelterError('Open a Scala or Java source, then ask again why it was compiled.');
  }
  await explorers.show(project, { source: pathInside(project.root, file.fsPath) ?? file.fsPath });
}

async function toggle(key: 'buildOnSave' | 'codeLens', label: string): Promise<void> {
  const on = await toggleSetting(key, fileOf(undefined) ?? vscode.workspace.workspaceFolders?.[0]?.uri);
  vscode.window.setStatusBarMessage(`${label} is ${on ? 'on' : 'off'}`, 3000);
}
