import { spawn, type SpawnOptions } from 'node:child_process';
import readline from 'node:readline';

const STDERR_TAIL_LENGTH = 2000;

/** A running program that prints one JSON value a line. */
export function startJsonLines(name: string, [command, ...args]: string[], options: SpawnOptions = {}) {
  const child = spawn(command, args, { ...options, stdio: 'pipe' });
  const lines = readline.createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  let stderrTail = '';
  child.stderr.setEncoding('utf8').on('data', (text) => (stderrTail = (stderrTail + text).slice(-STDERR_TAIL_LENGTH)));
  // A program that has ended shows at the next read, with what it said.
  child.stdin.on('error', () => undefined);
  return {
    send: (value: object) => void child.stdin.write(JSON.stringify(value) + '\n'),
    async next() {
      const { value, done } = await lines.next();
      if (done) throw new Error(`${name} ended unexpectedly. ${stderrTail}`);
      return JSON.parse(value);
    },
    kill: () => void child.kill(),
  };
}
