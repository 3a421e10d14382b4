import * as vscode from 'vscode';
import { messageOf } from '../model/errors';
import { count } from '../model/wording';
import { pathInside } from './discovery';
import type { ModuleStructure } from './engine-protocol';
import type { OpenProject } from './open-project';
import { outcomeIcon, Row, type TreeSpec } from './project-tree';

export const MODULES_VIEW: TreeSpec = {
  id: 'spelter.modules',
  redrawOn: ['modules', 'history'],
  describe: async (project) => `from ${(await project.structure()).origin}`,
  async rowsOf(project) {
    try {
      return (await project.structure()).modules.map((module) => moduleRow(project, module));
    } catch (error) {
      const message = messageOf(error);
      const command = { title: 'Build', command: 'spelter.build', arguments: [project.uri] };
      const fields = { description: message, tooltip: message, iconPath: outcomeIcon('failed'), command };
      return [new Row(project, 'Cannot read the project', fields)];
    }
  },
};

function moduleRow(project: OpenProject, module: ModuleStructure): Row {
  const built = project.latest?.modules.find(({ name }) => name === module.name);
  const language = module.scala ? `Scala ${module.scala}` : 'Java';
  const known = built && built.outcome !== 'blocked';
  const facts = [known && count(built.sourceCount, 'source'), language].filter(Boolean).join(' · ');
  const state = built ? `Last build: ${built.outcome}, ${count(built.compiled, 'source')} compiled` : 'Not built yet';
  return new Row(project, module.name, {
    id: `${project.root}\0${module.name}`,
    module: module.name,
    contextValue: 'module',
    description: facts,
    tooltip: `${module.name} (${language})\n${state}`,
    accessibilityInformation: { label: `${module.name}, ${facts}. ${state}` },
    iconPath: built ? outcomeIcon(built.outcome) : new vscode.ThemeIcon('circle-large-outline'),
    children: [
      ...module.folders.map((folder) => folderRow(project, folder)),
      ...module.dependsOn.map(
        (name) => new Row(project, name, { description: 'upstream', iconPath: new vscode.ThemeIcon('arrow-up') }),
      ),
    ],
  });
}

function folderRow(project: OpenProject, folder: string): Row {
  return new Row(project, pathInside(project.root, folder) ?? folder, {
    iconPath: new vscode.ThemeIcon('symbol-folder'),
    command: { title: 'Reveal', command: 'revealInExplorer', arguments: [vscode.Uri.file(folder)] },
  });
}
