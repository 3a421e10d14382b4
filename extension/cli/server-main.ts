// The bundle behind the `spelter` command. Run as a program it is the background server; loaded by the command, it
// performs one call in the command's own process.
import fs from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import type { Call, OnInterrupt, Outcome, Streams } from './call';
import { Engines } from './engines';
import { runCall } from './program';
import { homeOf, thisHost } from './server/address';
import { Server } from './server/server';

export async function runHere(call: Call, streams: Streams, onInterrupt: OnInterrupt): Promise<Outcome> {
  const engines = new Engines(__dirname);
  let cancel: AbortController | undefined;
  const services = {
    engines,
    // Only a command that can be cancelled takes over Ctrl-C. Any other just ends on it.
    get signal() {
      if (!cancel) onInterrupt(() => cancel?.abort());
      return (cancel ??= new AbortController()).signal;
    },
  };
  try {
    return await runCall(call, streams, services);
  } finally {
    await engines.dispose();
  }
}

async function serve(build: string): Promise<void> {
  // Left alone, V8 lets the heap grow to four times what is alive before it collects.
  setFlagsFromString('--heap-growing-percent=30');
  const host = thisHost(process.env);
  const server = new Server(homeOf(__dirname, host), host, new Engines(__dirname), build);
  const isServing = await server.start();
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, () => server.stop({ force: true }));
  try {
    fs.writeSync(1, 'ready\n');
  } catch {
    // The command that started this server has gone. The next one will find the card.
  }
  if (isServing) await server.run();
  process.exit(0);
}

if (require.main === module) void serve(process.argv[2] ?? '');
