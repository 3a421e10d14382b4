import path from 'node:path';
import * as vscode from 'vscode';
import type { Answers } from '../insight/answers';
import type { Question } from '../insight/questions';
import type { Diagnostic } from '../model/diagnostic';
import { messageOf, SpelterError } from '../model/errors';
import type { BuildSummary } from '../model/report';
import { withCaseOnDisk } from '../store/path-case';
import type { EngineClient } from './engine-client';
import type { BuildDigest, CallOptions, Method, Params, ProjectStructure, Result } from './engine-protocol';
import type { Log } from './log';
import type { RemoteCacheAccess } from './remote-cache';
import { settingsOf, type EditorSettings } from './settings';
import type { Target } from './target';

export const UNTRUSTED = 'Spelter compiles and runs nothing in Restricted Mode. Trust this workspace to use it.';

/** A project in the workspace, and what the editor knows of it. The views draw this, and jobs change it. */
export class OpenProject implements vscode.Disposable {
  readonly root: string;
  readonly name: string;
  /** Newest first. */
  builds: BuildSummary[] = [];
  /** The last build, from the editor or a terminal. */
  latest?: BuildDigest;
  /** Those that stand, and the time of the sources that they speak of. */
  problems: { diagnostics: Diagnostic[]; asOf: number } = { diagnostics: [], asOf: 0 };
  /** What a running job is doing. */
  activity?: string;
  /** Why the last job could not be done at all. */
  failure?: string;

  private knownStructure?: Promise<ProjectStructure>;
  private readonly changed = new vscode.EventEmitter<Aspect>();
  readonly onDidChange = this.changed.event;

  constructor(
    readonly uri: vscode.Uri,
    private readonly engine: EngineClient,
    private readonly log: Log,
    private readonly remoteCache: RemoteCacheAccess,
  ) {
    this.root = uri.fsPath;
    const folder = vscode.workspace.getWorkspaceFolder(uri);
    this.name = folder?.uri.fsPath === this.root ? folder.name : path.basename(this.root);
  }

  get settings(): EditorSettings {
    return settingsOf(this.uri);
  }

  /** Every road to the engine goes through here, since even reading a project can run its build tool. */
  async call<M extends Method>(
    method: M,
    params: Omit<Params<M>, keyof Target>,
    options?: CallOptions,
  ): Promise<Result<M>> {
    if (!vscode.workspace.isTrusted) throw new SpelterError(UNTRUSTED);
    const env = await this.remoteCache.withCredentials(this.settings.env);
    return this.engine.call(method, { ...params, root: withCaseOnDisk(this.root), env } as Params<M>, options);
  }

  ask<Q extends Question>(question: Q): Promise<Answers[Q['type']]> {
    return this.call('ask', { question }) as Promise<Answers[Q['type']]>;
  }

  structure(): Promise<ProjectStructure> {
    return (this.knownStructure ??= this.call('structure', {}));
  }

  /** For a path of a report. */
  uriOf(file: string): vscode.Uri {
    return vscode.Uri.file(path.resolve(this.root, file));
  }

  setActivity(activity: string | undefined): void {
    this.activity = activity;
    this.changed.fire('activity');
  }

  setFailure(error: unknown): void {
    this.failure = messageOf(error);
    this.changed.fire('activity');
  }

  setProblems(diagnostics: Diagnostic[], asOf: number): void {
    this.problems = { diagnostics, asOf };
    this.changed.fire('problems');
  }

  /** Takes in a build's result, or with nothing, a clean's. */
  setLatest(build: BuildDigest | undefined): void {
    this.latest = build;
    this.failure = undefined;
    // A cancelled build has not looked at everything, so it clears nothing.
    if (build?.outcome !== 'cancelled') this.setProblems(build?.diagnostics ?? [], build?.readAt ?? 0);
  }

  /** Reads the history again, and takes in a build that another process has made. */
  async refresh(): Promise<void> {
    try {
      const { builds, latest } = await this.call('history', {});
      const wasCleaned = latest === undefined && this.builds.length > 0 && this.latest?.outcome === 'succeeded';
      const isNews = latest !== undefined && endOf(latest) > (this.latest ? endOf(this.latest) : 0);
      this.builds = builds;
      if (wasCleaned || isNews) this.setLatest(latest);
    } catch (error) {
      this.log.record(error);
    }
    this.changed.fire('history');
  }

  /** After a change to a build file or a setting. */
  forgetStructure(): void {
    this.knownStructure = undefined;
    this.changed.fire('modules');
  }

  dispose(): void {
    this.changed.dispose();
  }
}

/** Of two builds, the one that was asked for first may have waited, and so have the last word. */
function endOf({ startedAt, ms }: BuildDigest): number {
  return Date.parse(startedAt) + ms;
}

export type Aspect = 'activity' | 'problems' | 'history' | 'modules';
