import path from 'node:path';
import * as vscode from 'vscode';
import { z } from 'zod';
import type { Question } from '../../inspect/questions';
import { messageOf } from '../../model/errors';
import { showPage } from '../explorer/page';
import { type Message, type Request, requestSchema, type Subject } from './protocol';

export interface ViewerHost {
  extensionUri: vscode.Uri;
  ask(question: Question): Promise<unknown>;
  /** Where a relative path to a source starts. */
  root(): string;
  compare(): Promise<void>;
  tell(error: unknown): void;
}

/** A build writes a class file or a jar in several steps. */
const SETTLE_MS = 200;

/** One open editor of a class file or a jar. */
export class Viewer {
  /** A page that is still loading would miss a message, so its subject waits here until it says that it is ready. */
  private page: { ready: boolean; subject?: Subject } = { ready: false };
  private timer?: NodeJS.Timeout;

  constructor(
    readonly file: vscode.Uri,
    readonly panel: vscode.WebviewPanel,
    private readonly host: ViewerHost,
  ) {
    const extension = path.extname(file.fsPath);
    const watcher = vscode.workspace.createFileSystemWatcher(
      new vscode.RelativePattern(vscode.Uri.joinPath(file, '..'), `*${extension}`),
    );
    const changed = (other: vscode.Uri) => {
      if (other.fsPath === file.fsPath) this.refresh();
    };
    const resources = vscode.Disposable.from(
      watcher,
      watcher.onDidChange(changed),
      watcher.onDidCreate(changed),
      watcher.onDidDelete(changed),
      panel.webview.onDidReceiveMessage((message) => this.receive(message)),
    );
    panel.onDidDispose(() => {
      this.page = { ready: false };
      clearTimeout(this.timer);
      resources.dispose();
    });
    showPage(panel.webview, host.extensionUri, { bundle: 'bytecode', title: path.basename(file.fsPath) });
  }

  show(subject: Subject): void {
    if (this.page.ready) this.post({ kind: 'show', subject });
    else this.page.subject = subject;
  }

  refresh(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.post({ kind: 'file', path: this.file.fsPath }), SETTLE_MS);
  }

  private receive(message: unknown): void {
    const request = requestSchema.safeParse(message);
    if (request.success) return void this.serve(request.data).catch((error: unknown) => this.host.tell(error));
    const id = z.object({ id: z.int() }).safeParse(message).data?.id;
    if (id !== undefined) this.post({ kind: 'failure', id, message: z.prettifyError(request.error) });
  }

  private async serve(request: Request): Promise<void> {
    switch (request.kind) {
      case 'ready': {
        const { subject } = this.page;
        this.page = { ready: true };
        if (subject) this.post({ kind: 'show', subject });
        this.post({ kind: 'file', path: this.file.fsPath });
        return;
      }
      case 'ask': {
        const { id } = request;
        return this.host.ask(request.question).then(
          (answer) => this.post({ kind: 'answer', id, answer }),
          (error: unknown) => this.post({ kind: 'failure', id, message: messageOf(error) }),
        );
      }
      case 'open-source':
        return this.openSource(path.resolve(this.host.root(), request.path), request.line);
      case 'compare':
        return this.host.compare();
    }
  }

  private async openSource(file: string, line: number): Promise<void> {
    const start = new vscode.Position(Math.max(0, line - 1), 0);
    const other = vscode.window.tabGroups.all.find(({ viewColumn }) => viewColumn !== this.panel.viewColumn);
    await vscode.window.showTextDocument(vscode.Uri.file(file), {
      viewColumn: other?.viewColumn ?? vscode.ViewColumn.Beside,
      selection: new vscode.Range(start, start),
    });
  }

  private post(message: Message): void {
    if (this.page.ready) void this.panel.webview.postMessage(message);
  }
}
