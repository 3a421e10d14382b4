// The `spelter` command. Its start-up is part of every build's time, so it only relays the call to the server, and
// loads the rest of Spelter only when the call must run here. Its files import Node's functions by name, since the
// bundle would copy a default import member by member.
import { fstatSync, writeSync } from 'node:fs';
import { withHomeExpanded } from '../model/environment';
import type { Call, Outcome, Streams } from './call';
import { launch } from './launch';
import type * as ServerBundle from './server-main';
import { relay, ServerUnavailable } from './server/client';

/** The commands that gain from a warm engine. */
const SERVED = [
  'build',
  'verify',
  'clean',
  'why',
  'impact',
  'advise',
  'graph',
  'test',
  'run',
  'console',
  'doc',
  'classpath',
];

const streams: Streams = { out: (data) => write(1, data), err: (data) => write(2, data) };

/** Any other command ends by itself, and does its work though nobody reads on. */
let onOutputClosed: (() => void) | undefined;

main().then(
  (status) => process.exit(status),
  (error: unknown) => {
    streams.err(`spelter: ${error instanceof Error ? error.message : String(error)}\n`);
    process.exit(2);
  },
);

async function main(): Promise<number> {
  const env = withHomeExpanded(process.env);
  if (env !== process.env) Object.assign(process.env, env);
  const call: Call = {
    argv: process.argv.slice(2),
    cwd: currentFolder(),
    env: process.env,
    askedAt: Date.now() - process.uptime() * 1000,
    terminal: { out: columnsOf(1), err: columnsOf(2) },
  };
  const outcome = await perform(call);
  return outcome.launch ? launch(outcome.launch) : outcome.status;
}

async function perform(call: Call): Promise<Outcome> {
  if (isServed(call.argv)) {
    try {
      return await relay(__dirname, call, streams, onInterrupt);
    } catch (error) {
      if (!(error instanceof ServerUnavailable)) throw error;
      streams.err(`spelter: working without the background server, which is slower: ${error.message}\n`);
    }
  }
  const bundle = (await import('./load-bundle')).loadBundle(__dirname) as typeof ServerBundle;
  return bundle.runHere(call, streams, onInterrupt);
}

function isServed(argv: string[]): boolean {
  const own = argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv;
  return SERVED.includes(own[0] ?? '') && !own.some((word) => ['--no-server', '--help', '-h'].includes(word));
}

/** The first Ctrl-C asks for an orderly end. A second one finds no handler, and ends the process. */
function onInterrupt(cancel: () => void): void {
  process.once('SIGINT', cancel);
  if (isWatch(process.argv.slice(2))) onOutputClosed = cancel;
}

function isWatch([command, ...rest]: string[]): boolean {
  return (command === 'build' || command === 'test') && rest.some((word) => /^(--watch|-v*wv*)$/.test(word));
}

function currentFolder(): string {
  try {
    return process.cwd();
  } catch {
    throw new Error("The current folder no longer exists. Go to the project's folder.");
  }
}

/** Touching `process.stdout` loads a stream library, so that is left for what may be a terminal. */
function columnsOf(descriptor: 1 | 2): number | undefined {
  if (!fstatSync(descriptor).isCharacterDevice()) return undefined;
  const stream = descriptor === 1 ? process.stdout : process.stderr;
  return stream.isTTY ? stream.columns || 80 : undefined;
}

function write(descriptor: 1 | 2, data: string | Uint8Array): void {
  // A Windows console needs Node's own stream to show anything but ASCII.
  if (process.platform === 'win32' && columnsOf(descriptor)) {
    (descriptor === 1 ? process.stdout : process.stderr).write(data);
    return;
  }
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // The reader has all that it wants, as in `spelter graph | head`.
      if (code === 'EPIPE' || code === 'EOF') {
        if (descriptor === 1) onOutputClosed?.();
        return;
      }
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
