import * as vscode from 'vscode';
import type { ExplorerHost, ExplorerPanel } from './explorer/explorer-panel';
import type { Focus } from './explorer/protocol';
import type { OpenProject } from './open-project';
import type { Projects } from './projects';

/** One explorer for each project, made when it is first wanted. */
export class Explorers implements vscode.Disposable {
  private readonly panels = new Map<OpenProject, ExplorerPanel>();
  private readonly listener: vscode.Disposable;

  constructor(
    private readonly extensionUri: vscode.Uri,
    projects: Projects,
  ) {
    this.listener = projects.onDidChange(({ aspect }) => {
      if (aspect !== 'projects') return;
      for (const [project, panel] of this.panels) {
        if (projects.all.includes(project)) continue;
        panel.dispose();
        this.panels.delete(project);
      }
    });
  }

  async show(project: OpenProject, focus?: Focus): Promise<void> {
    // Loaded now, so that activation doesn't pay for its message schemas.
    const { ExplorerPanel } = await import('./explorer/explorer-panel');
    const panel = this.panels.get(project) ?? new ExplorerPanel(this.extensionUri, hostOf(project));
    this.panels.set(project, panel);
    panel.show(focus);
  }

  async exportReport(project: OpenProject): Promise<void> {
    const { exportReport } = await import('./explorer/export-report');
    await exportReport(this.extensionUri, hostOf(project));
  }

  dispose(): void {
    this.listener.dispose();
    for (const panel of this.panels.values()) panel.dispose();
  }
}

function hostOf(project: OpenProject): ExplorerHost {
  return {
    root: project.root,
    name: project.name,
    ask: (question) => project.ask(question),
    onDidChange: (listener) => project.onDidChange((aspect) => aspect === 'history' && void listener()),
    build: () => void vscode.commands.executeCommand('spelter.build', project.uri),
  };
}
