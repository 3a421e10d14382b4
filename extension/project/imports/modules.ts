// Turns the compiler calls of any build tool into modules: each of the tool's paths becomes one of Spelter's.
import path from 'node:path';
import type { FileSet, JavaModule, Module } from '../../model/project';
import { matcherOf } from '../../store/file-set';
import { moduleLayout, STATE_FOLDER } from '../../store/layout';
import { LIMITS, UNFIT_FOR_NAME } from '../config-file';
import { holdsFile, SOURCE_FILE } from '../folders';
import type { CompilerCall } from '../importers/importer';
import { ownJavacOptions, ownScalacOptions, withPathsReplaced } from '../importers/options';
import { scalaVersionOn } from '../jar-coordinates';
import { contains } from '../paths';
import { codeOf } from './descriptor-text';
import type { Destinations } from './destinations';
import { declaredModuleOf } from './module-descriptor';
import { resourcesOf, type ToolRun } from './resources';

export interface Converted {
  modules: Module[];
  /** Resources of the project that reach the output only through the tool. */
  changedByTool: string[];
}

interface Conversion extends ToolRun {
  root: string;
  destinations: Destinations;
  buildFolders: string[];
  names: Map<CompilerCall, string>;
}

export function modulesOfCalls(given: Omit<Conversion, 'names'>): Converted {
  const conversion = { ...given, names: namesOf(given.destinations) };
  const all = given.destinations.calls.map((call) => moduleOf(call, conversion));
  return { modules: all.map(({ module }) => module), changedByTool: all.flatMap((each) => each.changedByTool) };
}

/** The call with all its paths absolute and in one spelling. */
export function normalised(call: CompilerCall): CompilerCall {
  const at = (entry: string) => path.resolve(call.folder, entry);
  const all = (entries: string[]) => [...new Set(entries.map(at))];
  return {
    ...call,
    sources: call.sources.map((set) => ({ ...set, folder: at(set.folder) })),
    resources: call.resources.map((set) => ({ ...set, folder: at(set.folder) })),
    sourcePath: call.sourcePath && all(call.sourcePath),
    classpath: all(call.classpath),
    modulePath: call.modulePath && all(call.modulePath),
    runtimeClasspath: call.runtimeClasspath && all(call.runtimeClasspath),
    destination: at(call.destination),
    aliases: all(call.aliases),
  };
}

/** Of the calls that share a destination, the chief takes the name that the first asks for. */
export function namesOf(destinations: Destinations): Map<CompilerCall, string> {
  const taken = new Set<string>();
  const isEmpty = ({ sources }: CompilerCall) => !sources.some(({ folder }) => holdsFile(folder, SOURCE_FILE));
  const isRival = (call: CompilerCall) => destinations.calls.some((each) => each !== call && each.name === call.name);
  // A root project without sources is often named like the one that has them.
  const rank = (call: CompilerCall) => Number(isRival(call) && isEmpty(call));
  const chiefs = destinations.calls
    .filter((call) => destinations.chiefOf(call) === call)
    .sort((a, b) => rank(a) - rank(b));
  return new Map(
    [...new Set([...chiefs, ...destinations.calls])].map((call) => {
      const [first, chief] = [destinations.ownersOf(call.destination).at(-1) ?? call, destinations.chiefOf(call)];
      const wanted =
        call === chief ? first.name : call === first ? `${first.name}-${first.label ?? 'first'}` : call.name;
      const fit = wanted.slice(0, LIMITS.nameLength - 5).replace(UNFIT_FOR_NAME, '_') || 'main';
      let free = fit;
      for (let copy = 2; taken.has(free.toLowerCase()); copy++) free = `${fit}-${copy}`;
      taken.add(free.toLowerCase());
      return [call, free];
    }),
  );
}

function moduleOf(call: CompilerCall, conversion: Conversion): { module: Module; changedByTool: string[] } {
  const { root, destinations, keeper, names } = conversion;
  const { except, sees } = destinations.shareOf(call);
  const upstream = new Set(sees);
  const ownersOf = (entry: string) => {
    const owners = destinations.ownersOf(entry);
    return owners.includes(call) ? sees : owners;
  };
  const isLibrary = (entry: string) => destinations.ownersOf(entry).length === 0;
  const pathsFor = (entry: string): string[] => {
    if (isLibrary(entry)) return [keeper.keep(entry)];
    for (const owner of ownersOf(entry)) upstream.add(owner);
    return ownersOf(entry).map((owner) => outputOf(owner, conversion));
  };
  const inOptions = (options: string[]) =>
    withPathsReplaced(options, [...destinations.paths, ...conversion.buildFolders], (entry) => {
      const paths = pathsFor(entry);
      return paths.length > 0 ? paths : [outputOf(call, conversion)];
    });

  const holdsScala = () => call.sources.some(({ folder }) => holdsFile(folder, /\.scala$/));
  const scala = call.scala ?? (holdsScala() ? scalaVersionOn(call.classpath) : undefined);
  // A module's `scala` implies its library. Only the search order has to name it.
  const isWanted = (entry: string) => !scala || scalaVersionOn([entry]) !== scala;
  const searched = [call.destination, ...(call.modulePath ?? []), ...call.classpath];
  const runtime = (call.runtimeClasspath ?? []).filter((entry) => isWanted(entry) && !searched.includes(entry));
  const librariesIn = (entries: string[]) => [...new Set(entries.filter(isLibrary).flatMap(pathsFor))];

  const isChief = destinations.chiefOf(call) === call;
  const host = isChief ? destinations.hostOf(call) : undefined;
  const nested = destinations.calls.filter((each) => destinations.hostOf(each) === call);
  const owned = isChief && !host ? destinations.ownersOf(call.destination) : [];
  const { classes, changedByTool, ...resources } = resourcesOf(owned, nested, conversion);
  const kept = (set: FileSet) => ({ ...set, folder: keeper.keep(set.folder, isSourceIn(set)) });
  const sets = call.sources.map(kept);
  const picksNothing = ({ includes = [], excludes = [] }: FileSet) => includes.length + excludes.length === 0;
  const isWhole = except.length === 0 && sets.every(picksNothing);
  const leavesOutJava = sets.some(
    (set) => !picksNothing({ ...set, includes: set.includes?.filter((each) => each !== '**/*.java') }),
  );

  const modulePath = call.modulePath
    ?.filter((entry) => !destinations.ownersOf(entry).includes(call))
    .map((entry) => javaModuleOf(entry, pathsFor, conversion));

  const module: Module = {
    name: names.get(call) ?? '',
    scala,
    sources: outermost(sets.map(({ folder }) => folder)),
    ...resources,
    dependencies: [],
    classpath: [...(classes ? [classes] : []), ...librariesIn(searched.filter(isWanted))],
    transitive: false,
    runtimeClasspath: librariesIn(runtime),
    runtimeModules: [...new Set(runtime.flatMap(ownersOf).flatMap((owner) => names.get(owner) ?? []))],
    dependsOn: [],
    scalacOptions: inOptions(ownScalacOptions(call.scalacOptions)),
    javacOptions: withPatch(inOptions(ownJavacOptions(call.javacOptions)), call, conversion),
    compilerPlugins: call.compilerPlugins ?? [],
    output: host && outputOf(call, conversion),
    javaHome: call.javaHome,
    selection: isWhole ? undefined : { sets, except: except.map(kept) },
    sourcePath:
      !leavesOutJava || sees.length > 0
        ? undefined
        : call.sourcePath?.map((folder) => keeper.keep(folder, (file) => liesByPackage(file, folder))),
    searchOrder: [
      ...new Set([
        ...(classes ? [classes] : []),
        ...searched.flatMap(pathsFor),
        ...(modulePath ?? []).flatMap(({ paths }) => paths),
      ]),
    ],
    modulePath,
    workingFolder: call.workingFolder ?? root,
    test: call.test,
    problem: call.problem,
  };
  return { module: { ...module, dependsOn: [...upstream].flatMap((each) => names.get(each) ?? []) }, changedByTool };
}

function outputOf(call: CompilerCall, conversion: Conversion): string {
  const { root, destinations, names } = conversion;
  const host = destinations.chiefOf(call) === call ? destinations.hostOf(call) : undefined;
  if (host) return path.join(outputOf(host, conversion), path.relative(host.destination, call.destination));
  return moduleLayout(path.join(root, STATE_FOLDER), names.get(call) ?? '').output;
}

/** A sibling may have its descriptor from packaging, or only in the part of its jar that is for a later release. */
function javaModuleOf(entry: string, pathsFor: (entry: string) => string[], { destinations }: Conversion): JavaModule {
  const owners = destinations.ownersOf(entry);
  const paths = pathsFor(entry);
  const nameOf = (call: CompilerCall) => declaredModuleOf(call, destinations);
  const declared = owners.map(nameOf).find(Boolean);
  if (owners.length === 0 || declared) return owners.length > 1 ? { name: declared, paths } : { paths };
  const release = destinations.calls.find(
    (call) => owners.some((owner) => owner === destinations.hostOf(call)) && nameOf(call),
  );
  if (release) return { name: nameOf(release), paths: [...pathsFor(release.destination), ...paths] };
  const { javaModule: name, descriptor } = owners.find((owner) => owner.javaModule) ?? {};
  return { name, paths: [...(descriptor ? pathsFor(descriptor) : []), ...paths] };
}

/** javac takes the classes that are in its destination for part of the module that it compiles. Here they lie apart. */
function withPatch(options: string[], call: CompilerCall, conversion: Conversion): string[] {
  const { sees } = conversion.destinations.shareOf(call);
  const name = sees.length > 0 ? declaredModuleOf(call, conversion.destinations) : undefined;
  if (name === undefined) return options;
  const outputs = sees.map((each) => outputOf(each, conversion));
  const at = options.findIndex(
    (option, index) => options[index - 1] === '--patch-module' && option.startsWith(`${name}=`),
  );
  const given = options[at]?.slice(name.length + 1).split(path.delimiter) ?? [];
  const patch = `${name}=${[...new Set([...outputs, ...given])].join(path.delimiter)}`;
  return at < 0 ? [...options, '--patch-module', patch] : options.with(at, patch);
}

function isSourceIn(set: FileSet): (file: string) => boolean {
  const matches = matcherOf(set);
  return (file) => SOURCE_FILE.test(file) && matches(file);
}

/** On a source path javac finds no other. A copy for GWT, in a folder named `super`, is none of its business. */
function liesByPackage(file: string, folder: string): boolean {
  if (!file.endsWith('.java')) return false;
  const declared = /\bpackage ([\w$. ]+);/.exec(codeOf(file))?.[1]?.replaceAll(' ', '') ?? '';
  return path.join(folder, ...declared.split('.')) === path.dirname(file);
}

function outermost(folders: string[]): string[] {
  return [...new Set(folders)].filter((inner) => !folders.some((outer) => outer !== inner && contains(outer, inner)));
}
