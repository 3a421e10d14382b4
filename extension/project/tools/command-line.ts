// Fits the arguments of a JDK's program into a command line.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { MANIFEST } from '../../archive/entry-names';
import { manifestWith } from '../../archive/manifest';
import { packJar } from '../../archive/pack';
import { shortDigest } from '../../classfile/digest';
import type { Jdk } from '../../compilers/jdk';
import { writeAtomically } from '../../store/sealed-file';
import { statOf } from '../../store/stamps';

/** A word, or one of the lists that can be too long. Scala's tools read `forScala`, and follow no manifest. */
export type Argument = string | { classpath: string[] } | { forScala: string[] };

const IS_WINDOWS = process.platform === 'win32';
/** Windows takes 32,767 characters in all. */
const WINDOWS_LIMIT = 30_000;
/** Linux takes 128 KB in one argument. */
const UNIX_LIMIT = 120_000;

/**
 * Arguments that are too long go through a file, whose name starts with `stem`. `jshell` can't read one, nor the `java`
 * of JDK 8, and on Windows `java` reads it in the system's code page. There each list gets a file of its own.
 */
export function commandLineOf(jdk: Jdk, tool: string, args: Argument[], stem: string): string[] {
  const words = args.flatMap(wordsOf);
  const size = words.reduce((sum, word) => sum + Buffer.byteLength(word) + ' ""'.length, 0);
  if (size < WINDOWS_LIMIT) return words;
  const isReadable = !IS_WINDOWS || words.every((word) => /^\p{ASCII}*$/u.test(word));
  if (tool === 'javadoc') return ['-J-Dfile.encoding=UTF-8', argumentFile(stem, words.map(quotedForJdk))];
  if (tool === 'java' && jdk.major >= 9 && isReadable) return [argumentFile(stem, words.map(quotedForJdk))];
  if (!IS_WINDOWS && size < UNIX_LIMIT) return words;
  return args.map((argument) => {
    if (typeof argument === 'string') return argument;
    if ('classpath' in argument) return classpathJar(stem, argument.classpath);
    return argumentFile(stem, argument.forScala.map(quotedForScala));
  });
}

function wordsOf(argument: Argument): string[] {
  if (typeof argument === 'string') return [argument];
  return 'classpath' in argument ? [argument.classpath.join(path.delimiter)] : argument.forScala;
}

function argumentFile(file: string, lines: string[]): string {
  writeAtomically(file, lines.join('\n'));
  return `@${file}`;
}

/** A jar whose manifest names the entries. It goes by its content, since a program that runs from it locks it. */
function classpathJar(stem: string, entries: string[]): string {
  const urls = entries.map((entry) => pathToFileURL(statOf(entry)?.isDirectory() ? entry + path.sep : entry).href);
  const jar = `${stem}-${shortDigest(urls.join(' '))}.jar`;
  if (!statOf(jar)) packJar(jar, new Map([[MANIFEST, manifestWith({ 'Class-Path': urls.join(' ') })]]));
  return jar;
}

function quotedForJdk(argument: string): string {
  return `"${argument.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\r', '\\r')}"`;
}

/** Scala's tools take a backslash as it is, unless it stands before a quote. */
function quotedForScala(word: string): string {
  return word.includes('"') ? `'${word}'` : `"${word}"`;
}
