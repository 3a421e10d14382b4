import { SpelterError } from '../../model/errors';
import type { Git } from '../../store/git';

export interface Commit {
  hash: string;
  subject: string;
}

export const CURE =
  'Inside a git repository, give a range such as HEAD~20..HEAD, or HEAD for all of a shorter history.';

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
      .toString()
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
