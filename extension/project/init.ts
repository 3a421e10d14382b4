import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { SpelterError } from '../model/errors';
import type { Module, ResourceSet } from '../model/project';
import { selectorOf } from '../store/file-set';
import { filesUnder } from '../store/walk';
import { parseConfiguration } from './config';
import { CONFIG_FILE } from './config-file';
import { moduleOf } from './config-modules';
import type { Config, ModuleConfig } from './config-schema';
import { detectModule } from './detect';
import { SOURCE_FILE } from './folders';
import { importProject } from './import';
import { generatedFolder } from './imports/generated';
import { coordinatesOfJar } from './jar-coordinates';
import type { LoadOptions } from './load-options';
import { contains, portablePath } from './paths';
import { withTransitivity } from './transitivity';

export interface Initialised {
  file: string;
  /** Their names. */
  modules: string[];
  /** What the build tool has that the file leaves out, and the libraries that Spelter can't fetch. */
  warnings: string[];
}

/** Writes a spelter.json that describes the project as it is imported or detected, or else an empty one. */
export async function initProject(root: string, options: LoadOptions): Promise<Initialised> {
  const file = path.join(root, CONFIG_FILE);
  if (fs.existsSync(file)) throw new SpelterError(`${file} exists already. Move it away to have a new one written.`);
  const imported = await importProject(root, undefined, options);
  const modules = imported?.modules ?? [detectModule(root) ?? moduleOf(root, 'main', { sources: ['src'] })];
  const versions = new Set(modules.map(({ scala }) => scala));
  const scala = versions.size === 1 ? modules[0]?.scala : undefined;
  const listed = new Map(modules.map((module) => [module.name, moduleConfigOf(root, module, scala)]));
  const completed = await withTransitivity(listed, options.resolve);
  const config: Config = { scala, modules: completed.modules };
  const text = `${JSON.stringify(config, undefined, 2)}\n`;
  parseConfiguration(root, text);
  fs.writeFileSync(file, text, { flag: 'wx' });
  return {
    file,
    modules: [...listed.keys()],
    warnings: [
      ...(imported?.warnings ?? []),
      ...modules.flatMap((module) => lossesOf(root, module)),
      ...completed.warnings,
    ],
  };
}

/** A few files picked from a larger folder, such as a licence from the root, must not bring in the whole of it. */
export function resourceFoldersOf({ resources, resourceSets = [] }: Module): string[] {
  return [...new Set([...resources, ...resourceSets.filter(isWholeFolder).map(({ folder }) => folder)])];
}

function isWholeFolder({ folder, includes = [], prefix }: ResourceSet): boolean {
  return !prefix && (includes.length === 0 || path.basename(folder) === 'resources');
}

/** A spelter.json has no patterns and no generators. */
function lossesOf(root: string, module: Module): string[] {
  const { name, sources, resources, resourceSets = [] } = module;
  const files = sources.flatMap((folder) => filesUnder(folder)).filter((file) => SOURCE_FILE.test(file));
  const isGenerated = (folder: string) => contains(generatedFolder(root), folder) && fs.existsSync(folder);
  const losses = [
    !files.every(selectorOf(module)) && 'compiles all sources in its folders, also those that the tool leaves out',
    !resourceSets.every(isWholeFolder) && 'goes without the resources that the tool picks or moves',
    [...sources, ...resources].some(isGenerated) &&
      'uses generated files as they are now, and no generator will run again',
  ];
  return losses.flatMap((loss) => (loss ? `Module "${name}" ${loss}.` : []));
}

/** The file is meant to be committed, so it names libraries by coordinates, and by path only where it has to. */
function moduleConfigOf(root: string, module: Module, sharedScala: string | undefined): ModuleConfig {
  const spell = (file: string) =>
    contains(root, file) || !contains(os.homedir(), file)
      ? portablePath(root, file)
      : `~/${portablePath(os.homedir(), file)}`;
  const unlessEmpty = (list: string[]) => (list.length > 0 ? list : undefined);
  const existing = (folders: string[]) => folders.filter((folder) => fs.existsSync(folder));
  const named = (jars: string[]) => jars.flatMap((jar) => coordinatesOfJar(jar) ?? []);
  const unnamed = (jars: string[]) => jars.filter((jar) => coordinatesOfJar(jar) === undefined).map(spell);
  const relative = (options: string[]) => options.map((option) => option.replaceAll(root + path.sep, ''));

  const pluginOf = (option: string) => (option.startsWith('-Xplugin:') ? coordinatesOfJar(option.slice(9)) : undefined);
  const { processors, javacOptions } = withoutProcessorPath(module.javacOptions);
  const libraries = [...new Set([...module.classpath, ...(module.runtimeClasspath ?? []), ...processors])];
  return {
    scala: module.scala === sharedScala ? undefined : module.scala,
    sources: (unlessEmpty(existing(module.sources)) ?? module.sources).map(spell),
    resources: unlessEmpty(existing(resourceFoldersOf(module)).map(spell)),
    dependsOn: unlessEmpty(module.dependsOn),
    runtimeModules: unlessEmpty(module.runtimeModules ?? []),
    dependencies: unlessEmpty([...module.dependencies, ...named(libraries)]),
    classpath: unlessEmpty(unnamed(module.classpath)),
    runtimeClasspath: unlessEmpty(unnamed(module.runtimeClasspath ?? [])),
    compilerPlugins: unlessEmpty([
      ...module.compilerPlugins,
      ...module.scalacOptions.flatMap((option) => pluginOf(option) ?? []),
    ]),
    scalacOptions: unlessEmpty(relative(module.scalacOptions.filter((option) => pluginOf(option) === undefined))),
    javacOptions: unlessEmpty(relative(javacOptions)),
    javaHome: module.javaHome && spell(module.javaHome),
    test: module.test && true,
  };
}

/** Processors run from the classpath too, so a path of published ones can become dependencies. */
function withoutProcessorPath(options: string[]): { processors: string[]; javacOptions: string[] } {
  const at = options.indexOf('-processorpath');
  const processors = at < 0 ? [] : (options[at + 1] ?? '').split(path.delimiter);
  if (at < 0 || !processors.every(coordinatesOfJar)) return { processors: [], javacOptions: options };
  return { processors, javacOptions: options.toSpliced(at, 2) };
}
