import { execFile } from 'node:child_process';
import { codeOf, SpelterError } from '../model/errors';
import type { Environment } from '../model/project';
import type { Churn } from '../model/records';
import type { Texts } from '../model/trial';

/** Runs git in a folder, and gives what it printed. */
export type Git = (cwd: string, ...args: string[]) => Promise<Buffer>;

const RECENT_COMMITS = 500;

/** `cure` follows git's own words in an error. */
export function gitOf(callerEnv: Environment, cure: string, signal?: AbortSignal): Git {
  // Inside a git hook these point at the user's own repository, whatever the folder.
  const pointers = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|PREFIX)$/;
  const env = Object.fromEntries(Object.entries(callerEnv).filter(([name]) => !pointers.test(name)));
  return (cwd, ...args) =>
    new Promise((resolve, reject) => {
      execFile(
        'git',
        args,
        { cwd, env, signal, encoding: 'buffer', maxBuffer: Infinity, windowsHide: true },
        (error, out, err) => {
          if (!error) resolve(out);
          else if (signal?.aborted) reject(signal.reason as Error);
          else if (codeOf(error) === 'ENOENT') reject(new SpelterError('This needs git. Put it on the PATH.'));
          else reject(new SpelterError(`git said: ${err.toString().trim().split('\n')[0] ?? ''}\n${cure}`));
        },
      );
    });
}

/** How often each file under the folder has changed of late. Nothing outside a repository. */
export async function churnOf(root: string, env: Environment): Promise<Churn | undefined> {
  const options = [
    '--no-show-signature',
    '--no-merges',
    '--no-renames',
    '--relative',
    '--name-only',
    '-z',
    '--format=%x01',
  ];
  const log = await gitOf(env, '')(root, 'log', ...options, `--max-count=${RECENT_COMMITS}`, '--', '.').catch(
    () => undefined,
  );
  const commits = log?.toString().split('\x01').slice(1) ?? [];
  if (commits.length === 0) return undefined;
  const counts = new Map<string, number>();
  for (const path of commits.flatMap((commit) => commit.split('\0').map((name) => name.replace(/^\n/, ''))))
    if (path !== '') counts.set(path, 1 + (counts.get(path) ?? 0));
  return { commits: commits.length, counts };
}

/** The files under the folder that differ from where the branch left `ref`, and the sources among them as they were there. */
export async function changesSince(git: Git, root: string, ref: string): Promise<{ paths: string[]; texts: Texts }> {
  const base = (await git(root, 'merge-base', '--end-of-options', ref, 'HEAD')).toString().trim();
  const namesOf = async (...args: string[]) => (await git(root, ...args)).toString().split('\0').filter(Boolean);
  const differing = (filter: string) =>
    namesOf('diff', '--name-only', '-z', '--no-renames', '--relative', `--diff-filter=${filter}`, base, '--');
  const added = [...(await differing('A')), ...(await namesOf('ls-files', '-z', '--others', '--exclude-standard'))];
  const others = await differing('a');
  const isSource = (path: string) => /\.(java|scala)$/.test(path);
  const texts = new Map<string, Uint8Array | null>(added.filter(isSource).map((path) => [path, null]));
  for (const path of others.filter(isSource))
    texts.set(path, await git(root, 'cat-file', '--filters', `${base}:./${path}`));
  return { paths: [...added, ...others], texts };
}
