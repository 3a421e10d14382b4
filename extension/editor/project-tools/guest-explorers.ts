import * as vscode from 'vscode';
import type { ExplorerPanel } from '../explorer/explorer-panel';
import type { Log } from '../log';
import type { OpenProject } from '../open-project';
import type { Guest } from './protocol';

interface Shown {
  panel: ExplorerPanel;
  changed: vscode.EventEmitter<void>;
  following: AbortController;
}

/** Explorers of builds that are not the project's own. A project has at most one of each kind. */
export class GuestExplorers implements vscode.Disposable {
  private readonly shown = new Map<string, Shown>();

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly log: Log,
  ) {}

  /** Every analysis under the project, or the given files in turn. It follows the last one for as long as it is open. */
  async showZinc(project: OpenProject, files: string[] = []): Promise<void> {
    const locations = files.length > 0 ? files : [project.root];
    let { stamp } = await project.call('readZinc', { locations });
    const { changed, following } = await this.show(project, 'zinc', 'Zinc');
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

  async showReplay(project: OpenProject): Promise<void> {
    await project.call('readReplay', {});
    await this.show(project, 'replay', 'Replay');
  }

  dispose(): void {
    for (const { panel } of this.shown.values()) panel.dispose();
  }

  private async show(project: OpenProject, guest: Guest, title: string): Promise<Shown> {
    const { ExplorerPanel } = await import('../explorer/explorer-panel');
    const key = `${guest} ${project.root}`;
    this.shown.get(key)?.panel.dispose();
    const changed = new vscode.EventEmitter<void>();
    const following = new AbortController();
    const panel = new ExplorerPanel(this.extensionUri, {
      root: project.root,
      name: project.name,
      title: `Spelter Explorer: ${title}`,
      ask: (question) => project.call('askGuest', { guest, question }),
      onDidChange: changed.event,
      onClosed: () => following.abort(),
      build: () => void vscode.commands.executeCommand('spelter.build', project.uri),
    });
    const shown = { panel, changed, following };
    this.shown.set(key, shown);
    panel.show();
    return shown;
  }
}
