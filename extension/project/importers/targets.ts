// Turns what any build tool said into modules: the part of importing that is the same for all of them.
import fs from 'node:fs';
import path from 'node:path';
import { closure } from '../../model/collections';
import { SpelterError } from '../../model/errors';
import type { Module } from '../../model/project';
import { LIMITS, SCALA_VERSION, UNFIT_FOR_NAME } from '../config-file';
import { holdsFile, SOURCE_FILE } from '../folders';
import type { Import } from '../import-cache';
import { inBuildOrder } from '../module-graph';
import { contains, portablePath } from '../paths';
import type { Target } from './importer';
import { ownJavacOptions, ownScalacOptions } from './options';

const OTHER_LANGUAGES = { Kotlin: /\.kt$/, Groovy: /\.groovy$/ };
const OTHER_PLATFORMS = { 'Scala.js': /^scalajs-library_/, 'Scala Native': /^nativelib_native/ };

export function modulesOfTargets(root: string, targets: Target[]): Pick<Import, 'modules' | 'generated' | 'warnings'> {
  const names = namesOf(targets);
  const owners = new Map(targets.flatMap(({ id, outputs }) => outputs.map((output) => [path.resolve(output), id])));
  const warnings: string[] = [];
  const exported = new Map(
    targets.map(({ id, dependsOn, unexported = [] }) => [id, dependsOn.filter((other) => !unexported.includes(other))]),
  );
  const all = targets.map((target) => {
    const dependsOn = [...closure(target.dependsOn, (id) => exported.get(id) ?? [])];
    return moduleOfTarget({ ...target, dependsOn }, names, owners);
  });
  const cycleError = (cycle: string[]) =>
    new SpelterError(`The build's modules form a cycle: ${cycle.join(' -> ')}. Describe them in a spelter.json.`);

  const leftOut = new Set<string>();
  const modules = inBuildOrder(all, cycleError).filter((module) => {
    const upstream = module.dependsOn.find((name) => leftOut.has(name));
    const obstacle = obstacleOf(module) ?? (upstream && `depends on "${upstream}"`);
    if (obstacle === undefined) return true;
    leftOut.add(module.name);
    if (hasInputs(module)) warnings.push(`Module "${module.name}" is left out: it ${obstacle}.`);
    return false;
  });
  for (const target of targets) warnings.push(...languageWarnings(root, target, names.get(target.id) ?? ''));
  const generated = targets
    .flatMap(({ id, generated }) => generated.map((entry) => ({ ...entry, module: names.get(id) ?? '' })))
    .filter(({ module }) => !leftOut.has(module));
  return { modules, generated, warnings };
}

/** Build tools list a target for tests that don't exist, and for parents. */
export function withoutEmpty(modules: Module[]): Module[] {
  const kept = modules.filter(hasInputs);
  const names = new Set(kept.map(({ name }) => name));
  const among = (others: string[] = []) => others.filter((name) => names.has(name));
  return kept.map((module) => ({
    ...module,
    dependsOn: among(module.dependsOn),
    runtimeModules: among(module.runtimeModules),
  }));
}

/** These are judged at each build, as a generator can run at any time. */
export function generatorWarnings(root: string, { generated }: Import): string[] {
  return generated.flatMap(({ module, folder, isDeclared }) => {
    const place = portablePath(root, folder);
    if (holdsFile(folder, SOURCE_FILE)) {
      return `Module "${module}" has generated sources in ${place}. Spelter runs no generator: after a change to its input, run your build tool.`;
    }
    return isDeclared
      ? `Module "${module}" has a code generator that has not run, as ${place} holds no sources. Run your build tool once.`
      : [];
  });
}

/** The version of the Scala library among these jars. */
export function scalaVersionOn(classpath: string[]): string | undefined {
  const versionOf = (pattern: RegExp) => classpath.map((jar) => pattern.exec(path.basename(jar))?.[1]).find(Boolean);
  return versionOf(/^scala3-library_3-(\d.*)\.jar$/) ?? versionOf(/^scala-library-(\d.*)\.jar$/);
}

function moduleOfTarget(target: Target, names: Map<string, string>, owners: Map<string, string>): Module {
  const { javaHome } = target;
  const holdsScala = () => target.sources.some((source) => holdsFile(source, /\.scala$/));
  const scala = target.scala ?? (holdsScala() ? scalaVersionOn(target.classpath) : undefined);
  const absolute = (paths: string[]) => [...new Set(paths.map((entry) => path.resolve(target.folder, entry)))];
  const javac = ownJavacOptions(target.javacOptions, (entry) => owners.has(path.resolve(entry)));
  const classpath = absolute([...target.classpath, ...javac.classpath]);
  const upstream = [...target.dependsOn, ...classpath.flatMap((entry) => owners.get(entry) ?? [])];
  // The engine adds the Scala library itself.
  const isLibrary = (entry: string) => !owners.has(entry) && (!scala || scalaVersionOn([entry]) !== scala);
  const runtime = absolute(target.runtimeClasspath ?? []).filter((entry) => !classpath.includes(entry));
  const sources = absolute(target.sources);
  return {
    name: names.get(target.id) ?? '',
    scala,
    sources: sources.filter((inner) => !sources.some((outer) => outer !== inner && contains(outer, inner))),
    resources: absolute(target.resources),
    dependencies: [],
    classpath: classpath.filter(isLibrary),
    transitive: false,
    runtimeClasspath: runtime.filter(isLibrary),
    runtimeModules: [...new Set(runtime.flatMap((entry) => names.get(owners.get(entry) ?? '') ?? []))].filter(
      (name) => name !== names.get(target.id),
    ),
    dependsOn: [...new Set(upstream.filter((id) => id !== target.id).flatMap((id) => names.get(id) ?? []))],
    scalacOptions: ownScalacOptions(target.scalacOptions),
    javacOptions: javac.options,
    compilerPlugins: target.compilerPlugins ?? [],
    javaHome,
  };
}

function namesOf(targets: Target[]): Map<string, string> {
  const taken = new Set<string>();
  return new Map(
    targets.map(({ id, name }) => {
      const fit = name.slice(0, LIMITS.nameLength - 5).replace(UNFIT_FOR_NAME, '_') || 'main';
      let free = fit;
      for (let copy = 2; taken.has(free.toLowerCase()); copy++) free = `${fit}-${copy}`;
      taken.add(free.toLowerCase());
      return [id, free];
    }),
  );
}

function hasInputs({ sources, resources }: Module): boolean {
  return sources.some((source) => holdsFile(source, SOURCE_FILE)) || resources.some((folder) => fs.existsSync(folder));
}

function obstacleOf({ scala, classpath }: Module): string | undefined {
  const [platform] =
    Object.entries(OTHER_PLATFORMS).find(([, jar]) => classpath.some((entry) => jar.test(path.basename(entry)))) ?? [];
  if (platform) return `is for ${platform}, and Spelter builds for the JVM`;
  return scala && !SCALA_VERSION.test(scala) ? `uses Scala ${scala}, and Spelter builds 2.12, 2.13 and 3` : undefined;
}

function languageWarnings(root: string, { sources }: Target, name: string): string[] {
  return Object.entries(OTHER_LANGUAGES).flatMap(([language, pattern]) => {
    // A tool may not list `src/main/kotlin` among the folders of its Java compiler.
    const beside = sources.filter((source) => path.basename(source) === 'java');
    const folders = [...sources, ...beside.map((source) => path.join(source, '..', language.toLowerCase()))];
    const found = folders.find((folder) => holdsFile(folder, pattern));
    if (found === undefined) return [];
    return `Module "${name}" has ${language} sources in ${portablePath(root, found)}, which Spelter does not compile.`;
  });
}
