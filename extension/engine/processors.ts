import { readClass } from '../classfile/class-file';
import { runsPlugins, valueOf } from '../compilers/options';
import type { Operations, Processors } from '../compilers/protocol';
import type { SharedCode } from '../model/compile-time';
import type { Source } from '../model/source';

/** A jar or a folder in which javac looks for processors and plugins. */
interface Searched {
  read(file: string): Uint8Array | undefined;
}

const PROCESSOR = 'javax.annotation.processing.Processor';
const PLUGIN = 'com.sun.source.util.Plugin';
/** Where processors tell Gradle how they behave. No other convention exists. */
const BEHAVIOURS = 'META-INF/gradle/incremental.annotation.processors';

/** The annotation processors that javac would run with these options. `entries` are those of `searchPath`. */
export function processorsOf(options: string[], searchPath: string[], entries: Searched[]): Processors {
  if (options.includes('-proc:none')) return { path: searchPath, names: [], isolating: [] };
  const listed = (file: string) => entries.flatMap((entry) => linesOf(entry.read(file)));
  const declared = options.includes('--processor-module-path') ? entries.flatMap(providedProcessorsOf) : [];
  const names = valueOf(options, '-processor')?.split(',') ?? [
    ...new Set([...declared, ...listed(`META-INF/services/${PROCESSOR}`)]),
  ];
  const isolating =
    names.length === 0 ? [] : listed(BEHAVIOURS).flatMap((line) => /^(.+),\s*isolating$/i.exec(line)?.[1] ?? []);
  return { path: searchPath, names, isolating };
}

/**
 * The processors for one wave. One that aggregates is not called in a wave that has none of its inputs: it would
 * replace a file that lists all services, say, with one that lists none.
 */
export function processorsFor(
  java: string[],
  {
    toolchain: { processors },
    sharedCode,
    state,
  }: {
    toolchain: { processors: Processors };
    sharedCode: SharedCode[];
    state: { graph: { sources: ReadonlyMap<string, Source> } };
  },
): Operations['javac']['request']['processors'] {
  const wave = new Set(java);
  const all =
    sharedCode.length > 0 ? [...state.graph.sources.values()].filter(({ language }) => language === 'java') : [];
  const others = all.filter(({ path }) => !wave.has(path));
  const known =
    others.length > 0 ? sharedCode.flatMap(({ by, conduct }) => (conduct ? { name: by, ...conduct } : [])) : [];
  const aggregating = known.filter(({ aggregates }) => aggregates);
  const hasInput = all.some(({ path, processing }) => wave.has(path) && processing?.aggregated);
  const isCalled = (name: string) => others.some(({ processing }) => processing?.seenBy.includes(name));
  return {
    ...processors,
    isolating: processors.isolating.filter((name) => !aggregating.some((each) => each.name === name)),
    dormant: hasInput ? [] : aggregating,
    knownOptions: known.filter(({ name, takesAll }) => takesAll || isCalled(name)).flatMap(({ options }) => options),
  };
}

export function asksForProcessing(options: string[]): boolean {
  return options.some((option) => /^(--?processor|-proc:(full|only)$|-A.)/.test(option));
}

export function processorHoldersAmong<T extends Searched>(entries: T[], { names }: Processors): T[] {
  return entries.filter((entry) => names.some((name) => entry.read(`${name.replaceAll('.', '/')}.class`)));
}

export function pluginHoldersAmong<T extends Searched>(entries: T[], options: string[]): T[] {
  if (!runsPlugins(options)) return [];
  return entries.filter((entry) => entry.read(`META-INF/services/${PLUGIN}`));
}

function providedProcessorsOf(entry: Searched): string[] {
  const bytes = entry.read('module-info.class');
  if (!bytes) return [];
  const descriptor = readClass(bytes, 'module-info.class');
  const nameAt = (index: number) => descriptor.pool.text(index).replaceAll('/', '.');
  const provides = descriptor.attribute('Module')?.provides ?? [];
  return provides.flatMap((each) => (nameAt(each.service) === PROCESSOR ? each.with.map(nameAt) : []));
}

function linesOf(bytes: Uint8Array | undefined): string[] {
  const lines = bytes ? Buffer.from(bytes).toString().split(/\r?\n/) : [];
  return lines.map((line) => line.replace(/#.*/, '').trim()).filter((line) => line !== '');
}
