import { readClass } from '../classfile/class-file';
import { valueOf } from '../compilers/options';
import type { Processors } from '../compilers/protocol';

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

export function asksForProcessing(options: string[]): boolean {
  return options.some((option) => /^(--?processor|-proc:(full|only)$|-A.)/.test(option));
}

export function processorHoldersAmong<T extends Searched>(entries: T[], { names }: Processors): T[] {
  return entries.filter((entry) => names.some((name) => entry.read(`${name.replaceAll('.', '/')}.class`)));
}

/** Goes by the processors' own classes. The worker sees a link to a class that opens files, and can't see this call. */
export function readEnvironment(entries: Searched[], { names }: Processors): boolean {
  const classes = names.flatMap((name) =>
    entries.flatMap((entry) => entry.read(`${name.replaceAll('.', '/')}.class`) ?? []),
  );
  return classes.some((bytes) => Buffer.from(bytes).includes('getenv'));
}

export function pluginHoldersAmong<T extends Searched>(entries: T[], options: string[]): T[] {
  if (!options.some((option) => option.startsWith('-Xplugin:'))) return [];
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
