import { spawn, type SpawnOptions } from 'node:child_process';
import readline from 'node:readline';

const LAST_WORDS = 2000;

/** A running program that prints one JSON value a line. */
export function startJsonLines(name: string, [command, ...args]: string[], options: SpawnOptions = {}) {
  const child = spawn(command, args, { ...options, stdio: 'pipe' });
  const lines = readline.createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  let lastWords = '';
  child.stderr.setEncoding('utf8').on('data', (text) => (lastWords = (lastWords + text).slice(-LAST_WORDS)));
  // A program that has ended shows at the next read, with what it said.
  child.stdin.on('error', () => undefined);
  return {
    send: (value: object) => void child.stdin.write(JSON.stringify(value) + '\n'),
    async next() {
      const { value, done } = await lines.next();
      if (done) throw new Error(`${name} ended unexpectedly. ${lastWords}`);
      return JSON.parse(value);
    },
    kill: () => void child.kill(),
  };
}
