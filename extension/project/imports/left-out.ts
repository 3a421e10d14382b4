// The modules of an import that Spelter doesn't build: those for other platforms, and those with nothing in them.
import fs from 'node:fs';
import path from 'node:path';
import { SpelterError } from '../../model/errors';
import type { Module } from '../../model/project';
import { matcherOf, selectorOf } from '../../store/file-set';
import { moduleLayout, STATE_FOLDER } from '../../store/layout';
import { SCALA_VERSION } from '../config-file';
import { holdsFile, SOURCE_FILE } from '../folders';
import { inBuildOrder } from '../module-graph';
import { portablePath } from '../paths';

const OTHER_LANGUAGES = { Kotlin: /\.kt$/, Groovy: /\.groovy$/ };
const OTHER_PLATFORMS = { 'Scala.js': /^scalajs-library_/, 'Scala Native': /^nativelib_native/ };

/** In build order, without the modules for other platforms and those that depend on them. */
export function forTheJvm(root: string, all: Module[]): { modules: Module[]; warnings: string[] } {
  const cycleError = (cycle: string[]) =>
    new SpelterError(`The build's modules form a cycle: ${cycle.join(' -> ')}. Describe them in a spelter.json.`);
  const warnings: string[] = [];
  const leftOut = new Set<string>();
  const modules = inBuildOrder(all, cycleError).filter((module) => {
    const upstream = module.dependsOn.find((name) => leftOut.has(name));
    const obstacle = obstacleOf(module) ?? (upstream && `depends on "${upstream}"`);
    if (obstacle === undefined) return true;
    leftOut.add(module.name);
    if (hasInputs(module)) warnings.push(`Module "${module.name}" is left out: it ${obstacle}.`);
    return false;
  });
  return { modules, warnings: [...warnings, ...modules.flatMap((module) => languageWarnings(root, module))] };
}

/** Build tools list tests that don't exist, and parents. This is judged at each build, as a source can come at any time. */
export function withoutEmpty(root: string, modules: Module[]): Module[] {
  const empty = modules.filter((module) => !hasInputs(module));
  if (empty.length === 0) return modules;
  const state = path.join(root, STATE_FOLDER);
  const gone = new Set(empty.flatMap(({ name, output }) => [name, output ?? moduleLayout(state, name).output]));
  const left = (entries: string[]) => entries.filter((entry) => !gone.has(entry));
  return modules
    .filter(({ name }) => !gone.has(name))
    .map((module) => ({
      ...module,
      dependsOn: left(module.dependsOn),
      runtimeModules: left(module.runtimeModules ?? []),
      searchOrder: module.searchOrder && left(module.searchOrder),
      modulePath: module.modulePath
        ?.map((each) => ({ ...each, paths: left(each.paths) }))
        .filter(({ paths }) => paths.length > 0),
    }));
}

function hasInputs(module: Module): boolean {
  const isSelected = selectorOf(module);
  const isSource = { test: (file: string) => SOURCE_FILE.test(file) && isSelected(file) };
  // A module of nothing but grammars has no source until its generator has run.
  const mayGenerate = (source: string) =>
    module.problem !== undefined && holdsFile(path.dirname(source), /(?<!\.kt|\.groovy)$/);
  return (
    module.sources.some((source) => holdsFile(source, isSource) || mayGenerate(source)) ||
    module.resources.some((folder) => fs.existsSync(folder)) ||
    (module.resourceSets ?? []).some((set) => holdsFile(set.folder, { test: matcherOf(set) }))
  );
}

function obstacleOf({ scala, classpath }: Module): string | undefined {
  const [platform] =
    Object.entries(OTHER_PLATFORMS).find(([, jar]) => classpath.some((entry) => jar.test(path.basename(entry)))) ?? [];
  if (platform) return `is for ${platform}, and Spelter builds for the JVM`;
  return scala && !SCALA_VERSION.test(scala) ? `uses Scala ${scala}, and Spelter builds 2.12, 2.13 and 3` : undefined;
}

function languageWarnings(root: string, { name, sources }: Module): string[] {
  return Object.entries(OTHER_LANGUAGES).flatMap(([language, pattern]) => {
    // A tool may not list `src/main/kotlin` among the folders of its Java compiler.
    const beside = sources.filter((source) => path.basename(source) === 'java');
    const folders = [...sources, ...beside.map((source) => path.join(source, '..', language.toLowerCase()))];
    const found = folders.find((folder) => holdsFile(folder, pattern));
    if (found === undefined) return [];
    return `Module "${name}" has ${language} sources in ${portablePath(root, found)}, which Spelter does not compile.`;
  });
}
