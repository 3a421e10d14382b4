import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { libraryJar } from './libraries';

/** These runs are short, so the JVM's quick compiler alone halves their time. */
export const QUICK_JVM = '-XX:TieredStopAtLevel=1';
export const QUICK_TOOLS = { MAVEN_OPTS: QUICK_JVM, SBT_OPTS: QUICK_JVM };

export async function sbtArguments() {
  const launcher = await libraryJar('org.scala-sbt:sbt-launch:1.13.0');
  return ['-Dsbt.server.autostart=false', '-Dsbt.log.noformat=true', '-Dsbt.supershell=false', '-jar', launcher];
}

/** Runs the real sbt, and gives what it printed. */
export async function sbt(folder: string, commands: string[]) {
  return outputOf('java', [QUICK_JVM, ...(await sbtArguments()), ...commands], folder);
}

export function maven(folder: string, args: string[]) {
  return outputOf('mvn', ['-B', '-q', ...args], folder);
}

/** The class files in some folders, by their paths inside them. Folders that don't exist have none. */
export function classesIn(...folders: string[]) {
  return folders
    .filter((folder) => fs.existsSync(folder))
    .flatMap((folder) => fs.readdirSync(folder, { recursive: true }) as string[])
    .filter((file) => file.endsWith('.class'))
    .sort();
}

/** The classes that a tool's own build left, by the name that Spelter gives each module. */
export function classesOfTool(root: string, modules: string[], targetOf: (module: string) => string) {
  const all = modules.flatMap((module) => [
    [module, classesIn(path.join(root, module, targetOf(module), 'classes'))] as const,
    [`${module}-test`, classesIn(path.join(root, module, targetOf(module), 'test-classes'))] as const,
  ]);
  return Object.fromEntries(all.filter(([, classes]) => classes.length > 0));
}

export function classesOfReport(root: string, { modules }) {
  return Object.fromEntries(modules.map(({ name, output }) => [name, classesIn(path.resolve(root, output))]));
}

async function outputOf(command: string, args: string[], cwd: string) {
  const run = promisify(execFile)(command, args, { cwd, env: { ...process.env, ...QUICK_TOOLS }, maxBuffer: 1 << 28 });
  run.child.stdin?.end();
  try {
    return (await run).stdout;
  } catch (error) {
    throw new Error(`${command} failed:\n${error.stdout}${error.stderr}`, { cause: error });
  }
}

/** The environment in which `mvn` is this release of Maven. It is fetched the first time. */
export async function withMaven(version: string) {
  const folder = path.join(import.meta.dirname, '../../.cache/maven');
  const bin = path.join(folder, `apache-maven-${version}`, 'bin');
  if (!fs.existsSync(bin)) {
    fs.mkdirSync(folder, { recursive: true });
    const scratch = fs.mkdtempSync(path.join(folder, 'unpacking-'));
    const artifact = `org.apache.maven:apache-maven:${version}:tar.gz:bin`;
    await maven(scratch, ['dependency:copy', `-Dartifact=${artifact}`, '-DoutputDirectory=.']);
    await outputOf('tar', ['-xzf', `apache-maven-${version}-bin.tar.gz`], scratch);
    fs.renameSync(path.join(scratch, `apache-maven-${version}`), path.dirname(bin));
    fs.rmSync(scratch, { recursive: true });
  }
  return { PATH: bin + path.delimiter + process.env.PATH };
}
