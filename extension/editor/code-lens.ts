import * as vscode from 'vscode';
import { roughly } from '../model/time-text';
import { count, partOf } from '../model/wording';
import { pathInside } from './discovery';
import type { MemberCost } from './engine-protocol';
import { inert } from './messages';
import type { OpenProject } from './open-project';
import type { Projects } from './projects';

/** Above each member that other sources depend on: what a change to its signature would compile. */
export function codeLenses(projects: Projects): vscode.Disposable {
  const changed = new vscode.EventEmitter<void>();
  const provider: vscode.CodeLensProvider = {
    onDidChangeCodeLenses: changed.event,
    async provideCodeLenses(document) {
      const project = projects.containing(document.uri);
      const source = project && pathInside(project.root, document.uri.fsPath);
      if (!source || !project.settings.codeLens || !project.latest) return [];
      // A project that can't be read says so when it is built.
      const costs = await project.call('costs', { source, text: document.getText() }).catch(() => []);
      return costs.map((cost) => lensOf(cost, project));
    },
  };
  return vscode.Disposable.from(
    changed,
    vscode.languages.registerCodeLensProvider({ scheme: 'file', pattern: '**/*.{java,scala}' }, provider),
    projects.onDidChange(({ aspect }) => aspect === 'history' && changed.fire()),
    vscode.workspace.onDidChangeConfiguration(
      (event) => event.affectsConfiguration('spelter.codeLens') && changed.fire(),
    ),
  );
}

function lensOf({ className, name, line, sources, ms }: MemberCost, project: OpenProject): vscode.CodeLens {
  const part = partOf(name);
  return new vscode.CodeLens(new vscode.Range(line - 1, 0, line - 1, 0), {
    // Their own signatures may change in turn, which only compiling them can tell.
    title: inert(
      `changing ${part ? `the ${part}` : name} compiles at least ${count(sources, 'source')}${ms ? `, in ${roughly(ms)}` : ''}`,
    ),
    tooltip: 'Show them in the explorer',
    command: 'spelter.openExplorer',
    arguments: [project.uri, { name: { className, name } }],
  });
}
