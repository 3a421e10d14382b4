// The javac command reads `@file` for more arguments. The API through which Spelter calls javac doesn't.
import path from 'node:path';
import { splitPaths } from '../../compilers/options';
import { readIfPresent } from '../../store/sealed-file';
import { statOf } from '../../store/stamps';
import type { CompilerCall } from '../importers/importer';

const CLASSPATH = /^(-cp|-classpath|--class-path)$/;
/** A comment, or a word. A quote ends with its line, unless a backslash joins the next. */
const TOKEN = /#.*|(?:(["'])(?:\\\r?\n|\\.|(?!\1).)*\1?|[^\s"'])+/g;
const QUOTED = /(["'])((?:\\\r?\n|\\.|(?!\1).)*)\1?/g;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', f: '\f' };

/** The call with what its argument files hold, and those files. One that is missing is left for javac to refuse. */
export function withArgumentFiles(call: CompilerCall, root: string): { call: CompilerCall; files: string[] } {
  const at = (file: string) => path.resolve(call.workingFolder ?? root, file);
  const fileOf = (option: string) => (/^@[^@]/.test(option) ? at(option.slice(1)) : undefined);
  const files = call.javacOptions.flatMap((option) => fileOf(option) ?? []);
  if (files.length === 0) return { call, files };
  const words = call.javacOptions.flatMap((option) => {
    const file = fileOf(option);
    const text = file && statOf(file)?.isFile() ? readIfPresent(file)?.toString() : undefined;
    return text === undefined ? [option] : argumentsIn(text);
  });
  const isSource = (word: string) => /^[^-@].*\.java$/.test(word);
  const classpath = words.filter((_, index) => CLASSPATH.test(words[index - 1] ?? '')).flatMap(splitPaths);
  return {
    call: {
      ...call,
      javacOptions: words.filter((word) => !isSource(word)),
      sources: [...call.sources, ...words.filter(isSource).map((file) => ({ folder: at(file) }))],
      classpath: [...call.classpath, ...classpath.map(at)],
    },
    files,
  };
}

function argumentsIn(text: string): string[] {
  const unescaped = (quoted: string) =>
    quoted.replace(/\\(?:\r?\n\s*|(.))/g, (_, letter: string | undefined = '') => ESCAPES[letter] ?? letter);
  return (text.match(TOKEN) ?? [])
    .filter((token) => !token.startsWith('#'))
    .map((word) => word.replace(QUOTED, (_, __, quoted: string) => unescaped(quoted)));
}
