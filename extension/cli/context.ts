import path from 'node:path';
import type { Engine } from '../engine/engine';
import { expandHome } from '../model/environment';
import type { BuildEvent } from '../model/report';
import { Stopwatch, waitingFor } from '../model/stopwatch';
import type { LoadedProject } from '../project/load';
import type { LoadOptions } from '../project/load-options';
import { contains, portablePath } from '../project/paths';
import { realPathOf } from '../store/own-files';
import { withCaseOnDisk } from '../store/path-case';
import type { Call, Outcome, Streams } from './call';
import type { Engines } from './engines';
import { Output, styled } from './terminal/output';
import { Progress } from './terminal/progress';

export interface Services {
  engines: Engines;
  /** Ctrl-C, or the command's process is gone. */
  readonly signal: AbortSignal;
  /** The server wants to end. A build may finish, but nothing should wait for more work. */
  stopping?: AbortSignal;
}

/**
 * All that a command may know of its caller. It may be running in the server, so the folder, environment and streams of
 * `process` are someone else's. A command reports a problem by throwing a `SpelterError`.
 */
export class Context {
  readonly out: Output;
  readonly err: Output;
  readonly progress: Progress;
  /** A command sets this if it ends with anything but success. */
  outcome: Outcome = { status: 0 };
  /** That of the next build. */
  stopwatch: Stopwatch;

  constructor(
    readonly call: Call,
    /** The project's folder: the current one, or one around it. */
    readonly root: string,
    streams: Streams,
    readonly services: Services,
  ) {
    const afterProgress = (write: Streams['out']) => (text: string) => {
      this.progress.clear();
      write(text);
    };
    this.out = new Output(afterProgress(streams.out), call.terminal.out, call.env);
    this.err = new Output(afterProgress(streams.err), call.terminal.err, call.env);
    this.progress = new Progress(streams.err, this.err.columns);
    this.stopwatch = new Stopwatch(call.askedAt);
    this.stopwatch.note({ name: 'start', startMs: 0 });
  }

  get signal(): AbortSignal {
    return this.services.signal;
  }

  /** Known also where the arguments could not be parsed. What follows `run` may be the program's. */
  get printsJson(): boolean {
    return this.call.argv[0] !== 'run' && this.call.argv.includes('--json');
  }

  get toolJars(): string {
    return path.join(this.services.engines.installation, 'worker', 'tools');
  }

  get loadOptions(): LoadOptions {
    const { env } = this.call;
    return {
      env,
      signal: this.signal,
      stopwatch: this.stopwatch,
      onProgress: (text) => this.progress.show(text),
      onImported: (text) => this.printsJson || this.err.line(text),
      resolve: (dependencies) => this.fetch(dependencies),
      toolJars: this.toolJars,
      staysWarm: this.services.stopping !== undefined,
    };
  }

  warn(warnings: string[]): void {
    this.err.lines(warnings.map((warning) => [styled('yellow', 'warning:'), ` ${warning}`]));
  }

  /** The jars of libraries, and of what they depend on. */
  async fetch(dependencies: string[]): Promise<string[]> {
    const onEvent = (event: BuildEvent) =>
      event.kind === 'downloading' && this.progress.show(`Downloading ${event.file}`);
    return (await this.engine()).resolve({ dependencies, env: this.call.env, onEvent });
  }

  engine(): Promise<Engine> {
    return waitingFor(this.stopwatch, { name: 'start' }, () => this.services.engines.get());
  }

  /** For a command that builds next. */
  projectToBuild(modules: string[]): Promise<LoadedProject> {
    const onImporting = () => void this.engine().then((engine) => engine.warmUpJavac(this.root, this.call.env));
    return this.project({ onImporting, modules });
  }

  async project(options: Pick<LoadOptions, 'reimport' | 'onImporting' | 'modules'> = {}): Promise<LoadedProject> {
    const { loadProject } = await import('../project/load');
    return loadProject(this.root, { ...this.loadOptions, ...options });
  }

  /** A path that the user typed, made absolute. */
  resolve(typed: string): string {
    return withCaseOnDisk(path.resolve(this.call.cwd, expandHome(typed, this.call.env)));
  }

  /** A path that the user typed, as reports spell it. */
  reportedPath(typed: string): string {
    const file = this.resolve(typed);
    // The shell spells the current folder through the links that led to it, and the system doesn't.
    const linked = foldersDownTo(file).find((folder) => contains(this.root, realPathOf(folder)));
    if (contains(this.root, file) || linked === undefined) return portablePath(this.root, file);
    return portablePath(this.root, path.join(realPathOf(linked), path.relative(linked, file)));
  }

  /** A path from a report, spelled so that it opens from the current folder. */
  readonly shownPath = (reported: string): string =>
    this.root === this.call.cwd || path.isAbsolute(reported)
      ? reported
      : path.relative(this.call.cwd, path.join(this.root, reported));
}

function foldersDownTo(file: string): string[] {
  return path.dirname(file) === file ? [file] : [...foldersDownTo(path.dirname(file)), file];
}
