import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { BUILD_FILES, findProjects, pathInside } from './discovery';
import type { EngineClient } from './engine-client';
import type { Log } from './log';
import { OpenProject, type Aspect } from './open-project';
import type { RemoteCacheAccess } from './remote-cache';

const HISTORY = '.spelter{,/modules,/history,/history/**}';
/** One build writes several files. */
const DEBOUNCE_MS = 150;

/** The projects of the workspace, kept in step with its folders, its build files and the builds of other processes. */
export class Projects implements vscode.Disposable {
  private readonly open = new Map<string, { project: OpenProject; resources: vscode.Disposable }>();
  private readonly changed = new vscode.EventEmitter<{ aspect: Aspect | 'projects'; project?: OpenProject }>();
  private readonly resources: vscode.Disposable;
  private searched: Promise<void> = Promise.resolve();
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly engine: EngineClient,
    private readonly log: Log,
    private readonly remoteCache: RemoteCacheAccess,
  ) {
    const buildFiles = vscode.workspace.createFileSystemWatcher(`**/{${BUILD_FILES.join(',')}}`);
    const described = (file: vscode.Uri) => {
      const project = this.containing(file);
      project?.forgetStructure();
      if (project && vscode.workspace.isTrusted) void project.refresh();
    };
    const moved = (file: vscode.Uri) => {
      described(file);
      void this.search();
    };
    this.resources = vscode.Disposable.from(
      buildFiles,
      buildFiles.onDidChange(described),
      buildFiles.onDidCreate(moved),
      buildFiles.onDidDelete(moved),
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.search()),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration('spelter.javaHome')) for (const project of this.all) project.forgetStructure();
      }),
      vscode.workspace.onDidGrantWorkspaceTrust(() => {
        for (const project of this.all) void this.resume(project);
        this.changed.fire({ aspect: 'projects' });
      }),
    );
    void this.search();
  }

  get all(): OpenProject[] {
    return [...this.open.values()].map(({ project }) => project);
  }

  /** Waits for the search of the workspace, and repeats one that found nothing: sources may have come since. */
  async found(): Promise<OpenProject[]> {
    await this.searched;
    if (this.open.size === 0) await this.search();
    return this.all;
  }

  /** The innermost project that holds a file. */
  containing(file: vscode.Uri | undefined): OpenProject | undefined {
    if (file?.scheme !== 'file') return undefined;
    const holders = this.all.filter(({ root }) => pathInside(root, file.fsPath) !== undefined);
    return holders.sort((a, b) => b.root.length - a.root.length)[0];
  }

  dispose(): void {
    this.resources.dispose();
    this.changed.dispose();
    for (const { resources } of this.open.values()) resources.dispose();
  }

  private search(): Promise<void> {
    this.searched = this.searched
      .then(async () => this.adopt(await findProjects()))
      .catch((error: unknown) => this.log.record(error));
    return this.searched;
  }

  private adopt(folders: vscode.Uri[]): void {
    const before = new Map(this.open);
    this.open.clear();
    for (const folder of folders) this.open.set(folder.fsPath, before.get(folder.fsPath) ?? this.watch(folder));
    for (const [root, { resources }] of before) if (!this.open.has(root)) resources.dispose();
    this.changed.fire({ aspect: 'projects' });
  }

  private watch(folder: vscode.Uri): { project: OpenProject; resources: vscode.Disposable } {
    const project = new OpenProject(folder, this.engine, this.log, this.remoteCache);
    const history = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(folder, HISTORY));
    let timer: NodeJS.Timeout | undefined;
    const refreshSoon = () => {
      clearTimeout(timer);
      if (vscode.workspace.isTrusted) timer = setTimeout(() => void project.refresh(), DEBOUNCE_MS);
    };
    const resources = vscode.Disposable.from(
      project,
      project.onDidChange((aspect) => this.changed.fire({ aspect, project })),
      history,
      history.onDidCreate(refreshSoon),
      history.onDidChange(refreshSoon),
      history.onDidDelete(refreshSoon),
      { dispose: () => clearTimeout(timer) },
    );
    void this.resume(project);
    return { project, resources };
  }

  /** Picks up where the last window left off. A project that has never met Spelter costs no thread and no JVM. */
  private async resume(project: OpenProject): Promise<void> {
    const has = (name: string) => fs.existsSync(path.join(project.root, name));
    if (!vscode.workspace.isTrusted || !(has('.spelter') || has('spelter.json'))) return;
    await project.refresh();
    if (project.settings.warmUp) await project.call('warmUp', {}).catch((error: unknown) => this.log.record(error));
  }
}
