import * as vscode from 'vscode';
import { SpelterError } from '../model/errors';
import { inert } from './messages';
import { UNTRUSTED, type OpenProject } from './open-project';
import { Row } from './project-tree';
import type { Projects } from './projects';

/**
 * The project that a command is meant for: the one that was clicked, the only one, the one being edited, or else the
 * user's choice. Nothing if they decline.
 */
export async function chooseProject(projects: Projects, clicked: unknown): Promise<OpenProject | undefined> {
  if (!vscode.workspace.isTrusted) {
    void vscode.window.showWarningMessage(UNTRUSTED, 'Manage Workspace Trust').then((chosen) => {
      if (chosen) void vscode.commands.executeCommand('workbench.trust.manage');
    });
    return undefined;
  }
  if (clicked instanceof Row) return clicked.project;
  const all = await projects.found();
  if (all.length === 0) {
    throw new SpelterError(
      'Spelter finds no Scala or Java project here. Open a folder that has a spelter.json, a build file or a src folder.',
    );
  }
  const evident = all.length === 1 ? all[0] : projects.containing(fileOf(clicked));
  if (evident) return evident;
  const items = all.map((project) => ({ label: inert(project.name), description: inert(project.root), project }));
  return (await vscode.window.showQuickPick(items, { placeHolder: 'Which project?' }))?.project;
}

export async function chooseModule(
  project: OpenProject,
  clicked: unknown,
  question = 'Build which module?',
): Promise<string | undefined> {
  if (clicked instanceof Row && clicked.module !== undefined) return clicked.module;
  project.forgetStructure();
  const items = project.structure().then(({ modules }) =>
    modules.map(({ name, dependsOn }) => ({
      name,
      label: inert(name),
      description: dependsOn.length > 0 ? inert(`depends on ${dependsOn.join(', ')}`) : undefined,
    })),
  );
  return (await vscode.window.showQuickPick(items, { placeHolder: question }))?.name;
}

/** The file that was clicked, or else the one being edited. */
export function fileOf(clicked: unknown): vscode.Uri | undefined {
  if (clicked instanceof vscode.Uri) return clicked;
  return (vscode.window.activeTextEditor ?? vscode.window.visibleTextEditors[0])?.document.uri;
}
