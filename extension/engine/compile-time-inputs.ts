import type { Stages } from '../invalidate/stages';
import type { ClassChange, Origin } from '../model/api';
import { ownerOf } from '../model/class-names';
import { sortedSet } from '../model/collections';
import { isOutsideInput, parseInput, type Input, type SharedCode } from '../model/compile-time';
import type { Source } from '../model/source';
import type { ModuleBuild } from './context';
import { InputHashes } from './input-hashes';

export interface InputCheck {
  /** Those that are up to date already, and may read more than they did. */
  compiled: Source[];
  sharedCode: SharedCode[];
  /** When their compilation began, as `Date.now` gives it. */
  since?: number;
  /** The classes that have just changed, some of which may be gone. */
  classes?: ClassChange[];
  /** A library that has changed, if one has. */
  library?: Origin;
}

/** Compares all that compile-time code has read with its saved hash, and then saves what it reads now. */
export function checkInputs(
  build: ModuleBuild,
  { compiled, sharedCode, since = Infinity, classes = [], library }: InputCheck,
): Stages['input'] {
  const { graph, tables } = build.state;
  const saved = tables.table('observed');
  const hashes = new InputHashes(build);
  const changed = new Set([...saved].filter(([input, hash]) => hashes.hashOf(input) !== hash).map(([input]) => input));
  const afresh = changed.size > 0 || compiled.length === graph.sources.size;
  const reached = new Set<Input>(afresh ? [] : saved.keys());
  const readers = [...(afresh ? graph.expandingSources() : compiled)].flatMap(({ expansions = [] }) => expansions);
  for (const { inputs } of [...readers, ...sharedCode])
    for (const input of hashes.code.from(inputs, reached)) reached.add(input);
  for (const input of [...saved.keys()]) if (!reached.has(input)) tables.set('observed', input, undefined);
  for (const input of reached) {
    if (changed.has(input) || !saved.has(input))
      tables.set('observed', input, hashes.isUnsure(input, since) ? '' : hashes.hashOf(input));
  }
  const originOf = (input: Input) => {
    const { kind, subject } = parseInput(input);
    const isMeant = ({ className }: ClassChange) => (kind === 'package' ? ownerOf(className) : className) === subject;
    return classes.find(isMeant)?.origin ?? hashes.originOf(input, library);
  };
  return { changed, code: hashes.code, originOf };
}

/** The files, resources and variables that compile-time code has read, each with its saved hash. */
export function outsideInputsOf({ state }: Pick<ModuleBuild, 'state'>): [Input, string][] {
  return [...state.tables.table('observed')].filter(([input]) => isOutsideInput(input)).sort();
}

/** The paths of those that are files or folders. Lombok looks for its settings in every folder, which a watch sees anyway. */
export function filesReadBy(build: ModuleBuild): string[] {
  return outsideInputsOf(build).flatMap(([input, hash]) => {
    const { kind, subject } = parseInput(input);
    const isMissingSetting = hash === 'absent' && subject.endsWith('lombok.config');
    return (kind === 'file' || kind === 'folder') && !isMissingSetting ? subject : [];
  });
}

/** Call it once the resources are copied. One on the classpath can't change unless the classpath does. */
export function haveOutsideInputsChanged(build: ModuleBuild): boolean {
  const mayHaveChanged = ([input]: [Input, string]) =>
    build.state.tables.changed || parseInput(input).kind !== 'resource';
  return !areAsRead(outsideInputsOf(build).filter(mayHaveChanged), build);
}

export function areAsRead(inputs: [Input, string][], build: ModuleBuild): boolean {
  const hashes = inputs.length > 0 ? new InputHashes(build) : undefined;
  return inputs.every(([input, hash]) => hashes?.hashOf(input) === hash);
}

/** Whether code of the project that ran at compile time can look at the clock or draw a random number. */
export function usesClockOrChance(build: ModuleBuild): boolean {
  const { code } = new InputHashes(build);
  return [...build.state.tables.table('observed').keys()].some((input) => code.usesClockOrChance(input));
}

/** What the processors and plugins have been seen to do, in earlier runs and in a new one. */
export function mergeSharedCode(earlier: SharedCode[], fresh: SharedCode[]): SharedCode[] {
  const merged = new Map(earlier.map((code) => [code.by, code]));
  for (const code of fresh) {
    const { inputs = [], conduct: was } = merged.get(code.by) ?? {};
    const conduct = code.conduct && {
      ...code.conduct,
      annotations: sortedSet([...code.conduct.annotations, ...(was?.annotations ?? [])]),
      listsRoots: code.conduct.listsRoots || (was?.listsRoots ?? false),
    };
    merged.set(code.by, { ...code, inputs: sortedSet([...inputs, ...code.inputs]), ...(conduct && { conduct }) });
  }
  return [...merged.values()].sort((a, b) => (a.by < b.by ? -1 : 1));
}
