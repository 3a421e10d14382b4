import path from 'node:path';
import { shortDigest } from '../classfile/digest';
import { libraryOf, plainCoordinates } from '../compilers/coordinates';
import { findJdk, type Jdk } from '../compilers/jdk';
import { absoluteJavacOptions, absoluteScalacOptions, pluginPathsOf, splitPaths, valueOf } from '../compilers/options';
import type { Processors } from '../compilers/protocol';
import { closure, sortedSet } from '../model/collections';
import type { Module } from '../model/project';
import { storedPath } from '../store/layout';
import type { BuildContext } from './context';
import { Classpath } from './classpath';
import type { Setup } from './module-state';
import { upstreamOf, type ModuleFiles } from './workspace';

/** All that a module's products depend on, beside its sources. */
export interface Toolchain {
  classpath: Classpath;
  /** The one whose javac runs. */
  jdk: Jdk;
  scalacOptions: string[];
  javacOptions: string[];
  processors: Processors;
  /** A digest of the entries that hold the processors. */
  processorCode: string;
  setup: Setup;
}

type Readable = { digest: string; read(file: string): Uint8Array | undefined };

/** How coursier is told to leave out all that a library depends on. */
const ALONE = ',exclude=*%*';
const SERVICES = 'META-INF/services/javax.annotation.processing.Processor';
/** Where processors tell Gradle how they behave. No other convention exists. */
const BEHAVIOURS = 'META-INF/gradle/incremental.annotation.processors';

/** The jars and class folders of a module and of those upstream. Versions are settled over all of them at once. */
export async function libraryPathsOf(module: Module, context: BuildContext): Promise<string[]> {
  const all = [module, ...(module.transitive === false ? [] : upstreamOf(module, context.project))];
  const coordinates = all.flatMap(({ scala, dependencies, transitive }) => [
    ...dependencies.map((dependency) => plainCoordinates(dependency, scala) + (transitive === false ? ALONE : '')),
    ...(scala === undefined ? [] : [libraryOf(scala)]),
  ]);
  const resolved = await context.resolver.jars([...new Set(coordinates)], context.launch);
  return [...new Set([...all.flatMap(({ classpath }) => classpath), ...resolved])];
}

export async function toolchainOf(
  module: Module,
  files: ModuleFiles,
  libraryPaths: string[],
  context: BuildContext,
): Promise<Toolchain> {
  const { project, workspace, libraries, launch, rules } = context;
  const { root } = project;
  const upstream = upstreamOf(module, project).map((each) => workspace.filesOf(each));
  const classpath = new Classpath(
    root,
    upstream,
    libraryPaths.map((file) => libraries.at(file)),
  );
  const jdk = module.javaHome === undefined ? launch.jdk : findJdk(launch.env, module.javaHome);
  const javacOptions = absoluteJavacOptions(module.javacOptions, root);
  const named = absoluteScalacOptions(module.scalacOptions, root);
  const fetched = await pluginOptionsOf(module, context);
  const scalacOptions = [...named, ...fetched];
  const contentOf = (files: string[]) => files.map((file) => `${path.basename(file)} ${libraries.at(file).digest}`);
  const pathAfter = (...names: string[]) => splitPaths(valueOf(javacOptions, ...names) ?? '');
  const ownPath = pathAfter('-processorpath', '--processor-path', '--processor-module-path');
  const searched = ownPath.length > 0 ? ownPath.map((file) => libraries.at(file)) : classpath.entries;
  const processors = processorsOf(javacOptions, ownPath.length > 0 ? ownPath : classpath.paths, searched);
  const holders = searched.filter((entry) =>
    processors.names.some((name) => entry.read(`${name.replaceAll('.', '/')}.class`)),
  );
  // An option may name a file outside the project, which is known by its content rather than by its place.
  const portable = (options: string[]) => options.map((option) => portableOption(option, root)).join(' ');
  const setup: Setup = {
    scala:
      module.scala === undefined && classpath.scalaLibraryDigest === ''
        ? ''
        : `${module.scala ?? 'library'} (${classpath.scalaLibraryDigest.slice(0, 6)})`,
    jdk: jdk.home === launch.jdk.home ? jdk.version : `${launch.jdk.version}, javac ${jdk.version}`,
    'scalac-options': portable(named),
    'javac-options': [
      portable(javacOptions),
      ...contentOf(pathAfter('--module-path', '-p', '-bootclasspath', '--boot-class-path')),
    ].join(' '),
    plugins: contentOf(pluginPathsOf(scalacOptions)).join(', '),
    processors: [...processors.names, ...contentOf(ownPath), ...lombokSettingsOf(module, processors, context)].join(
      ', ',
    ),
    output: storedPath(root, files.output.path),
    strategy: rules.strategy === 'changed-only' ? rules.strategy : 'sound',
  };
  const processorCode = holders.map(({ digest }) => digest).join();
  return { classpath, jdk, scalacOptions, javacOptions, processors, processorCode, setup };
}

async function pluginOptionsOf(
  { compilerPlugins, scala }: Module,
  { resolver, launch }: BuildContext,
): Promise<string[]> {
  const options: string[] = [];
  for (const plugin of compilerPlugins) {
    const jars = await resolver.jars([plainCoordinates(plugin, scala)], launch);
    // The compiler brings its own jars.
    const own = jars.filter(
      (jar) => !/^(scala3?-(library|compiler|reflect|interfaces|asm)|tasty-core)/.test(path.basename(jar)),
    );
    options.push(`-Xplugin:${own.join(path.delimiter)}`);
  }
  return options;
}

function processorsOf(options: string[], searchPath: string[], entries: Readable[]): Processors {
  if (options.includes('-proc:none')) return { path: [], names: [], isolating: [] };
  const listed = (file: string) => entries.flatMap((entry) => linesOf(entry.read(file)));
  const names = valueOf(options, '-processor')?.split(',') ?? [...new Set(listed(SERVICES))];
  const isolating =
    names.length === 0 ? [] : listed(BEHAVIOURS).flatMap((line) => /^(.+),\s*isolating$/i.exec(line)?.[1] ?? []);
  return { path: searchPath, names, isolating };
}

function linesOf(bytes: Uint8Array | undefined): string[] {
  const lines = bytes ? Buffer.from(bytes).toString().split(/\r?\n/) : [];
  return lines.map((line) => line.replace(/#.*/, '').trim()).filter((line) => line !== '');
}

/** Lombok reads a `lombok.config` in any folder from a source's up. */
function lombokSettingsOf(module: Module, { names }: Processors, { workspace, project }: BuildContext): string[] {
  if (!names.some((name) => name.startsWith('lombok.'))) return [];
  const scan = workspace.scanOf(module);
  const folders = closure(
    [...scan.sources.keys()].map((source) => path.dirname(scan.fileOf(source))),
    (folder) => [path.dirname(folder)],
  );
  const found = [...folders].flatMap((folder) => {
    const hash = workspace.stamps.hashOf(path.join(folder, 'lombok.config'));
    return hash === undefined ? [] : [`${storedPath(project.root, folder)} ${hash}`];
  });
  return found.length === 0 ? [] : [`lombok.config ${shortDigest(sortedSet(found).join())}`];
}

function portableOption(option: string, root: string): string {
  return option
    .replaceAll(root + path.sep, '')
    .replaceAll(root, '.')
    .replace(/(?<=^|[:;,=])(?:[A-Za-z]:)?[\\/][^:;,]*[\\/]([^\\/:;,]+\.jar)/g, '$1');
}
