import path from 'node:path';
import * as vscode from 'vscode';
import { z } from 'zod';
import type { Answers, Question, Selection } from '../../insight/questions';
import { messageOf } from '../../model/errors';
import { showPage } from './page';
import { requestSchema, type Focus, type Message, type Request } from './protocol';

export interface ExplorerHost {
  /** The project's folder, and what to call it. */
  root: string;
  name: string;
  /** For the tab, if these are not the project's own builds. */
  title?: string;
  ask(question: Question): Promise<unknown>;
  /** Fires when the history or the analysis may have changed. */
  onDidChange: vscode.Event<void>;
  build(): void;
  onClosed?(): void;
}

/** The explorer of one project. It has a webview only between `show` and the user's closing it. */
export class ExplorerPanel implements vscode.Disposable {
  private panel?: vscode.WebviewPanel;
  /** A page that is still loading would miss a message, so its focus waits here until it says that it is ready. */
  private page: { ready: boolean; focus?: Focus } = { ready: false };
  private readonly subscription: vscode.Disposable;

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly host: ExplorerHost,
  ) {
    this.subscription = host.onDidChange(() => this.post({ kind: 'changed' }));
  }

  show(focus?: Focus): void {
    if (this.panel) this.panel.reveal();
    else this.create(focus?.source !== undefined || focus?.name !== undefined);
    if (!focus) return;
    if (this.page.ready) this.post({ kind: 'focus', focus });
    else this.page.focus = focus;
  }

  dispose(): void {
    this.subscription.dispose();
    this.panel?.dispose();
  }

  /** A question about the code in hand is answered beside it. */
  private create(beside: boolean): void {
    const several = (vscode.workspace.workspaceFolders?.length ?? 0) > 1;
    const title = this.host.title ?? (several ? `Spelter Explorer: ${this.host.name}` : 'Spelter Explorer');
    const column = beside ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
    const panel = vscode.window.createWebviewPanel('spelter.explorer', title, column, {
      retainContextWhenHidden: true,
    });
    panel.iconPath = vscode.Uri.joinPath(this.extensionUri, 'media', 'icon.png');
    this.panel = panel;
    this.page = { ready: false };
    panel.webview.onDidReceiveMessage((message) => this.receive(message));
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.host.onClosed?.();
    });
    showPage(panel.webview, this.extensionUri, { bundle: 'explorer', title });
  }

  private receive(message: unknown): void {
    const request = requestSchema.safeParse(message);
    if (request.success) {
      this.serve(request.data).catch((error: unknown) => vscode.window.showWarningMessage(plain(messageOf(error))));
      return;
    }
    const id = z.object({ id: z.int() }).safeParse(message).data?.id;
    if (id !== undefined)
      this.post({ kind: 'failure', id, message: `The request was refused. ${z.prettifyError(request.error)}` });
  }

  private async serve(request: Request): Promise<void> {
    switch (request.kind) {
      case 'ready':
        if (this.page.focus) this.post({ kind: 'focus', focus: this.page.focus });
        this.page = { ready: true };
        return;
      case 'ask':
        return this.answer(request.id, request.question);
      case 'open':
        return this.open(request.selection, request.line);
      case 'build': {
        this.host.build();
        return;
      }
    }
  }

  private async answer(id: number, question: Question): Promise<void> {
    const { panel } = this;
    const reply = await this.host.ask(question).then(
      (answer): Message => ({ kind: 'answer', id, answer }),
      (error: unknown): Message => ({ kind: 'failure', id, message: messageOf(error) }),
    );
    // A page that was opened since numbers its questions anew.
    if (panel === this.panel) this.post(reply);
  }

  private async open(selection: Selection, line?: number): Promise<void> {
    const found = (await this.host.ask({ type: 'locate', selection })) as Answers['locate'];
    const document = await vscode.workspace.openTextDocument(vscode.Uri.file(path.resolve(this.host.root, found.path)));
    const { lineNumber, firstNonWhitespaceCharacterIndex } = document.lineAt(
      Math.min(Math.max(line || found.line, 1), document.lineCount) - 1,
    );
    const start = new vscode.Position(lineNumber, firstNonWhitespaceCharacterIndex);
    const other = vscode.window.tabGroups.all.find(({ viewColumn }) => viewColumn !== this.panel?.viewColumn);
    await vscode.window.showTextDocument(document, {
      viewColumn: other?.viewColumn ?? vscode.ViewColumn.Beside,
      selection: new vscode.Range(start, start),
    });
  }

  private post(message: Message): void {
    void this.panel?.webview.postMessage(message);
  }
}

/** A notification turns `[text](command:…)` into a link, which a file's name must not become. */
function plain(message: string): string {
  return message.replaceAll('](', '] (');
}
