import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import fs from 'node:fs';
import type { Environment } from '../model/project';
import type { Stopwatch } from '../model/stopwatch';
import { Channel } from './channel';
import type { Operations, Reply, WorkerEvent } from './protocol';

export interface Call {
  signal?: AbortSignal;
  stopwatch?: Stopwatch;
  onEvent?: (event: WorkerEvent) => void;
  /** Where a macro, a processor or a plugin is to find a relative path. */
  workingFolder?: string;
  /** The jars that the request may open, and must not leave locked. */
  jars?: string[];
}

/** The JVM ended while a request was open. */
export class WorkerDied extends Error {
  constructor(
    readonly stderrTail: string,
    /** Whether it got as far as taking requests. */
    readonly hadStarted: boolean,
  ) {
    super(stderrTail);
  }
}

/** A compiler, or code that it ran, threw. The worker lives on. */
export class CompilerCrashed extends Error {
  constructor(
    message: string,
    readonly trace: string,
  ) {
    super(message);
  }
}

/** The request has code that opens files, and was stopped because the worker is in another folder. */
export class NeedsOwnFolder extends Error {}

interface Pending extends Call {
  /** Those that have come ahead of the result. */
  sources: unknown[];
  resolve(result: unknown): void;
  reject(error: Error): void;
}

/** A compiler looks for a cancellation only between units. One that takes longer than this is killed. */
const CANCEL_GRACE_MS = 600;
/** A worker that is not asked anything gives memory back after the first of these, and ends after the second. */
export const REST_MS = 60_000;
const IDLE_MS = 30 * 60_000;
const STDERR_TAIL_LENGTH = 2000;
/** A program that a processor started may keep the streams of a JVM open long after its end. */
const DRAIN_MS = 500;

/** One JVM, from its start to its end. */
export class Worker {
  readonly ended: Promise<void>;
  private readonly process: ChildProcessWithoutNullStreams;
  private readonly channel: Channel;
  private readonly pending = new Map<number, Pending>();
  private readonly timers: NodeJS.Timeout[];
  private readonly folder: string;
  private nextId = 1;
  private stderrTail = '';
  private running = true;
  private retiring = false;

  constructor(java: string, args: string[], env: Environment, cwd: string) {
    this.folder = identityOf(cwd);
    this.process = spawn(java, args, { env, cwd, windowsHide: true });
    this.channel = new Channel({
      invite: (line) => this.process.stdin.end(line),
      onLine: (line) => this.hear(line),
      onEnd: (error) => {
        if (error) this.overhear(`No port could be opened on the loopback address: ${error.message}`);
        this.running = false;
        // A JVM that is ending by itself has its own exit status to tell.
        setTimeout(() => this.kill(), error ? 0 : DRAIN_MS).unref();
      },
    });
    for (const stream of [this.process.stdout, this.process.stderr]) {
      stream.setEncoding('utf8').on('data', (text: string) => this.overhear(text));
    }
    this.process.stdin.on('error', () => undefined);
    // The reply has no call waiting for it.
    const shrink = () => this.send({ id: this.nextId++, operation: 'shrink' });
    this.timers = [this.whenIdleFor(REST_MS, shrink), this.whenIdleFor(IDLE_MS, () => this.kill())];
    this.ended = new Promise((resolve) => {
      const end = (how: string) => {
        this.running = false;
        this.timers.forEach(clearTimeout);
        this.channel.close();
        const died = new WorkerDied(`${how}\n${this.stderrTail}`.trim(), this.channel.wasConnected);
        for (const call of this.pending.values()) call.reject(died);
        this.pending.clear();
        resolve();
      };
      this.process.on('error', (error) => end(error.message));
      this.process.on('exit', () => {
        this.running = false;
        const { stdout, stderr } = this.process;
        setTimeout(() => [stdout, stderr].map((stream) => stream.destroy()), DRAIN_MS).unref();
      });
      this.process.on('close', (status, signal) => end(signal ? `ended by ${signal}` : `exit status ${status ?? 0}`));
    });
  }

  get alive(): boolean {
    return this.running && !this.retiring;
  }

  get idle(): boolean {
    return this.pending.size === 0;
  }

  /** A folder that was deleted and made again is another. */
  worksIn(folder: string): boolean {
    return identityOf(folder) === this.folder;
  }

  async ask<K extends keyof Operations>(
    operation: K,
    request: Operations[K]['request'],
    call: Call,
  ): Promise<Operations[K]['result']> {
    call.signal?.throwIfAborted();
    const id = this.nextId++;
    let grace: NodeJS.Timeout | undefined;
    const cancel = () => {
      this.send({ id, operation: 'cancel' });
      grace = setTimeout(() => this.kill(), CANCEL_GRACE_MS);
    };
    call.signal?.addEventListener('abort', cancel, { once: true });
    this.noteStartIn(call.stopwatch);
    try {
      return await new Promise((resolve, reject) => {
        this.pending.set(id, { ...call, sources: [], resolve, reject });
        const inOtherFolder = call.workingFolder !== undefined && !this.worksIn(call.workingFolder);
        this.send({ id, operation, request, ...(inOtherFolder && { inOtherFolder }) });
      });
    } finally {
      clearTimeout(grace);
      if (this.running) for (const timer of this.timers) timer.refresh();
      call.signal?.removeEventListener('abort', cancel);
      if (this.retiring && this.idle) this.kill();
    }
  }

  /** Ends it once it has answered the requests that it has. */
  retire(): Promise<void> {
    this.retiring = true;
    if (this.idle) this.kill();
    return this.ended;
  }

  kill(): void {
    this.running = false;
    this.process.kill('SIGKILL');
  }

  private noteStartIn(stopwatch: Stopwatch | undefined): void {
    if (!stopwatch || this.channel.wasConnected) return;
    const startMs = stopwatch.ms;
    void this.channel.connected.then(() => stopwatch.note({ name: 'jvm', cause: 'none was ready', startMs }));
  }

  private whenIdleFor(ms: number, act: () => void): NodeJS.Timeout {
    return setTimeout(() => this.pending.size === 0 && act(), ms).unref();
  }

  private send(message: object): void {
    this.channel.send(JSON.stringify(message));
  }

  private hear(line: string): void {
    const reply = parseReply(line);
    if (!reply) return;
    const call = this.pending.get(reply.id);
    if (reply.event) return call?.onEvent?.(reply.event);
    if (reply.sources) return void call?.sources.push(...reply.sources);
    this.pending.delete(reply.id);
    this.stderrTail = '';
    if (reply.needsOwnFolder) call?.reject(new NeedsOwnFolder());
    else if (reply.failure) call?.reject(new CompilerCrashed(reply.failure.message, reply.failure.trace));
    else call?.resolve(call.sources.length > 0 ? { ...reply.result, sources: call.sources } : reply.result);
  }

  private overhear(text: string): void {
    this.stderrTail = (this.stderrTail + text).slice(-STDERR_TAIL_LENGTH);
    const [oldest] = this.pending.values();
    oldest?.onEvent?.({ kind: 'log', text: text.trimEnd() });
  }
}

function identityOf(folder: string): string {
  return `${folder} ${fs.statSync(folder, { throwIfNoEntry: false })?.ino ?? ''}`;
}

function parseReply(line: string): Reply | undefined {
  try {
    return JSON.parse(line) as Reply;
  } catch {
    // A worker that is killed in mid-reply leaves half a line.
    return undefined;
  }
}
