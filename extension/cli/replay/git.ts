import { execFile } from 'node:child_process';
import { codeOf, SpelterError } from '../../model/errors';
import type { Environment } from '../../model/project';

export interface Commit {
  hash: string;
  subject: string;
}

/** Runs git in a folder, and gives what it printed. */
export type Git = (cwd: string, ...args: string[]) => Promise<string>;

const CURE = 'Inside a git repository, give a range such as HEAD~20..HEAD, or HEAD for all of a shorter history.';

export function gitOf(callerEnv: Environment, signal: AbortSignal): Git {
  // Inside a git hook these point at the user's own repository, whatever the folder.
  const pointers = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|PREFIX)$/;
  const env = Object.fromEntries(Object.entries(callerEnv).filter(([name]) => !pointers.test(name)));
  return (cwd, ...args) =>
    new Promise((resolve, reject) => {
      execFile('git', args, { cwd, env, signal, maxBuffer: Infinity, windowsHide: true }, (error, out, err) => {
        if (!error) resolve(out.trimEnd());
        else if (signal.aborted) reject(signal.reason as Error);
        else if (codeOf(error) === 'ENOENT') reject(new SpelterError('Replaying needs git. Put it on the PATH.'));
        else reject(new SpelterError(`git said: ${err.trim().split('\n')[0] ?? ''}\n${CURE}`));
      });
    });
}

/** The main line of a range, oldest first, led by the commit before it if there is one. */
export async function commitsOf(git: Git, folder: string, range: string): Promise<Commit[]> {
  const log = async (...args: string[]) => {
    const lines = await git(
      folder,
      'log',
      '--no-show-signature',
      '--first-parent',
      '--reverse',
      '--format=%H%x00%P%x00%s',
      ...args,
      '--',
    );
    return lines
      .split('\n')
      .filter(Boolean)
      .map((line) => line.split('\0'));
  };
  const within = await log('--end-of-options', range);
  if (within.length === 0) throw new SpelterError(`${range} holds no commit. Give a range such as HEAD~20..HEAD.`);
  const [parent] = within[0]?.[1]?.split(' ') ?? [];
  const before = parent ? await log('--max-count=1', parent) : [];
  return [...before, ...within].map(([hash = '', , subject = '']) => ({ hash, subject }));
}
