import fs from 'node:fs';
import path from 'node:path';
import { SpelterError } from '../model/errors';
import type { Environment } from '../model/project';
import type { Jdk } from './jdk';
import { jvmOptions } from './jvm-options';
import { withUtf8Names } from './locale';
import type { Operations } from './protocol';
import { Worker, WorkerDied, type Call } from './worker';

export interface Launch extends Call {
  jdk: Jdk;
  env: Environment;
}

/** The variables that change what a worker does. Calls that agree on these share one. */
const SIGNIFICANT = /^(COURSIER_|JAVA_TOOL_OPTIONS$|JDK_JAVA_OPTIONS$|_JAVA_OPTIONS$|XDG_|HOME$)/;
/** Macros and processors run in the worker, and what they print is logged. */
const WITHHELD = { SPELTER_REMOTE_CACHE: undefined, SPELTER_REMOTE_CACHE_CREDENTIALS: undefined };

/** The warm JVMs: one for each JDK in use, started on demand. */
export class Workers {
  private readonly running = new Map<string, Worker>();
  private closed = false;

  constructor(private readonly folder: string) {}

  /** A worker that dies is replaced, and asked once more. Every request may be repeated. */
  async ask<K extends keyof Operations>(
    operation: K,
    request: Operations[K]['request'],
    launch: Launch,
  ): Promise<Operations[K]['result']> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.start(launch).ask(operation, request, launch);
      } catch (error) {
        launch.signal?.throwIfAborted();
        if (!(error instanceof WorkerDied)) throw error;
        if (attempt === 2) throw new SpelterError(obituary(error));
        launch.onEvent?.({ kind: 'log', text: `The compilers' JVM died, and is started again: ${error.lastWords}` });
      }
    }
  }

  private start({ jdk, env }: Launch): Worker {
    if (this.closed) throw new SpelterError('Spelter was stopped during the build. Build again.');
    const jar = path.join(this.folder, 'spelter-worker.jar');
    const args = [...jvmOptions(jdk, env), '-jar', jar];
    const variables = Object.entries(env).filter(([name]) => SIGNIFICANT.test(name));
    const key = JSON.stringify([jdk.home, jdk.version, args, variables.sort()]);
    const known = this.running.get(key);
    if (known?.alive) return known;
    if (!fs.existsSync(jar)) throw new SpelterError(`${jar} is missing. Install Spelter again.`);
    const worker = new Worker(jdk.tool('java'), args, withUtf8Names({ ...env, ...WITHHELD }));
    this.running.set(key, worker);
    return worker;
  }

  /** Ends the workers for good. */
  close(): Promise<void> {
    this.closed = true;
    return this.stop();
  }

  /** Ends the workers. A request that was open goes to a new one. */
  async stop(): Promise<void> {
    const all = [...this.running.values()];
    this.running.clear();
    for (const worker of all) worker.kill();
    await Promise.all(all.map(({ ended }) => ended));
  }
}

function obituary({ lastWords }: WorkerDied): string {
  if (lastWords.includes('OutOfMemoryError')) {
    return 'The compiler ran out of memory. Give it more, for example with SPELTER_JVM_OPTIONS=-Xmx8g.';
  }
  const said = lastWords.split('\n').filter((line) => !/^\s+at /.test(line));
  return `The compilers' JVM died twice (${said.slice(0, 4).join('; ')}). Check the JDK and SPELTER_JVM_OPTIONS.`;
}
