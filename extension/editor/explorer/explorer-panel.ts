import path from 'node:path';
import * as vscode from 'vscode';
import type { Answers } from '../../insight/answers';
import { type Question, questionSchema, type Selection } from '../../insight/questions';
import { messageOf } from '../../model/errors';
import { inert } from '../messages';
import { Channel } from '../pages/channel';
import { showPage } from '../pages/page';
import { showLine } from '../pages/show-line';
import { exportTrace } from './export-trace';
import { type Focus, type Notice, type Request, requestSchema } from './protocol';

export interface ExplorerHost {
  /** The project's folder, and what to call it. */
  root: string;
  name: string;
  /** For the tab, if these are not the project's own builds. */
  title?: string;
  /** That of the serializer which brings the panel back after a reload, and what that needs beside the folder. */
  viewType: string;
  guest?: string;
  ask(question: Question): Promise<unknown>;
  /** Fires when the history or the analysis may have changed. */
  onDidChange: vscode.Event<void>;
  build(): void;
  advise?(action: 'apply' | 'dismiss' | 'restore', id: string, panel: vscode.WebviewPanel): Promise<void>;
  onClosed?(): void;
}

/** The explorer of one project. It has a webview only between `show` and the user's closing it. */
export class ExplorerPanel implements vscode.Disposable {
  private page?: { panel: vscode.WebviewPanel; channel: Channel<Question, Request, Notice> };
  private readonly subscription: vscode.Disposable;

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly host: ExplorerHost,
  ) {
    this.subscription = host.onDidChange(() => this.page?.channel.notify({ kind: 'changed' }));
  }

  show(focus?: Focus): void {
    if (this.page) {
      this.page.panel.reveal();
    } else {
      // A question about the code in hand is answered beside it.
      const beside = focus?.source !== undefined || focus?.name !== undefined;
      const column = beside ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
      this.fill(
        vscode.window.createWebviewPanel(this.host.viewType, this.title, column, { retainContextWhenHidden: true }),
      );
    }
    if (focus) this.page?.channel.notify({ kind: 'focus', focus });
  }

  /** VS Code restores a panel only when it comes into sight, and by then another may have been opened. */
  restore(panel: vscode.WebviewPanel): void {
    this.page?.panel.dispose();
    this.fill(panel);
  }

  dispose(): void {
    this.subscription.dispose();
    this.page?.panel.dispose();
  }

  private get title(): string {
    const several = (vscode.workspace.workspaceFolders?.length ?? 0) > 1;
    return this.host.title ?? (several ? `Spelter Explorer: ${this.host.name}` : 'Spelter Explorer');
  }

  private fill(panel: vscode.WebviewPanel): void {
    const { host } = this;
    const channel = new Channel<Question, Request, Notice>(panel, {
      questions: questionSchema,
      ask: (question) => host.ask(question),
      requests: requestSchema,
      serve: (request) => this.serve(request, panel),
      tell: (error) => void vscode.window.showWarningMessage(inert(messageOf(error))),
    });
    this.page = { panel, channel };
    panel.iconPath = vscode.Uri.joinPath(this.extensionUri, 'media', 'icon.png');
    panel.onDidDispose(() => {
      this.page = undefined;
      host.onClosed?.();
    });
    showPage(panel.webview, this.extensionUri, {
      bundle: 'explorer',
      title: this.title,
      project: host.root,
      guest: host.guest,
    });
  }

  private serve(request: Request, panel: vscode.WebviewPanel): Promise<void> | void {
    switch (request.kind) {
      case 'open':
        return this.open(request.selection, request.line);
      case 'build':
        return this.host.build();
      case 'advice':
        return this.host.advise?.(request.action, request.id, panel);
      case 'trace':
        return exportTrace(this.host, request.build);
    }
  }

  private async open(selection: Selection, line?: number): Promise<void> {
    const found = (await this.host.ask({ type: 'locate', selection })) as Answers['locate'];
    await showLine(path.resolve(this.host.root, found.path), line || found.line, this.page?.panel);
  }
}
