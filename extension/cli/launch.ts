import { launchEnvironment } from '../compilers/locale';
import type { Launch } from '../project/tools/launch';

/** Runs a program on this process's terminal, and gives its exit status as a shell would. */
export async function launch({ command, args, cwd }: Launch): Promise<number> {
  const { spawn } = await import('node:child_process');
  const { constants } = await import('node:os');
  const child = spawn(command, args, { cwd, env: launchEnvironment(process.env, [cwd, ...args]), stdio: 'inherit' });
  // The terminal sends Ctrl-C to the program too, and a REPL lives through it.
  process.removeAllListeners('SIGINT').on('SIGINT', () => undefined);
  for (const signal of ['SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal));
  return new Promise((resolve, reject) => {
    child.on('error', (error) => reject(new Error(`${command} could not be started: ${error.message}`)));
    child.on('exit', (status, signal) => resolve(signal ? 128 + constants.signals[signal] : (status ?? 2)));
  });
}
