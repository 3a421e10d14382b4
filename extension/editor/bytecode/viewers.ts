import path from 'node:path';
import * as vscode from 'vscode';
import type { Answers, Question } from '../../inspect/questions';
import { SpelterError } from '../../model/errors';
import type { EngineClient } from '../engine-client';
import type { Log } from '../log';
import { inert } from '../messages';
import { type OpenProject, UNTRUSTED } from '../open-project';
import type { Projects } from '../projects';
import { settingsOf } from '../settings';
import type { Subject } from './protocol';
import type { Viewer } from './viewer';

const VIEW_TYPE = 'spelter.bytecode';

/** The editor of class files and jars, and the commands that lead to it. */
export class Viewers implements vscode.CustomReadonlyEditorProvider, vscode.Disposable {
  private readonly open = new Set<Viewer>();
  /** What to show in an editor that has been asked for, by its file. */
  private readonly awaited = new Map<string, Subject>();
  private readonly resources: vscode.Disposable;

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly engine: EngineClient,
    private readonly projects: Projects,
    private readonly log: Log,
  ) {
    this.resources = vscode.Disposable.from(
      vscode.window.registerCustomEditorProvider(VIEW_TYPE, this, {
        webviewOptions: { retainContextWhenHidden: true },
      }),
      projects.onDidChange(({ aspect }) => {
        if (aspect === 'history') for (const viewer of this.open) viewer.refresh();
      }),
    );
  }

  openCustomDocument(uri: vscode.Uri): vscode.CustomDocument {
    if (uri.scheme !== 'file') throw new SpelterError('Spelter shows only files on disk. Save a copy, and open that.');
    return { uri, dispose: () => undefined };
  }

  async resolveCustomEditor({ uri }: vscode.CustomDocument, panel: vscode.WebviewPanel): Promise<void> {
    // Loaded now, so that activation doesn't pay for its message schemas.
    const { Viewer } = await import('./viewer');
    const viewer = new Viewer(uri, panel, {
      extensionUri: this.extensionUri,
      ask: (question) => this.ask(uri, question),
      root: () => this.projectOf(uri)?.root ?? path.dirname(uri.fsPath),
      compare: () => this.compare(uri),
      tell: (error) => void this.log.tell(error),
    });
    this.open.add(viewer);
    panel.onDidDispose(() => this.open.delete(viewer));
    const subject = this.awaited.get(uri.fsPath);
    if (subject) viewer.show(subject);
    this.awaited.delete(uri.fsPath);
  }

  /** Shows what the line under the cursor was compiled into. */
  async showBytecode(): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    if (!editor || !/\.(java|scala)$/.test(editor.document.uri.path)) {
      throw new SpelterError('Put the cursor in a Scala or Java source, then ask again for its bytecode.');
    }
    if (!vscode.workspace.isTrusted) throw new SpelterError(UNTRUSTED);
    const { uri } = editor.document;
    const target = await this.ask(uri, { type: 'line', source: uri.fsPath, line: editor.selection.active.line + 1 });
    const { container, entry } = target.place;
    const file = container.endsWith('.jar') ? container : path.join(container, entry);
    await this.show(vscode.Uri.file(file), { kind: 'class', ...target }, vscode.ViewColumn.Beside);
  }

  /** Compares two selected files, or one with a version of the user's choice. */
  async compare(clicked?: unknown, selected?: unknown): Promise<void> {
    const [first, second] = Array.isArray(selected) ? selected.filter((each) => each instanceof vscode.Uri) : [];
    const active = [...this.open].find(({ panel }) => panel.active)?.file;
    const file = first ?? (clicked instanceof vscode.Uri ? clicked : (active ?? (await browse('Choose a Version'))));
    const other = file && (second ?? (await this.chooseVersion(file)));
    if (!file || !other) return;
    const [before = '', after = ''] = [file.fsPath, other.fsPath].sort(byVersion);
    await this.show(file, { kind: 'difference', before, after }, vscode.ViewColumn.Active);
  }

  dispose(): void {
    this.resources.dispose();
  }

  private async chooseVersion(file: vscode.Uri): Promise<vscode.Uri | undefined> {
    const versions = await this.ask(file, { type: 'versions', path: file.fsPath });
    const items: (vscode.QuickPickItem & { uri?: vscode.Uri })[] = versions.map((version) => ({
      label: inert(path.basename(version.path)),
      description: version.inUse ? 'used by the project' : inert(path.dirname(version.path)),
      uri: vscode.Uri.file(version.path),
    }));
    if (items.length === 0) return browse('Compare', file);
    const placeHolder = `Compare the API of ${path.basename(file.fsPath)} with`;
    const chosen = await vscode.window.showQuickPick([...items, { label: 'Another file…' }], { placeHolder });
    return chosen && (chosen.uri ?? browse('Compare', file));
  }

  private async show(file: vscode.Uri, subject: Subject, column: vscode.ViewColumn): Promise<void> {
    const viewer = [...this.open].find((each) => each.file.fsPath === file.fsPath);
    if (viewer) {
      viewer.panel.reveal();
      viewer.show(subject);
      return;
    }
    this.awaited.set(file.fsPath, subject);
    await vscode.commands.executeCommand('vscode.openWith', file, VIEW_TYPE, column);
  }

  /** Reading a class runs nothing, so Restricted Mode only keeps the project and its settings out of it. */
  private async ask<Q extends Question>(file: vscode.Uri, question: Q): Promise<Answers[Q['type']]> {
    await this.projects.found();
    const project = this.projectOf(file);
    const env = vscode.workspace.isTrusted ? settingsOf(project?.uri ?? file).env : { ...process.env };
    return (await this.engine.call('inspect', { root: project?.root, env, question })) as Answers[Q['type']];
  }

  /** A library lies outside the project that uses it. */
  private projectOf(file: vscode.Uri): OpenProject | undefined {
    return vscode.workspace.isTrusted ? (this.projects.containing(file) ?? this.projects.all[0]) : undefined;
  }
}

async function browse(openLabel: string, near?: vscode.Uri): Promise<vscode.Uri | undefined> {
  const defaultUri = near && vscode.Uri.joinPath(near, '..');
  const filters = { 'Jars and class files': ['jar', 'class'] };
  return (await vscode.window.showOpenDialog({ openLabel, defaultUri, filters }))?.[0];
}

function byVersion(a: string, b: string): number {
  return path.basename(a).localeCompare(path.basename(b), 'en', { numeric: true });
}
