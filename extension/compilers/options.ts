import fs from 'node:fs';
import path from 'node:path';
import { SpelterError } from '../model/errors';
import { isScala3, isScalaBefore } from './coordinates';

/** Options of javac whose value is a path or a list of them. */
const JAVAC_PATHS =
  /^(-processorpath|--processor-path|--processor-module-path|-sourcepath|--source-path|-bootclasspath|--boot-class-path|--module-path|-p|--upgrade-module-path|-extdirs|-endorseddirs|-s|-h)$/;
const SCALAC_PATHS =
  /^(-Xplugin|-Xpluginsdir|-semanticdb-target|-sourceroot|-sourcepath|-coverage-out|-Ydump-classes|-P:semanticdb:(?:source|target)root):(.+)$/;
const PATCH = '--patch-module';
const WITH_EQUALS = /^(--[\w-]+-path|--patch-module)=(.*)$/;
const OURS = /^(-d|-cp|--?classpath|--class-path)($|[=:])/;
/** A compiler would drop the warnings past its limit, and which those are depends on what is compiled together. */
const NO_LIMIT = '1000000';

/** The worker serves many projects, so a relative path would mean nothing to it. */
export function absoluteJavacOptions(options: string[], root: string): string[] {
  refuseOurs(options, 'javacOptions');
  const split = options.flatMap((option) => WITH_EQUALS.exec(option)?.slice(1) ?? option);
  return mapJavacPaths(split, (entry) => path.resolve(root, entry));
}

/** Replaces each path in the absolute options of either compiler. */
export function mapOptionPaths(options: string[], map: (file: string) => string): string[] {
  const ifAbsolute = (file: string) => (path.isAbsolute(file) ? map(file) : file);
  return mapScalacPaths(mapJavacPaths(options, ifAbsolute), ifAbsolute);
}

/** The jars, folders and argument files that a module's options tell its compilers to read. */
export function inputsOfOptions(
  { javacOptions, scalacOptions }: { javacOptions: string[]; scalacOptions: string[] },
  folder: string,
): string[] {
  const inputs = [...javacOptions, ...scalacOptions].flatMap((option) => /^@(.+)/.exec(option)?.[1] ?? []);
  const note = (file: string) => (inputs.push(file), file);
  const split = javacOptions.flatMap((option) => WITH_EQUALS.exec(option)?.slice(1) ?? option);
  mapJavacPaths(
    split.filter((option) => !/^-[sh]$/.test(option)),
    note,
  );
  return [...inputs, ...pluginPathsOf(scalacOptions)].map((file) => path.resolve(folder, file));
}

/** The folders and jars, of classes or of sources, that absolute options patch into modules. */
export function patchesOf(javacOptions: string[]): string[] {
  return javacOptions.flatMap((option, index) => (javacOptions[index - 1] === PATCH ? patchOf(option).paths : []));
}

/** What the `-J` options of a forked javac give its JVM. */
export function javacJvmOptions(javacOptions: string[]): string[] {
  return javacOptions.filter((option) => option.startsWith('-J')).map((option) => option.slice('-J'.length));
}

export function absoluteScalacOptions(options: string[], root: string): string[] {
  refuseOurs(options, 'scalacOptions');
  return mapScalacPaths(options, (entry) => path.resolve(root, entry));
}

/** The jars and folders of the plugins that the options name. */
export function pluginPathsOf(scalacOptions: string[]): string[] {
  return scalacOptions.flatMap((option) => /^-Xplugin:(.+)/.exec(option)?.[1]?.split(',') ?? []).flatMap(splitPaths);
}

/** The packages and objects whose members every source sees. */
export function rootImportsOf(scalacOptions: string[]): string[] {
  return (valueOf(scalacOptions, '-Yimports')?.split(',') ?? []).filter((name) => !/^(java\.lang|scala)\b/.test(name));
}

export function valueOf(options: string[], ...names: string[]): string | undefined {
  const index = options.findLastIndex((option) => names.includes(option));
  if (index >= 0) return options[index + 1];
  return options.flatMap((option) => names.flatMap((name) => option.split(`${name}:`).slice(1))).at(-1);
}

export function splitPaths(list: string): string[] {
  return list.split(path.delimiter).filter((entry) => entry !== '');
}

/** Whether Scala 2's optimiser copies bodies from other classes. */
export function inlinesBodies(scalacOptions: string[]): boolean {
  return scalacOptions.some((option) => /^-opt:.*(inline|l:classpath|l:project)/.test(option));
}

/** Whether scalac may write other files than classes, to a folder that it takes the output to be. */
export function writesBesideClasses(scalacOptions: string[]): boolean {
  return scalacOptions.some((option) => /^-(Xplugin|[XY]semanticdb|scalajs|coverage-out)/.test(option));
}

/** Without the options of either compiler that make it write to a place of the user's choice. */
export function withoutOtherOutputs(options: string[]): string[] {
  const takesFolder = /^-([sh]|semanticdb-target|coverage-out|Ypickle-write|Yprofile-destination|Yprofile-trace)$/;
  const writes =
    /^-([XY]semanticdb|semanticdb-target|coverage-out|Ydump-classes|Ypickle-write|Yprofile|P:(semanticdb|scoverage))|^-Xplugin:.*(semanticdb|scoverage)/;
  return options.filter(
    (option, index) => !takesFolder.test(option) && !takesFolder.test(options[index - 1] ?? '') && !writes.test(option),
  );
}

/** None of what is added here changes a product, but for `-sourceroot`, which keeps this machine's paths out of them. */
export function scalacArguments(options: string[], scala: string, root: string, classpath: string[]): string[] {
  const split = classpath.find((entry) => entry.includes(path.delimiter));
  if (split !== undefined) {
    throw new SpelterError(`scalac takes the "${path.delimiter}" in ${split} for the end of a path. Rename that.`);
  }
  const given = (pattern: RegExp) => options.some((option) => pattern.test(option));
  const added = isScala3(scala)
    ? [...(given(/^-color/) ? [] : ['-color:never']), ...(given(/^-sourceroot/) ? [] : ['-sourceroot', root])]
    : given(/^-Xmaxwarns/) || isScalaBefore(scala, '2.12.2')
      ? []
      : ['-Xmaxwarns', NO_LIMIT];
  const spelledOut = spelledOutWarnings(options).map((kind) => `-${kind}`);
  // A loader that is kept would run the classes that a plugin or a macro had at an earlier build.
  const own = options.filter((option) => !/^-Ycache-(plugin|macro)-class-loader/.test(option));
  return [...spelledOut, ...own, ...added, '-classpath', classpath.join(path.delimiter)];
}

/**
 * The kinds of warning that scalac would only count, and that Spelter has it spell out so as to know their sources.
 * An option that bears on a kind would treat it differently then, and so rules this out.
 */
export function spelledOutWarnings(options: string[]): string[] {
  const bearsOn = (kind: string) =>
    new RegExp(
      `^--?(${kind}|Werror|Xfatal-warnings|nowarn|Wconf:.*(${kind}|any)|Xlint${kind === 'deprecation' ? '' : ':.*feature'})`,
    );
  return ['deprecation', 'feature'].filter((kind) => !options.some((option) => bearsOn(kind).test(option)));
}

export function runsPlugins(javacOptions: string[]): boolean {
  return javacOptions.some((option) => option.startsWith('-Xplugin:'));
}

/** Doclint is a plugin too, and follows a `{@link}` into other classes. */
export function runsCheckers(javacOptions: string[]): boolean {
  return runsPlugins(javacOptions) || javacOptions.some((option) => /^-Xdoclint(?!:none)/.test(option));
}

/** Whether javac reads a source that it finds by itself, and makes no classes of it. */
export function skipsImplicitClasses(javacOptions: string[]): boolean {
  return javacOptions.findLast((option) => option.startsWith('-implicit:')) === '-implicit:none';
}

export function javacArguments(options: string[], processing: boolean): string[] {
  const given = (prefix: string) => options.some((option) => option.startsWith(prefix));
  return [
    ...withPresentPatches(options.filter((option) => !option.startsWith('-J'))),
    ...(given('-Xmaxwarns') ? [] : ['-Xmaxwarns', NO_LIMIT]),
    ...(processing || given('-proc:') ? [] : ['-proc:none']),
    ...(valueOf(options, '-sourcepath', '--source-path') === undefined ? [] : ['-implicit:none']),
  ];
}

/** A build tool makes its folders of generated sources before javac runs, whose lint warns of one that is missing. */
function withPresentPatches(options: string[]): string[] {
  return options.flatMap((option, index) => {
    if (options[index - 1] !== PATCH) return option === PATCH && index < options.length - 1 ? [] : [option];
    const { module, paths } = patchOf(option);
    const present = paths.filter((entry) => fs.existsSync(entry));
    return present.length === 0 ? [PATCH, option] : [PATCH, `${module}=${present.join(path.delimiter)}`];
  });
}

function patchOf(value: string): { module: string; paths: string[] } {
  const [module = '', list = ''] = value.split(/=(.*)/s);
  return { module, paths: splitPaths(list) };
}

function mapJavacPaths(options: string[], map: (file: string) => string): string[] {
  return options.map((option, index) => {
    if (options[index - 1] === PATCH) return option.replace(/(?<==).*/, (list) => mapPaths(list, map));
    return JAVAC_PATHS.test(options[index - 1] ?? '') ? mapPaths(option, map) : option;
  });
}

function mapScalacPaths(options: string[], map: (file: string) => string): string[] {
  const mapLists = (lists: string) => lists.split(',').map((list) => mapPaths(list, map));
  return options.map((option) =>
    option.replace(SCALAC_PATHS, (_, name: string, lists: string) => `${name}:${mapLists(lists).join(',')}`),
  );
}

function mapPaths(list: string, map: (file: string) => string): string {
  return splitPaths(list).map(map).join(path.delimiter);
}

function refuseOurs(options: string[], key: string): void {
  const ours = options.find((option) => OURS.test(option));
  if (ours === undefined) return;
  throw new SpelterError(
    `Take ${ours} out of ${key}, and set the module's "${ours.startsWith('-d') ? 'output' : 'classpath'}".`,
  );
}
