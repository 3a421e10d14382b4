import path from 'node:path';
import { plainCoordinates } from '../compilers/coordinates';
import { findJdk, type Jdk } from '../compilers/jdk';
import { jvmSettingsOf } from '../compilers/jvm-options';
import {
  absoluteJavacOptions,
  absoluteScalacOptions,
  patchesOf,
  pluginPathsOf,
  skipsImplicitClasses,
  splitPaths,
  valueOf,
} from '../compilers/options';
import { mayMove } from '../compilers/resolver';
import { jdkForScala } from '../compilers/scala-jdk';
import { closure } from '../model/collections';
import type { Module } from '../model/project';
import { storedPath } from '../store/layout';
import { statOf } from '../store/stamps';
import { filesUnder } from '../store/walk';
import { builtModulesOf } from './built-modules';
import { Classpath, type Entry } from './classpath';
import type { BuildContext, Toolchain } from './context';
import { Library } from './libraries';
import { Lookups } from './lookups';
import { FACTS_VERSION, type Setup } from './module-state';
import { optionsText } from './options-text';
import { asksForProcessing, pluginHoldersAmong, processorHoldersAmong, processorsOf } from './processors';
import type { SearchPaths } from './search-paths';
import { prerequisitesOf, upstreamOf, type ModuleFiles } from './workspace';

export async function toolchainOf(
  module: Module,
  files: ModuleFiles,
  { classes, patches, isMoving }: SearchPaths,
  context: BuildContext,
): Promise<Toolchain> {
  const { project, workspace, launch, rules } = context;
  const { root } = project;
  const { scan } = files;
  const { workingFolder = root } = module;
  const siblingAt = siblingFinderOf(module, context);
  const built = builtModulesOf(context);
  const lookups = new Lookups<BuildContext>();
  const entryAt = (file: string) => (siblingAt(file) && built.entryAt(file)) || libraryAt(file, lookups, context);
  const classpath = new Classpath(root, classes.map(entryAt));
  const javacOptions = absoluteJavacOptions(module.javacOptions, workingFolder);
  const named = absoluteScalacOptions(module.scalacOptions, workingFolder);
  const fetched = await pluginOptionsOf(module, context);
  const scalacOptions = [...named, ...fetched];
  const scala = module.scala !== undefined && scan.holdsScala() ? module.scala : undefined;
  const { jdk, scalaJdk } = jdksOf({ javaHome: module.javaHome, scala, options: named }, lookups, context);
  const nameOf = (file: string) => siblingAt(file)?.name ?? path.basename(file);
  let hashesUpstream = false as boolean;
  const contentOf = (files: string[]) => {
    hashesUpstream ||= files.some(siblingAt);
    return files.map((file) => `${nameOf(file)} ${entryAt(file).digest}`);
  };
  const pathAfter = (...names: string[]) => splitPaths(valueOf(javacOptions, ...names) ?? '');
  const ownPath = pathAfter('-processorpath', '--processor-path', '--processor-module-path');
  const searched = ownPath.length > 0 ? ownPath.map(entryAt) : classpath.entries;
  // From JDK 23 on, a build tool's javac runs no processor unasked. For spelter.json, being on the classpath is enough.
  const isUnasked = module.searchOrder !== undefined && jdk.major >= 23 && !asksForProcessing(javacOptions);
  const processors = processorsOf(
    javacOptions,
    ownPath.length > 0 ? ownPath : classpath.paths,
    isUnasked ? [] : searched,
  );
  const plugins = ownPath.length > 0 ? [] : pluginHoldersAmong(searched, javacOptions).map((entry) => entry.path);
  // A processor that has never been called has read nothing, and its new code may want sources that the old one didn't.
  const holders = processorHoldersAmong(searched, processors).flatMap((entry) =>
    'files' in entry && entry.files ? [] : entry.path,
  );
  const chained = chainedFrom([...classpath.libraries, ...searched], lookups, context);
  const hashedPaths = pathAfter('--module-path', '-p', '-bootclasspath', '--boot-class-path');
  const hashed = new Set([...ownPath, ...hashedPaths, ...pluginPathsOf(scalacOptions), ...classes]);
  const portable = (options: string[]) => optionsText(options, { root, env: launch.env, hashed });
  // A compiler reads what it finds on a source path that an option names, and makes no products of it.
  const onlyReadOn = (folders: string[], ...suffixes: string[]) =>
    folders
      .flatMap((folder) => filesUnder(path.resolve(workingFolder, folder)))
      .filter((file) => suffixes.includes(path.extname(file)) && !scan.sources.has(storedPath(root, file)))
      .map((file) => `${storedPath(root, file)}@${workspace.stamps.hashOf(file)?.slice(0, 8) ?? ''}`)
      .sort();
  const [scalaSourcePath, javaSourcePath] = [
    splitPaths(valueOf(named, '-sourcepath') ?? ''),
    pathAfter('-sourcepath', '--source-path'),
  ];
  const readsSources = scalaSourcePath.length + javaSourcePath.length > 0;
  const setup: Setup = {
    facts: String(FACTS_VERSION),
    scala:
      module.scala === undefined && classpath.scalaLibraryDigest === ''
        ? ''
        : `${module.scala ?? 'library'} (${classpath.scalaLibraryDigest.slice(0, 6)})`,
    jdk: jdk.home === scalaJdk.home ? jdk.version : `${scalaJdk.version}, javac ${jdk.version}`,
    'jvm-options': jvmSettingsOf(launch.env).join(' '),
    'scalac-options': [portable(named), ...onlyReadOn(scalaSourcePath, '.scala', '.java')].join(' '),
    'javac-options': [portable(javacOptions), ...contentOf(hashedPaths), ...contentOf(plugins)].join(' '),
    plugins: contentOf(pluginPathsOf(scalacOptions)).join(', '),
    processors: [...processors.names, ...contentOf(ownPath.length > 0 ? ownPath : holders)].join(', '),
    'chained-jars': contentOf(chained).join(', '),
    'module-path': (
      module.modulePath?.map(({ name, paths }) => name ?? paths.map(nameOf).join()) ??
      automaticModulesOf(classpath, scan)
    ).join(' '),
    'source-path': [
      ...[...scan.unselected].map((source) =>
        skipsImplicitClasses(javacOptions) ? `${source}@${scan.hashOf(source) ?? ''}` : source,
      ),
      ...onlyReadOn(javaSourcePath, '.java'),
    ].join(' '),
    'working-folder': storedPath(root, workingFolder),
    output: storedPath(root, files.output.path),
    strategy: rules.strategy === 'changed-only' ? rules.strategy : 'sound',
  };
  const readsModules = Boolean(module.modulePath?.length) || patchesOf(javacOptions).length > 0;
  return {
    classpath,
    jdk,
    scalaJdk,
    workingFolder,
    patches,
    chained,
    readsModules,
    scalacOptions,
    javacOptions,
    processors,
    setup,
    hashesUpstream,
    lookups: isMoving || module.compilerPlugins.some(mayMove) || readsSources ? undefined : lookups,
  };
}

/** Finds the module, built before this one, whose output a path is. Only an option leads beyond those upstream. */
function siblingFinderOf(module: Module, { project, workspace }: BuildContext): (file: string) => Module | undefined {
  const byOutput = (modules: readonly Module[]) => new Map(modules.map((each) => [workspace.outputOf(each), each]));
  const upstream = byOutput(upstreamOf(module, project));
  let all: Map<string, Module> | undefined;
  return (file) =>
    upstream.get(file) ??
    (workspace.outputsOf(project).has(file)
      ? (all ??= byOutput(prerequisitesOf(module, project))).get(file)
      : undefined);
}

function libraryAt(file: string, lookups: Lookups<BuildContext>, context: BuildContext): Library {
  return lookups.ask(`library ${file}`, ({ libraries }) => libraries.at(file), context);
}

function jdksOf(
  wanted: { javaHome?: string; scala?: string; options: string[] },
  lookups: Lookups<BuildContext>,
  context: BuildContext,
): { jdk: Jdk; scalaJdk: Jdk } {
  const { javaHome, scala, options } = wanted;
  const find = ({ launch }: BuildContext) => {
    const jdk = javaHome === undefined ? launch.jdk : findJdk(launch.env, javaHome);
    return { jdk, scalaJdk: scala === undefined ? launch.jdk : jdkForScala(scala, options, jdk, launch.env) };
  };
  const found = find(context);
  lookups.note(`jdks ${JSON.stringify(wanted)}`, (later) => JSON.stringify(find(later)), JSON.stringify(found));
  return found;
}

/** What the `Class-Path` in a jar's manifest adds to a search path. The compilers and the JVM follow it unasked. */
function chainedFrom(entries: (Library | Entry)[], lookups: Lookups<BuildContext>, context: BuildContext): string[] {
  const named = new Set(entries.map((entry) => entry.path));
  const isFile = (file: string) => lookups.ask(`file ${file}`, () => statOf(file)?.isFile() ?? false, context);
  const next = (library: Library) => library.chainedPaths().filter((file) => !named.has(file) && isFile(file));
  const first = entries.flatMap((entry) => (entry instanceof Library ? next(entry) : []));
  return [...closure(first, (file) => next(libraryAt(file, lookups, context)))];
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

/**
 * With `requires guava;` and no descriptor in `guava-33.0.jar`, javac takes the module's name and version from the
 * file's name, and writes both into `module-info.class`.
 */
function automaticModulesOf({ entries }: Classpath, { sources }: ModuleFiles['scan']): string[] {
  const jars = entries.filter((entry) => entry.path.endsWith('.jar'));
  if (jars.length === 0 || ![...sources.keys()].some((source) => /(^|\/)module-info\.java$/.test(source))) return [];
  return jars.filter((entry) => !entry.defines('module-info')).map((entry) => path.basename(entry.path));
}
