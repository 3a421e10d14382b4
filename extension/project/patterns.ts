import path from 'node:path';
import type { FileSet, Module } from '../model/project';
import { matcherOf } from '../store/file-set';
import { statOf } from '../store/stamps';
import { filesUnder } from '../store/walk';
import { filesIn } from './folders';

/** A path with `*` or `?` as the folder before them and a pattern. Nothing for a plain path. */
export function patternOf(location: string): FileSet | undefined {
  const parts = location.split(path.sep);
  const first = parts.findIndex(
    (_, at) => /[*?]/.test(parts[at] ?? '') && !statOf(parts.slice(0, at + 1).join(path.sep)),
  );
  if (first < 0) return undefined;
  return { folder: parts.slice(0, first).join(path.sep) || path.sep, includes: [parts.slice(first).join('/')] };
}

/**
 * Turns the patterns among a module's paths into the sets that a build tool would give, and into jars. `outputs` are the
 * project's, which count as there already.
 */
export function withPatternsExpanded(module: Module, outputs: string[]): Module {
  const { sources, resources, classpath, runtimeClasspath } = module;
  if (![...sources, ...resources, ...classpath, ...(runtimeClasspath ?? [])].some(patternOf)) return module;
  const sets = sources.map((folder) => andAllBeneath(patternOf(folder)) ?? { folder });
  const others = outputs.filter((output) => output !== module.output);
  const expand = (entries: string[]) => [
    ...new Set(entries.flatMap((entry) => jarsMatching(entry, others)).filter((entry) => entry !== module.output)),
  ];
  return {
    ...module,
    sources: [...new Set(sets.map(({ folder }) => folder))],
    ...(sources.some(patternOf) && { selection: { sets, except: [] } }),
    resources: resources.filter((folder) => !patternOf(folder)),
    resourceSets: resources.flatMap((folder) => patternOf(folder) ?? []),
    classpath: expand(classpath),
    ...(runtimeClasspath && { runtimeClasspath: expand(runtimeClasspath) }),
  };
}

/** A pattern of sources may match folders as well as files. */
export function andAllBeneath(set: FileSet | undefined): FileSet | undefined {
  return set && { ...set, includes: set.includes?.flatMap((pattern) => [pattern, `${pattern}/**`]) };
}

export function jarsMatching(entry: string, outputs: string[]): string[] {
  const set = patternOf(entry);
  if (!set) return [entry];
  const isDeep = set.includes?.some((pattern) => /\/|\*\*/.test(pattern));
  const files = [...(isDeep ? filesUnder(set.folder) : filesIn(set.folder, /./)), ...outputs];
  return [...new Set(files.filter((file) => /\.(jar|zip)$/i.test(file)).filter(matcherOf(set)))].sort();
}
