import * as vscode from 'vscode';
import { getOrCreate } from '../model/collections';
import { applyAdvice } from './advice';
import type { ExplorerHost, ExplorerPanel } from './explorer/explorer-panel';
import type { Focus, Saved } from './explorer/protocol';
import type { OpenProject } from './open-project';
import type { Projects } from './projects';

const VIEW_TYPE = 'spelter.explorer';

/** One explorer for each project, made when it is first wanted. */
export class Explorers implements vscode.WebviewPanelSerializer, vscode.Disposable {
  private readonly panels = new Map<OpenProject, ExplorerPanel>();
  private readonly resources: vscode.Disposable;

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly projects: Projects,
  ) {
    this.resources = vscode.Disposable.from(
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, this),
      projects.onDidChange(({ aspect }) => {
        if (aspect !== 'projects') return;
        for (const [project, panel] of this.panels) {
          if (projects.all.includes(project)) continue;
          panel.dispose();
          this.panels.delete(project);
        }
      }),
    );
  }

  async show(project: OpenProject, focus?: Focus): Promise<void> {
    (await this.panelOf(project)).show(focus);
  }

  async deserializeWebviewPanel(panel: vscode.WebviewPanel, saved: Saved | undefined): Promise<void> {
    const project = (await this.projects.found()).find(({ root }) => root === saved?.project);
    if (project) (await this.panelOf(project)).restore(panel);
    else panel.dispose();
  }

  async exportReport(project: OpenProject): Promise<void> {
    const { exportReport } = await import('./explorer/export-report');
    await exportReport(this.extensionUri, hostOf(project));
  }

  /** The panels are left to VS Code, which keeps those that are open for the next window. */
  dispose(): void {
    this.resources.dispose();
  }

  private async panelOf(project: OpenProject): Promise<ExplorerPanel> {
    // Loaded now, so that activation doesn't pay for its message schemas.
    const { ExplorerPanel } = await import('./explorer/explorer-panel');
    return getOrCreate(this.panels, project, () => new ExplorerPanel(this.extensionUri, hostOf(project)));
  }
}

function hostOf(project: OpenProject): ExplorerHost {
  return {
    viewType: VIEW_TYPE,
    root: project.root,
    name: project.name,
    ask: (question) => project.ask(question),
    onDidChange: (listener) => project.onDidChange((aspect) => aspect === 'history' && void listener()),
    build: () => void vscode.commands.executeCommand('spelter.build', project.uri),
    async advise(action, id, panel) {
      if (action === 'apply') return applyAdvice(project, id, panel);
      await project.call('dismiss', { id, isDismissed: action === 'dismiss' });
      await project.refresh();
    },
  };
}
