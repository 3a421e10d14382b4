import type { Environment } from '../../model/project';

const VARIABLE = 'SPELTER_BATCH_COMMAND';

export function isBatchFile(command: string): boolean {
  return process.platform === 'win32' && /\.(cmd|bat)$/i.test(command);
}

/**
 * How to start a script such as `mvn.cmd`, to be passed verbatim. cmd reads the arguments once more wherever the script
 * says `%*`. So each stays in quotes throughout, where `&` and `<` are text, and a quote inside one is doubled. The line
 * comes from a variable, so that cmd doesn't expand a `%NAME%` in it.
 */
export function batchLaunch(argv: string[], env: Environment): { command: string; args: string[]; env: Environment } {
  const quoted = (word: string) => (/^[\w.:/\\-]+$/.test(word) ? word : `"${word.replace(/(\\*)("|$)/g, '$1$1$2$2')}"`);
  return {
    command: process.env.ComSpec ?? 'cmd.exe',
    args: ['/d', '/v:off', '/s', '/c', `"%${VARIABLE}%"`],
    env: { ...env, [VARIABLE]: argv.map(quoted).join(' ') },
  };
}
