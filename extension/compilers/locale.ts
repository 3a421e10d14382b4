import type { Environment } from '../model/project';

/** On Linux a JVM decodes file names by the locale, and one that is unset or not installed knows only ASCII. */
export function withUtf8Names(env: Environment): Environment {
  return process.platform === 'linux' ? { ...env, LC_ALL: 'C.UTF-8' } : env;
}

/** The user's own program keeps the user's locale, unless it could not find its files in that. */
export function launchEnvironment(env: Environment, words: string[]): Environment {
  const isUtf8 = /utf-?8/i.test(env.LC_ALL || env.LC_CTYPE || env.LANG || '');
  return isUtf8 || words.every((word) => /^\p{ASCII}*$/u.test(word)) ? env : withUtf8Names(env);
}
