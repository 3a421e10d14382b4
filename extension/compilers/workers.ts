import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { SpelterError } from '../model/errors';
import type { Environment } from '../model/project';
import type { Jdk } from './jdk';
import { FIRST_TIER_ONLY, jvmOptions, leavesTiersToSpelter } from './jvm-options';
import { withUtf8Names } from './locale';
import { OpenJars } from './open-jars';
import type { Operations } from './protocol';
import { Succession, type Pace, type WarmUp } from './succession';
import { NeedsOwnFolder, Worker, WorkerDied, type Call } from './worker';

export interface Launch extends Call {
  jdk: Jdk;
  env: Environment;
  /** Those that a build tool gives the JVM of a forked compiler. */
  jvmOptions?: string[];
  /** For the compiler that the request runs. */
  warmUp?: WarmUp;
}

/** The variables that change what a worker does. Calls that agree on these share one. */
const SIGNIFICANT = /^(COURSIER_|JAVA_TOOL_OPTIONS$|JDK_JAVA_OPTIONS$|_JAVA_OPTIONS$|XDG_|HOME$)/;
/** Macros and processors run in the worker, and what they print is logged. */
const WITHHELD = { SPELTER_REMOTE_CACHE: undefined, SPELTER_REMOTE_CACHE_CREDENTIALS: undefined };
/** Past this many, the one that has been idle for longest makes room. */
const MAX_WORKERS = 4;

/**
 * The warm JVMs: one for each JDK in use, started on demand. Projects share it, whatever its working folder, but for
 * those whose macros, processors or plugins turn out to use files.
 */
export class Workers {
  /** The one that was asked last comes last. */
  private running: { key: string; worker: Worker }[] = [];
  /** Those that are trying a request again. No other request can then be blamed for a death, or suffer from one. */
  private readonly reserved = new Set<Worker>();
  private readonly successions = new WeakMap<Worker, Succession>();
  private readonly openJars = new OpenJars();
  private closed = false;

  readonly workerJar: string;
  readonly agentJar: string;

  /** With a `pace`, a worker that has had many runs makes way for one that is faster in the long run. */
  constructor(
    readonly folder: string,
    private readonly pace?: Pace,
  ) {
    this.workerJar = path.join(folder, 'spelter-worker.jar');
    this.agentJar = path.join(folder, 'tools', 'spelter-agent.jar');
  }

  /** A worker that dies is replaced, and the request is tried once more, alone. Every request may be repeated. */
  async ask<K extends keyof Operations>(
    operation: K,
    request: Operations[K]['request'],
    launch: Launch,
  ): Promise<Operations[K]['result']> {
    let [needsOwnFolder, hasDied] = [false, false];
    for (;;) {
      const worker = this.workerFor(launch, needsOwnFolder, hasDied);
      if (hasDied) this.reserved.add(worker);
      try {
        return await this.openJars.during(worker, launch, () => worker.ask(operation, request, launch));
      } catch (error) {
        launch.signal?.throwIfAborted();
        if (error instanceof NeedsOwnFolder && !needsOwnFolder) {
          needsOwnFolder = true;
          continue;
        }
        if (!(error instanceof WorkerDied)) throw error;
        if (hasDied) throw new SpelterError(crashMessage(error));
        hasDied = true;
        launch.onEvent?.({ kind: 'log', text: `The compilers' JVM died, and is started again: ${error.stderrTail}` });
      } finally {
        this.reserved.delete(worker);
        if (launch.warmUp) this.successions.get(worker)?.noteRun(launch.warmUp);
      }
    }
  }

  private workerFor(launch: Launch, needsOwnFolder: boolean, isRetry: boolean): Worker {
    if (this.closed) throw new SpelterError('Spelter was stopped during the build. Build again.');
    const { jdk, env, workingFolder } = launch;
    const options = jvmOptions(jdk, env, launch.jvmOptions);
    const variables = Object.entries(env).filter(([name]) => SIGNIFICANT.test(name));
    const key = JSON.stringify([jdk.home, jdk.version, options, variables.sort()]);
    const alive = this.running.filter(({ worker }) => worker.alive);
    // What killed one worker may have killed the others, unnoticed so far.
    const free = isRetry ? [] : alive.filter(({ worker }) => !this.reserved.has(worker));
    const fitting = free.filter((each) => each.key === key).map(({ worker }) => worker);
    const worker =
      fitting.find((each) => workingFolder !== undefined && each.worksIn(workingFolder)) ??
      (needsOwnFolder ? undefined : fitting.at(-1)) ??
      this.startFirst(launch, options, needsOwnFolder);
    const others = alive.filter((each) => each.worker !== worker);
    if (others.length >= MAX_WORKERS) others.find((each) => each.worker.idle)?.worker.kill();
    this.running = [...others, { key, worker }];
    return worker;
  }

  private startFirst(launch: Launch, options: string[], needsOwnFolder: boolean): Worker {
    const worker = this.start(launch, options, needsOwnFolder);
    if (!this.pace || !leavesTiersToSpelter(launch.env)) return worker;
    const handOver = (successor: Worker) => {
      this.running = this.running.map((each) => (each.worker === worker ? { ...each, worker: successor } : each));
      void worker.retire();
    };
    const start = () =>
      this.start(
        launch,
        options.filter((option) => option !== FIRST_TIER_ONLY),
        needsOwnFolder,
      );
    this.successions.set(worker, new Succession(worker, this.pace, start, handOver));
    return worker;
  }

  private start({ jdk, env, workingFolder }: Launch, options: string[], needsOwnFolder: boolean): Worker {
    const { workerJar: jar, agentJar } = this;
    const missing = [jar, agentJar].find((file) => !fs.existsSync(file));
    if (missing !== undefined) throw new SpelterError(`${missing} is missing. Install Spelter again.`);
    const isPresent = workingFolder !== undefined && fs.existsSync(workingFolder);
    if (needsOwnFolder && !isPresent) {
      throw new SpelterError(`The working folder ${workingFolder ?? ''} does not exist. Import the project again.`);
    }
    // Starting in the project's folder may spare it a second JVM. But on Windows that keeps the folder from being deleted.
    const cwd = isPresent && (needsOwnFolder || process.platform !== 'win32') ? workingFolder : os.tmpdir();
    const main =
      jdk.major >= 9
        ? ['-jar', jar]
        : ['-cp', [jar, path.join(jdk.home, 'lib', 'tools.jar')].join(path.delimiter), 'spelter.worker.Worker'];
    return new Worker(
      jdk.tool('java'),
      [...options, `-javaagent:${agentJar}`, ...main],
      withUtf8Names(environmentForUserCode(env)),
      cwd,
    );
  }

  /** Ends the workers for good. */
  close(): Promise<void> {
    this.closed = true;
    return this.stop();
  }

  /** Ends the workers. A request that was open goes to a new one. */
  async stop(): Promise<void> {
    const all = this.running.splice(0).map(({ worker }) => worker);
    for (const worker of all) worker.kill();
    await Promise.all(all.flatMap((worker) => [worker.ended, this.successions.get(worker)?.stop() ?? []].flat()));
  }
}

export function environmentForUserCode(env: Environment): Environment {
  return { ...env, ...WITHHELD };
}

function crashMessage({ stderrTail, hadStarted }: WorkerDied): string {
  if (stderrTail.includes('OutOfMemoryError')) {
    return 'The compiler ran out of memory. Give it more, for example with SPELTER_JVM_OPTIONS=-Xmx8g.';
  }
  const [, caller] = /^System\.exit was called by (.+)/m.exec(stderrTail) ?? [];
  if (caller !== undefined) {
    return `The processor, macro or plugin ${caller} called System.exit, which ends the compiler. Make it report an error instead.`;
  }
  const said = stderrTail.split('\n').filter((line) => !/^\s+at /.test(line));
  const cure =
    hadStarted && stderrTail.startsWith('exit status')
      ? 'A processor, a macro or a plugin may have called Runtime.halt. If not, check the JDK'
      : 'Check the JDK';
  return `The compilers' JVM died twice (${said.slice(0, 4).join('; ')}). ${cure} and SPELTER_JVM_OPTIONS.`;
}
