import path from 'node:path';
import { run } from '../../../scripts/shell.mjs';
import { REPOSITORY } from './scratch';

export const DOWNLOADS = path.join(REPOSITORY, '.cache/bench/sources');

/** Whatever it prints goes to standard error, and so stays out of the tables. */
export function maven(...args: string[]) {
  return run('mvn', ['-q', '-B', ...args], { stdio: ['ignore', 2, 2] });
}
