import * as vscode from 'vscode';
import { capitalised } from '../../model/wording';
import type { ExplorerPanel } from '../explorer/explorer-panel';
import type { Saved } from '../explorer/protocol';
import type { Log } from '../log';
import type { OpenProject } from '../open-project';
import type { Projects } from '../projects';
import type { Guest } from './protocol';

const VIEW_TYPE = 'spelter.guestExplorer';

interface Shown {
  panel: ExplorerPanel;
  changed: vscode.EventEmitter<void>;
  following: AbortController;
}

/** Explorers of builds that are not the project's own. A project has at most one of each kind. */
export class GuestExplorers implements vscode.WebviewPanelSerializer, vscode.Disposable {
  private readonly shown = new Map<string, Shown>();
  private readonly serializer = vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, this);

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly projects: Projects,
    private readonly log: Log,
  ) {}

  /** Every analysis under the project, or the given files in turn. It follows the last one for as long as it is open. */
  async showZinc(project: OpenProject, files: string[] = [], restored?: vscode.WebviewPanel): Promise<void> {
    const locations = files.length > 0 ? files : [project.root];
    let { stamp } = await project.call('readZinc', { locations });
    const { changed, following } = await this.show(project, ['zinc', ...files], restored);
    const location = locations.at(-1) ?? project.root;
    void (async () => {
      for (;;) {
        ({ stamp } = await project.call('followZinc', { location, stamp }, { signal: following.signal }));
        changed.fire();
      }
    })().catch((error: unknown) => following.signal.aborted || this.log.record(error));
  }

  /** Asks for the earlier analysis, then the later. */
  async compareZinc(project: OpenProject): Promise<void> {
    const files: string[] = [];
    for (const which of ['earlier', 'later']) {
      const [file] =
        (await vscode.window.showOpenDialog({ defaultUri: project.uri, title: `The ${which} analysis` })) ?? [];
      if (!file) return;
      files.push(file.fsPath);
    }
    await this.showZinc(project, files);
  }

  async showReplay(project: OpenProject, restored?: vscode.WebviewPanel): Promise<void> {
    await project.call('readReplay', {});
    await this.show(project, ['replay'], restored);
  }

  /** A panel whose builds can no longer be read, as after a `clean`, is closed. */
  async deserializeWebviewPanel(panel: vscode.WebviewPanel, saved: Saved | undefined): Promise<void> {
    try {
      const project = (await this.projects.found()).find(({ root }) => root === saved?.project);
      const [guest, ...files] = (saved?.guest ?? '').split('\n');
      if (!project) panel.dispose();
      else if (guest === 'replay') await this.showReplay(project, panel);
      else await this.showZinc(project, files, panel);
    } catch (error) {
      panel.dispose();
      this.log.record(error);
    }
  }

  /** The panels are left to VS Code, which keeps those that are open for the next window. */
  dispose(): void {
    this.serializer.dispose();
    for (const { following } of this.shown.values()) following.abort();
  }

  private async show(
    project: OpenProject,
    what: [Guest, ...files: string[]],
    restored?: vscode.WebviewPanel,
  ): Promise<Shown> {
    const [guest] = what;
    const { ExplorerPanel } = await import('../explorer/explorer-panel');
    const key = `${guest} ${project.root}`;
    this.shown.get(key)?.panel.dispose();
    const changed = new vscode.EventEmitter<void>();
    const following = new AbortController();
    const panel = new ExplorerPanel(this.extensionUri, {
      root: project.root,
      name: project.name,
      title: `Spelter Explorer: ${capitalised(guest)}`,
      viewType: VIEW_TYPE,
      guest: what.join('\n'),
      ask: (question) => project.call('askGuest', { guest, question }),
      onDidChange: changed.event,
      onClosed: () => following.abort(),
      build: () => void vscode.commands.executeCommand('spelter.build', project.uri),
    });
    const shown = { panel, changed, following };
    this.shown.set(key, shown);
    if (restored) panel.restore(restored);
    else panel.show();
    return shown;
  }
}
