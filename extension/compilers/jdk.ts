import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { getOrCreate } from '../model/collections';
import { SpelterError } from '../model/errors';
import type { Environment } from '../model/project';

export interface Jdk {
  home: string;
  /** Such as `17.0.15`. */
  version: string;
  major: number;
  tool(name: string): string;
}

const OLDEST = 8;
const EXECUTABLE = process.platform === 'win32' ? '.exe' : '';
const CURE = `Install a JDK, ${OLDEST} or later, and set JAVA_HOME to it or put its bin folder on the PATH.`;

/** Homes that only a launch of `java` could tell, as behind a version manager's shim. */
const askedHomes = new Map<string, string>();
/** The same for a JDK without a `release` file, by its `java` and the time of that. */
const askedVersions = new Map<string, string | undefined>();

/** The JDK at `javaHome`, else at `JAVA_HOME`, else the one whose `java` is on the `PATH`. */
export function findJdk(env: Environment, javaHome?: string): Jdk {
  if (javaHome !== undefined) return jdkAt(javaHome, 'javaHome', `Set it to the folder of a JDK, ${OLDEST} or later.`);
  if (env.JAVA_HOME) return jdkAt(env.JAVA_HOME, 'JAVA_HOME', CURE);
  const java = candidatesOnPath(env).find((file) => fs.existsSync(file));
  if (java === undefined) throw new SpelterError(`No JDK was found. ${CURE}`);
  return jdkAt(homeOf(java, env), 'The java on the PATH', CURE);
}

/** The JDKs on the `PATH` and where installers put them, the newest first. */
export function installedJdks(env: Environment): Jdk[] {
  const home = env.HOME ?? os.homedir();
  const parents = [
    ...['/usr/lib/jvm', '/Library/Java/JavaVirtualMachines'],
    ...['.sdkman/candidates/java', '.jdks', '.gradle/jdks'].map((folder) => path.join(home, folder)),
    ...['Java', 'Eclipse Adoptium'].flatMap((vendor) => (env.ProgramFiles ? path.join(env.ProgramFiles, vendor) : [])),
  ].filter((parent) => fs.existsSync(parent));
  const homes = [
    ...javasOnPath(env).map((java) => homeOf(java, env)),
    ...parents
      .flatMap((parent) => fs.readdirSync(parent).map((name) => path.join(parent, name)))
      .flatMap((folder) => [folder, path.join(folder, 'Contents', 'Home')]),
  ];
  const jdks = [...new Set(homes)].flatMap((folder) => {
    try {
      return jdkAt(folder, '', '');
    } catch (error) {
      if (error instanceof SpelterError) return [];
      throw error;
    }
  });
  return jdks.sort((a, b) => b.major - a.major);
}

/** A system property, as a launch of `java` tells it. */
export function propertyOf(java: string, name: string, env?: Environment): string | undefined {
  const lines = said(java, ['-XshowSettings:properties', '-version'], env).split('\n');
  return lines
    .find((line) => line.trimStart().startsWith(`${name} = `))
    ?.replace(/.*? = /, '')
    .trim();
}

function javasOnPath(env: Environment): string[] {
  return candidatesOnPath(env).filter((file) => fs.existsSync(file));
}

function candidatesOnPath(env: Environment): string[] {
  return (env.PATH ?? env.Path ?? '')
    .split(path.delimiter)
    .filter((folder) => folder !== '')
    .map((folder) => path.join(folder, `java${EXECUTABLE}`));
}

function jdkAt(named: string, namedBy: string, cure: string): Jdk {
  // JDK 8 calls the runtime inside it its home.
  const isInner = path.basename(named) === 'jre' && fs.existsSync(path.join(named, '..', 'lib', 'tools.jar'));
  const home = isInner ? path.dirname(named) : named;
  const tool = (name: string) => path.join(home, 'bin', name + EXECUTABLE);
  if (!fs.existsSync(tool('java'))) throw new SpelterError(`${namedBy} points to ${home}, which holds no JDK. ${cure}`);
  const version = versionOf(home, tool('java'));
  if (version === undefined) throw new SpelterError(`${namedBy} points to ${home}, whose java does not run. ${cure}`);
  const major = parseInt(version.replace(/^1\./, ''));
  if (major < OLDEST) throw new SpelterError(`The JDK at ${home} is version ${version}, which is too old. ${cure}`);
  if (!fs.existsSync(tool('javac'))) {
    throw new SpelterError(`${namedBy} points to ${home}, which is a Java runtime without javac, not a JDK. ${cure}`);
  }
  return { home, version, major, tool };
}

function homeOf(java: string, env: Environment): string {
  const beside = path.dirname(path.dirname(fs.realpathSync(java)));
  if (fs.existsSync(path.join(beside, 'release'))) return beside;
  const key = `${java}\0${env.PATH ?? ''}`;
  const home = askedHomes.get(key) ?? propertyOf(java, 'java.home', env);
  if (home === undefined) return beside;
  askedHomes.set(key, home);
  return home;
}

function versionOf(home: string, java: string): string | undefined {
  const release = path.join(home, 'release');
  const stated = fs.existsSync(release) ? /^JAVA_VERSION="(.+)"/m.exec(fs.readFileSync(release, 'utf8')) : null;
  const ask = () => /version "(\d[^"]*)"/.exec(said(java, ['-version']))?.[1];
  return stated?.[1] ?? getOrCreate(askedVersions, `${java} ${fs.statSync(java).ctimeMs}`, ask);
}

function said(java: string, args: string[], env?: Environment): string {
  const run = spawnSync(java, args, { encoding: 'utf8', timeout: 20_000, env, windowsHide: true });
  return run.error ? '' : run.stderr + run.stdout;
}
