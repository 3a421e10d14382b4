import fs from 'node:fs';
import path from 'node:path';
import { shortDigest } from '../../classfile/digest';
import { plainCoordinates } from '../../compilers/coordinates';
import { findJdk, type Jdk } from '../../compilers/jdk';
import { userCacheFolder } from '../../compilers/user-cache';
import { platformOptionsOf } from '../../compilers/platform-classes';
import { jdkForScala } from '../../compilers/scala-jdk';
import { SpelterError } from '../../model/errors';
import type { Environment, Module, Project } from '../../model/project';
import type { BuildReport } from '../../model/report';
import type { ProjectAnalysis } from '../../model/source';
import { withUpstream } from '../module-graph';
import { type Argument, commandLineOf } from './command-line';
import type { Launch } from './launch';

/** A project that has just been built, and the means to fetch a tool for it. */
export interface Built {
  project: Project;
  report: BuildReport;
  analysis: ProjectAnalysis;
  env: Environment;
  resolve: (dependencies: string[]) => Promise<string[]>;
}

/** They would stop a REPL at every line, and a documentation run at the first broken link. */
const STRICT_OPTION = /^--?(Werror|Xfatal-warnings|Wunused|Ywarn-unused|Xlint|Wconf)/;

export function moduleNamed({ modules }: Project, name: string): Module {
  const module = modules.find((candidate) => candidate.name === name);
  if (module) return module;
  throw new SpelterError(`There is no module "${name}". Build the project again.`);
}

/** What has to be built before a module can run. */
export function modulesToRun(project: Project, name: string): string[] {
  const extra = lendersOf(project, name).flatMap(({ runtimeModules = [] }) => runtimeModules);
  return [name, ...extra];
}

/** Modules that hold no tests, if there are any. */
export function mainModules({ modules }: Project): Module[] {
  const main = modules.filter(({ name, test }) => !test && !/[-.]test$/i.test(name));
  return main.length > 0 ? main : modules;
}

/** The module's own output comes first. */
export function classpathOf({ project, report }: Built, name: string): string[] {
  const isWhole = moduleNamed(project, name).transitive === false;
  const built = modulesToRun(project, name).flatMap((other) => {
    const { classpath = [] } = report.modules.find((module) => module.name === other) ?? {};
    return isWhole && other !== name ? classpath.slice(0, 1) : classpath;
  });
  const runtime = lendersOf(project, name).flatMap(({ runtimeClasspath = [] }) => runtimeClasspath);
  return [...new Set([...built, ...runtime].map((entry) => path.resolve(project.root, entry)))];
}

/** What a program runs with: the classes that a tool has rewritten stand before those that it made them from. */
export function runtimeClasspathOf(built: Built, name: string): string[] {
  const { project, report } = built;
  const overlays = new Map(
    report.modules.map((each) => [path.resolve(project.root, each.output), moduleNamed(project, each.name).overlay]),
  );
  return classpathOf(built, name).flatMap((entry) => [overlays.get(entry) ?? [], entry].flat());
}

export function sourcesOf({ project, analysis }: Built, name: string): string[] {
  const sources = analysis.modules.find((module) => module.name === name)?.sources.keys() ?? [];
  return [...sources].map((source) => path.resolve(project.root, source));
}

/** A descriptor that is compiled apart from its module's classes has no pages. */
export function hasDocumentation(built: Built, name: string): boolean {
  return sourcesOf(built, name).some((source) => path.basename(source) !== 'module-info.java');
}

/** The version, for a module with Scala sources of its own. */
export function scalaOf(built: Built, { name, scala }: Module): string | undefined {
  return sourcesOf(built, name).some((source) => source.endsWith('.scala')) ? scala : undefined;
}

/** The module's scalac options and plugins, for a tool that has the compiler inside. */
export async function lenientScalacOptions({ resolve, env }: Built, module: Module, jdk: Jdk): Promise<string[]> {
  const plugins = await Promise.all(
    module.compilerPlugins.map((plugin) => resolve([plainCoordinates(plugin, module.scala)])),
  );
  return [
    ...(module.scala === undefined ? [] : platformOptionsOf(module.scala, jdk, env)),
    ...module.scalacOptions.filter((option) => !STRICT_OPTION.test(option)),
    ...plugins.map((jars) => `-Xplugin:${jars.join(path.delimiter)}`),
  ];
}

export function previewOptions({ javacOptions }: Module): string[] {
  return javacOptions.filter((option) => option === '--enable-preview');
}

/** The module's JDK, or with `scala` the one that this version of scalac runs on. */
export function jdkOf({ env }: Built, module: Module, scala?: string): Jdk {
  const jdk = findJdk(env, module.javaHome);
  return scala === undefined ? jdk : jdkForScala(scala, module.scalacOptions, jdk, env);
}

/** A program runs on a later JDK than its compiler does, and not on an earlier one. */
export function runtimeJdkOf(built: Built, module: Module): Jdk {
  const [own, compilers] = [jdkOf(built, module), jdkOf(built, module, module.scala)];
  return compilers.major > own.major ? compilers : own;
}

/** One of a JDK's programs. */
export function jdkLaunch({ project, env }: Built, module: Module, jdk: Jdk, tool: string, args: Argument[]): Launch {
  const [command, cwd] = [jdk.tool(tool), module.workingFolder ?? project.root];
  if (!fs.existsSync(command)) throw new SpelterError(`The JDK at ${jdk.home} has no ${tool}. Use a later JDK.`);
  // A file of arguments holds this machine's paths, and so stays out of the project's state.
  const stem = path.join(userCacheFolder(env), 'arguments', shortDigest([project.root, module.name, tool].join('\0')));
  return { command, args: commandLineOf(jdk, tool, args, stem), cwd };
}

/** The module, and those whose needs at run time are its own too. */
function lendersOf(project: Project, name: string): Module[] {
  const module = moduleNamed(project, name);
  return module.transitive === false ? [module] : withUpstream(project.modules, [name]).toReversed();
}
