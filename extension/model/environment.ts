import type { Environment } from './project';

const PATH_VARIABLES = [
  'SPELTER_BUILD_CACHE',
  'SPELTER_SERVER_FOLDER',
  'JAVA_HOME',
  'XDG_CACHE_HOME',
  'COURSIER_CACHE',
];

/** A shell expands `~`, but a CI job's settings and an `.env` file pass it on as it is. */
export function withHomeExpanded(env: Environment): Environment {
  const unexpanded = PATH_VARIABLES.filter((name) => env[name]?.startsWith('~'));
  if (unexpanded.length === 0) return env;
  return { ...env, ...Object.fromEntries(unexpanded.map((name) => [name, expandHome(env[name] ?? '', env)])) };
}

export function expandHome(spelled: string, { HOME, USERPROFILE }: Environment): string {
  return spelled.replace(/^~(?=$|[\\/])/, (tilde) => HOME || USERPROFILE || tilde);
}

/** Each shell has its own `PWD` and the like, and code that copies the whole environment has no use for them. */
export function variablesBeyondTheShell(env: Environment): [string, string | undefined][] {
  return Object.entries(env).filter(([name]) => !/^(_|PWD|OLDPWD|SHLVL)$/.test(name));
}
