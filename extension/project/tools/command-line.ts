// Fits the arguments of a JDK's program into a command line.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { MANIFEST } from '../../archive/entry-names';
import { manifestWith } from '../../archive/manifest';
import { writeJar } from '../../archive/write-jar';
import { shortDigest } from '../../classfile/digest';
import type { Jdk } from '../../compilers/jdk';
import { writeAtomically } from '../../store/sealed-file';
import { statOf } from '../../store/stamps';
import { launcherEncoderOf } from './code-page';

/** A word, or a classpath that a jar can stand for. Scala's own tools follow no manifest, so theirs is a word. */
export type Argument = string | { classpath: string[] };

const IS_WINDOWS = process.platform === 'win32';
/** Windows takes 32,767 characters in all. */
const WINDOWS_LIMIT = 30_000;
/** Linux takes 128 KB in one argument. */
const UNIX_LIMIT = 120_000;

/**
 * Arguments that are too long go through a file, whose name starts with `stem`. `jshell` can't read one, nor the `java`
 * of JDK 8, so those get a jar in place of their classpath.
 */
export function commandLineOf(jdk: Jdk, tool: string, args: Argument[], stem: string): string[] {
  const words = args.map((each) => (typeof each === 'string' ? each : each.classpath.join(path.delimiter)));
  const size = words.reduce((sum, word) => sum + Buffer.byteLength(word) + ' ""'.length, 0);
  if (size < WINDOWS_LIMIT) return words;
  if (tool === 'javadoc')
    return [
      '-J-Dfile.encoding=UTF-8',
      argumentFile(
        stem,
        words.map((word) => Buffer.from(word)),
      ),
    ];
  if (tool === 'java' && jdk.major >= 9) return [argumentFile(stem, words.map(launcherEncoderOf(jdk)))];
  if (!IS_WINDOWS && size < UNIX_LIMIT) return words;
  return args.map((each) => (typeof each === 'string' ? each : classpathJar(stem, each.classpath)));
}

/** Quoted byte by byte, since the second byte of a character can be a backslash. */
function argumentFile(file: string, words: Buffer[]): string {
  writeAtomically(file, Buffer.from(words.map((word) => quotedForJdk(word.toString('latin1'))).join('\n'), 'latin1'));
  return `@${file}`;
}

/** A jar whose manifest names the entries. It goes by its content, since a program that runs from it locks it. */
function classpathJar(stem: string, entries: string[]): string {
  const urls = entries.map((entry) => pathToFileURL(statOf(entry)?.isDirectory() ? entry + path.sep : entry).href);
  const jar = `${stem}-${shortDigest(urls.join(' '))}.jar`;
  if (!statOf(jar)) writeJar(jar, new Map([[MANIFEST, manifestWith({ 'Class-Path': urls.join(' ') })]]));
  return jar;
}

function quotedForJdk(argument: string): string {
  return `"${argument.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\r', '\\r')}"`;
}
