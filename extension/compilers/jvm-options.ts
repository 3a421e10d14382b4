import os from 'node:os';
import { OPEN_FILES_ARE_LOCKED } from '../archive/sharing';
import { shortDigest } from '../classfile/digest';
import type { Environment } from '../model/project';
import type { Jdk } from './jdk';
import { proxyOptions } from './proxies';

/** Lombok and javac's plugins reach into these packages. */
const JAVAC_PACKAGES = ['api', 'code', 'comp', 'file', 'jvm', 'main', 'model', 'parser', 'processing', 'tree', 'util'];
/** For the worker, for scalac's classpath, and for Scala 2's loaders of macros and plugins. */
const CLOSE_JARS = [
  '-Dspelter.closeJars=true',
  '-Dscala.classpath.closeZip=true',
  '-Dscalac.filebasedcache.defer.close.ms=0',
];
/** Until the worker's successor takes over. */
export const FIRST_TIER_ONLY = '-XX:TieredStopAtLevel=1';
const MAX_HEAP_MB = 4096;
/** A forked javac has these for its own short life. They change no result, and would starve a worker. */
const TUNING = /^-(Xm[snx]|Xss|XX:|server$|client$)/;

/** In the order in which the JVM reads them. */
const OPTION_VARIABLES = ['JAVA_TOOL_OPTIONS', 'JDK_JAVA_OPTIONS', 'SPELTER_JVM_OPTIONS', '_JAVA_OPTIONS'];
/** How the JVM reaches the network, and where it keeps scratch files. */
const OF_THE_MACHINE = /^-D((https?|ftp)\.(proxy|nonProxy)|socksProxy|javax\.net\.ssl\.|java\.net\.|java\.io\.tmpdir=)/;

/** `forked` are those that a build tool gives javac's JVM. The user's own options come last, and so win. */
export function jvmOptions(jdk: Jdk, env: Environment, forked: string[] = []): string[] {
  const own = (env.SPELTER_JVM_OPTIONS ?? '').split(/\s+/).filter((option) => option !== '');
  const heap = Math.min(MAX_HEAP_MB, Math.floor(os.totalmem() / 2 ** 21));
  const unless = (pattern: RegExp, options: string[]) => (own.some((option) => pattern.test(option)) ? [] : options);
  const opens = JAVAC_PACKAGES.map((name) => `--add-opens=jdk.compiler/com.sun.tools.javac.${name}=ALL-UNNAMED`);
  const common = [
    ...unless(/^-XX:\+Use\w+GC$/, ['-XX:+UseParallelGC', '-XX:+UseAdaptiveSizePolicyWithSystemGC']),
    // Left to itself, the young generation grows for as long as there are builds.
    ...unless(/^-Xm[sxn]/, [
      `-XX:InitialHeapSize=${Math.min(heap, 768)}m`,
      `-XX:MaxNewSize=${Math.min(heap >> 1, 256)}m`,
      ...(jdk.major >= 13 ? ['-XX:MinHeapSize=32m'] : []),
      `-Xmx${heap}m`,
    ]),
    ...(leavesTiersToSpelter(env) ? [FIRST_TIER_ONLY] : []),
    '-XX:ReservedCodeCacheSize=256m',
    '-XX:+ExitOnOutOfMemoryError',
    '-XX:-UsePerfData',
    '-Xshare:auto',
    '-Dfile.encoding=UTF-8',
    '-Duser.language=en',
    '-Djava.awt.headless=true',
    ...(jdk.major >= 9 ? opens : []),
    ...(jdk.major >= 23 ? ['--sun-misc-unsafe-memory-access=allow'] : []),
    ...(OPEN_FILES_ARE_LOCKED ? CLOSE_JARS : []),
    ...proxyOptions(env),
  ];
  // Each other set of options takes a worker of its own, and a package that is open is exported too.
  const extra = joined(forked).filter(
    (option) => !TUNING.test(option) && !common.includes(option.replace(/^--add-exports/, '--add-opens')),
  );
  return [...common, ...extra, ...own];
}

/**
 * The user's own options for the JVM that can bear on a result, for the setup. A value may be a secret, so it goes by its
 * digest.
 */
export function jvmSettingsOf(env: Environment): string[] {
  return joined(OPTION_VARIABLES.flatMap((name) => (env[name] ?? '').split(/\s+/)))
    .filter((option) => option !== '' && !TUNING.test(option) && !OF_THE_MACHINE.test(option))
    .map((option) => {
      const name = /^-[\w.-]*/.exec(option)?.[0] ?? '';
      return name === option ? name : `${name}#${shortDigest(option)}`;
    });
}

export function leavesTiersToSpelter(env: Environment): boolean {
  return !/-XX:[+-]?Tiered(StopAtLevel|Compilation)/.test(env.SPELTER_JVM_OPTIONS ?? '');
}

function joined(options: string[]): string[] {
  const takesValue = (option = '') => /^--add-\w+$/.test(option);
  return options.flatMap((option, index) => {
    if (takesValue(options[index - 1])) return [];
    return takesValue(option) ? `${option}=${options[index + 1] ?? ''}` : option;
  });
}
