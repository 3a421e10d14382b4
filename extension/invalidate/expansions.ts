// Turns what compile-time code was seen to do in a run into the inputs of each source.
import type { Aspect } from '../model/api';
import { ownerOf } from '../model/class-names';
import { closure, groupBy, getOrCreate, sortedSet } from '../model/collections';
import { inputOf, parseInput, type Expansion, type Input } from '../model/compile-time';
import type { Observation, SharedCode, SourceNeed } from '../model/compile-time';
import type { Source } from '../model/source';
import type { ClassIndex } from './class-index';

export interface Attributed {
  bySource: Map<string, { expansions: Expansion[]; needs: SourceNeed[] }>;
  shared: SharedCode[];
}

type Looks = ReadonlyMap<string, Aspect[]>;

export function attribute(
  observations: Observation[],
  compiled: Source[],
  module: string,
  index: ClassIndex,
): Attributed {
  const sources = new Map(compiled.map((source) => [source.path, source]));
  const bySource: Attributed['bySource'] = new Map();
  const record = ({ by, line }: Observation, source: Source, looks: Looks, more: Input[]) => {
    const foreign = new Map([...looks].filter(([name]) => index.definitionOf(name)?.source.path !== source.path));
    const inputs = sortedSet([...classInputsOf(foreign, index), ...more]);
    const found = getOrCreate(bySource, source.path, () => ({ expansions: [], needs: [] }));
    found.expansions.push({ by, line, inputs });
    found.needs.push(...classesNeededAsSource(foreign, source, module, index).map((className) => ({ className, by })));
  };
  const [shared, single] = [
    observations.filter((each) => each.isShared),
    observations.filter((each) => !each.isShared),
  ];
  const sharedByMacro = sharedAmong(single.filter(({ language }) => language === 'scala'));
  for (const observation of single) {
    const source = sources.get(observation.sources[0] ?? '');
    if (!source) continue;
    const { classes, inputs } = sharedByMacro.get(observation.by) ?? {
      classes: new Map<string, Aspect[]>(),
      inputs: [],
    };
    const looks = new Map([
      ...looksFrom([...observation.classes.keys()], classes, index, source),
      ...lookedAt(observation),
    ]);
    record(observation, source, looks, [...observation.inputs, ...inputs, ...librariesOf(observation, index)]);
  }
  return {
    bySource,
    shared: shared.map((observation) => {
      const { by, language, conduct } = observation;
      const inputs = observation.sources.flatMap((path) => sources.get(path) ?? []);
      const { project, libraries } = splitByOrigin(lookedAt(observation), index);
      for (const [source, looks] of shareOut(observation, project, inputs, index))
        record(observation, source, looks, []);
      const unplaced = inputs.length === 0 ? new Map([...project, ...libraries]) : libraries;
      const all = [...observation.inputs, ...classInputsOf(unplaced, index), ...librariesOf(observation, index)];
      return { by, language, inputs: sortedSet(all), ...(conduct && { conduct }) };
    }),
  };
}

/** The classes of the module that say more in their source, of what was asked, than a class file would. */
export function classesNeededAsSource(
  looks: Looks,
  { language }: Pick<Source, 'language'>,
  module: string,
  index: ClassIndex,
): string[] {
  return [...looks].flatMap(([className, aspects]) => {
    const { api, origin } = index.definitionOf(className) ?? {};
    if (api?.language !== language || origin?.kind !== 'source' || origin.module !== module) return [];
    return aspects.some((aspect) => aspect === 'text' || api.sourceOnly?.includes(aspect)) ? className : [];
  });
}

function lookedAt({ classes, named }: Observation): Looks {
  return new Map([...named.map(({ name }): [string, Aspect[]] => [name, ['header']]), ...classes]);
}

/**
 * A macro may read `schema.sql`, or derive for `Line`, in its first expansion and cache the result for the next. So the
 * macros of one object share the files that any of them read. And an expansion that looks at `Cart` counts as looking
 * at `Line`, if `Cart` refers to it and another expansion looked at it.
 */
function sharedAmong(macros: Observation[]): Map<string, { classes: Looks; inputs: Input[] }> {
  const isShared = (input: Input) => parseInput(input).kind !== 'run';
  return new Map(
    [...groupBy(macros, ({ by }) => ownerOf(by)).values()].flatMap((group) => {
      const looked = groupBy(
        group.flatMap(({ classes }) => [...classes]),
        ([name]) => name,
      );
      const isInterface = (looks: [string, Aspect[]][]) =>
        looks.every(([, aspects]) => aspects.every((aspect) => aspect === 'interface'));
      const classes = new Map(
        [...looked].map(([name, looks]): [string, Aspect[]] => [name, [isInterface(looks) ? 'interface' : 'members']]),
      );
      const inputs = sortedSet(group.flatMap((each) => each.inputs).filter(isShared));
      return group.map(({ by }) => [by, { classes, inputs }] as const);
    }),
  );
}

/**
 * A processor works on `CartMapper` and `TillMapper` in one call, and looks at `Cart`, `Till` and `Config`. Each mapper
 * gets the classes that it refers to, directly or through others that were looked at. A class that neither reaches,
 * such as `Config`, counts for both. So does one asked for by name, unless the input at hand reaches it.
 */
function shareOut(
  { conduct, named }: Observation,
  looks: Looks,
  inputs: Source[],
  index: ClassIndex,
): [Source, Looks][] {
  // The inputs of an aggregating processor are only ever compiled together, so one can stand for all.
  if (conduct?.aggregates) return inputs.slice(0, 1).map((source) => [source, looks]);
  const reached = new Map(inputs.map((source) => [source.path, looksFrom(ownClassesOf(source), looks, index)]));
  const led = new Set([...reached.values()].flatMap((each) => [...each.keys()]));
  const isPlaced = ({ name, source }: Observation['named'][number]) =>
    reached.get(source)?.has(name) || (reached.has(index.definitionOf(name)?.source.path ?? '') && source === '');
  const loose = [
    ...[...looks.keys()].filter((name) => !led.has(name)),
    ...named.filter((each) => looks.has(each.name) && !isPlaced(each)).map(({ name }) => name),
  ];
  const forAll = looksFrom(loose, looks, index);
  return inputs.map((source) => [source, new Map([...(reached.get(source.path) ?? []), ...forAll])]);
}

function ownClassesOf({ classes, scope }: Source): string[] {
  return [...classes.map(({ name }) => name), ...scope.packages.map((name) => `${name}.package-info`)];
}

/** Those of `looks` that the seeds reach through what their sources define and refer to. `except` is a dead end. */
function looksFrom(seeds: string[], looks: Looks, index: ClassIndex, except?: Source): Looks {
  const followed = new Set(except ? [except.path] : []);
  const names = closure(seeds, (className) => {
    const source = index.definitionOf(className)?.source;
    if (!source || followed.has(source.path)) return [];
    followed.add(source.path);
    return [...source.refers, ...ownClassesOf(source)].filter((name) => looks.has(name));
  });
  return new Map([...names].flatMap((name) => (looks.has(name) ? [[name, looks.get(name) ?? []] as const] : [])));
}

function splitByOrigin(looks: Looks, index: ClassIndex): { project: Looks; libraries: Looks } {
  const isOfProject = ([name]: [string, Aspect[]]) => index.definitionOf(name) !== undefined;
  const all = [...looks];
  return { project: new Map(all.filter(isOfProject)), libraries: new Map(all.filter((each) => !isOfProject(each))) };
}

/** Members are inherited, so whoever looks at those of a class looks at its ancestors'. */
function classInputsOf(looks: Looks, index: ClassIndex): Input[] {
  return [...looks].flatMap(([className, aspects]) => {
    const library = index.definitionOf(className) ? undefined : index.libraryOf(className);
    if (library !== undefined) return inputOf('library', library);
    // Without a look at its members, the annotations that code has read are the class's own.
    const beyondHeader = aspects.filter((aspect) => aspect !== 'header' && aspect !== 'annotations');
    const kind = beyondHeader.some((aspect) => aspect !== 'interface')
      ? 'type'
      : beyondHeader.length > 0
        ? 'interface'
        : 'header';
    const ancestors = closure([className], (name) => {
      const api = index.definitionOf(name)?.api;
      return [...(api?.parents ?? []), ...(api?.objectParents ?? [])].filter((each) => index.definitionOf(each));
    });
    const text = aspects.includes('text') ? [inputOf('text', className)] : [];
    return [...[...ancestors].map((name) => inputOf(kind, name)), ...text];
  });
}

function librariesOf({ loadedFrom, isShared, language }: Observation, index: ClassIndex): Input[] {
  if (!isShared && language === 'java') return [];
  return loadedFrom.flatMap((file) => index.libraryAt(file) ?? []).map((id) => inputOf('library', id));
}
