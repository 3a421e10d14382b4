import { spawnSync } from 'node:child_process';

/** `SEED` if it is set. Else a soak takes a new one, and a quick run one from the commit, so that it can be repeated. */
export const SEED = Number(process.env.SEED ?? (import.meta.env.MODE === 'soak' ? Date.now() % 1e6 : seedOfCommit()));

function seedOfCommit() {
  const { status, stdout } = spawnSync('git', ['rev-parse', 'HEAD'], { cwd: import.meta.dirname, encoding: 'utf8' });
  return status === 0 ? parseInt(stdout.slice(0, 8), 16) % 1e6 : 1;
}
