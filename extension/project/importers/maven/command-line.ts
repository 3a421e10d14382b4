// The command line that a Maven plugin would give javac, taken apart.
import fs from 'node:fs';
import path from 'node:path';
import { findJdk } from '../../../compilers/jdk';
import { splitPaths } from '../../../compilers/options';
import type { Environment } from '../../../model/project';

export interface CommandLine {
  destination: string;
  classpath: string[];
  modulePath: string[];
  sourcePath: string[];
  /** Where processors write sources. */
  processorOutput?: string;
  options: string[];
}

const PARTS = {
  destination: /^-d$/,
  classpath: /^(-cp|-classpath|--class-path)$/,
  modulePath: /^(-p|--module-path)$/,
  sourcePath: /^(-sourcepath|--source-path)$/,
  processorOutput: /^-s$/,
};

export function commandLineOf(args: string[], folder: string): CommandLine {
  const isPart = (word = '') => Object.values(PARTS).some((name) => name.test(word));
  const pathsOf = (name: RegExp) =>
    splitPaths(args.findLast((_, at) => name.test(args[at - 1] ?? '')) ?? '').map((entry) =>
      path.resolve(folder, entry),
    );
  // Maven ends each list of paths with a separator, which to javac would name the working folder.
  const trimmed = (word: string, at: number) =>
    /path$|^--patch-module$/.test(args[at - 1] ?? '') ? splitPaths(word).join(path.delimiter) : word;
  return {
    destination: pathsOf(PARTS.destination)[0] ?? folder,
    classpath: pathsOf(PARTS.classpath),
    modulePath: pathsOf(PARTS.modulePath),
    sourcePath: pathsOf(PARTS.sourcePath),
    processorOutput: pathsOf(PARTS.processorOutput)[0],
    options: withoutAncientLevel(args.map(trimmed).filter((word, at) => !isPart(word) && !isPart(args[at - 1]))),
  };
}

/** The JDK of a call, where it is not Spelter's own: that of its `executable`, or else the one that Maven ran on. */
export function javaHomeOf(executable: string | undefined, mavenHome: string, env: Environment): string | undefined {
  const isNamed = executable !== undefined && path.isAbsolute(executable) && fs.existsSync(executable);
  const home = isNamed ? path.resolve(fs.realpathSync(executable), '..', '..') : mavenHome.replace(/[\\/]jre$/, '');
  try {
    return fs.realpathSync(home) === fs.realpathSync(findJdk(env).home) ? undefined : home;
  } catch {
    return home;
  }
}

/** An old plugin's default is a level that no current JDK accepts. */
function withoutAncientLevel(options: string[]): string[] {
  if (!/^1\.[1-5]$/.test(options[options.indexOf('-source') + 1] ?? '')) return options;
  const isLevel = (word = '') => word === '-source' || word === '-target';
  return options.filter((word, at) => !isLevel(word) && !isLevel(options[at - 1]));
}
