import path from 'node:path';
import * as vscode from 'vscode';
import { type Question, questionSchema } from '../../inspect/questions';
import { Channel } from '../pages/channel';
import { showPage } from '../pages/page';
import { showLine } from '../pages/show-line';
import { type Notice, type Request, requestSchema, type Subject } from './protocol';

export interface ViewerHost {
  extensionUri: vscode.Uri;
  ask: (question: Question) => Promise<unknown>;
  /** Where a relative path to a source starts. */
  root: () => string;
  compare: () => Promise<void>;
  tell: (error: unknown) => void;
}

/** A build writes a class file or a jar in several steps. */
const DEBOUNCE_MS = 200;

/** One open editor of a class file or a jar. */
export class Viewer {
  private readonly channel: Channel<Question, Request, Notice>;
  private timer?: NodeJS.Timeout;

  constructor(
    readonly file: vscode.Uri,
    readonly panel: vscode.WebviewPanel,
    host: ViewerHost,
  ) {
    this.channel = new Channel(panel, {
      questions: questionSchema,
      ask: host.ask,
      requests: requestSchema,
      serve: (request) =>
        request.kind === 'compare'
          ? host.compare()
          : showLine(path.resolve(host.root(), request.path), request.line, panel),
      tell: host.tell,
      onReady: () => this.sendFile(),
    });
    const watcher = vscode.workspace.createFileSystemWatcher(
      new vscode.RelativePattern(vscode.Uri.joinPath(file, '..'), `*${path.extname(file.fsPath)}`),
    );
    const changed = (other: vscode.Uri) => {
      if (other.fsPath === file.fsPath) this.refresh();
    };
    const resources = vscode.Disposable.from(
      watcher,
      watcher.onDidChange(changed),
      watcher.onDidCreate(changed),
      watcher.onDidDelete(changed),
    );
    panel.onDidDispose(() => {
      clearTimeout(this.timer);
      resources.dispose();
    });
    showPage(panel.webview, host.extensionUri, { bundle: 'bytecode', title: path.basename(file.fsPath) });
  }

  show(subject: Subject): void {
    this.channel.notify({ kind: 'show', subject });
  }

  refresh(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.sendFile(), DEBOUNCE_MS);
  }

  private sendFile(): void {
    this.channel.notify({ kind: 'file', path: this.file.fsPath });
  }
}
