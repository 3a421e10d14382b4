import { type ClassApi, CONSTRUCTOR, HEADER, type NameHash } from '../model/api';
import type { EntryLocation } from '../model/bytecode';
import { classNameOf, decodeOperators, simpleNameOf } from '../model/class-names';
import { closure, groupBy } from '../model/collections';
import { inputOf } from '../model/compile-time';
import { lineOfName, lineOfUse, type ProjectAnalysis, type Source } from '../model/source';
import { apiReader } from './class-apis';
import type { NamesAnswer } from './questions';
import type { Shelf } from './shelf';
import { recordedApi, type Surroundings } from './surroundings';

/** A class of the project has the hashes that its last build recorded, which for Scala come from the compiler. */
export function namesOf(shelf: Shelf, place: EntryLocation, around: Surroundings | undefined): NamesAnswer {
  const className = classNameOf(shelf.classAt(place).name);
  const recorded = around && recordedApi(place, className, around);
  const api = recorded ?? apiReader(shelf.container(place.container))(place.entry);
  const { referrers, subtypes } = referrersOf(className, around?.analysis ?? { modules: [] });
  const names = (api?.names ?? []).map((name) => ({
    ...name,
    users: referrers.flatMap((source) => useOf(name, className, source, subtypes)),
  }));
  const order = ({ name, scope }: NameHash) => `${scope === 'regular' ? 0 : 1}${name === HEADER ? '' : name}`;
  return { className, root: around?.root, names: names.sort((a, b) => order(a).localeCompare(order(b), 'en')) };
}

/** The sources that refer to the class, or to a subclass through which they may reach its members. */
function referrersOf(className: string, { modules }: ProjectAnalysis): { referrers: Source[]; subtypes: Set<string> } {
  const sources = modules.flatMap((module) => [...module.sources.values()]);
  const classes: ClassApi[] = [
    ...sources.flatMap((source) => source.classes),
    ...modules.flatMap(({ externals }) => [...externals.values()].map(({ api }) => api)),
  ];
  const subclasses = groupBy(
    classes.flatMap(({ name, parents, objectParents }) =>
      [...parents, ...objectParents].map((parent) => ({ parent, name })),
    ),
    ({ parent }) => parent,
  );
  const subtypes = closure([className], (parent) => subclasses.get(parent)?.map(({ name }) => name) ?? []);
  return { referrers: sources.filter(({ refers }) => refers.some((name) => subtypes.has(name))), subtypes };
}

function useOf(
  { name, scope }: NameHash,
  className: string,
  source: Source,
  subtypes: Set<string>,
): { path: string; line: number }[] {
  const inspects = source.expansions?.some(({ inputs }) => inputs.includes(inputOf('type', className)));
  if (scope === 'macro') return inspects ? [{ path: source.path, line: 0 }] : [];
  // Java sees a Scala class as its bytecode, and Scala does so only through the calls that it was compiled into.
  const isBlind = scope === 'bytecode' && source.language === 'scala' && !source.links.includes(`${className}#${name}`);
  if (isBlind || (scope === 'pattern' && !source.matched.includes(className))) return [];
  const line =
    name === HEADER || scope === 'pattern'
      ? (lineOfName(source, simpleNameOf(className)) ?? 0)
      : lineOfUse(source, name === CONSTRUCTOR ? [className] : subtypes, decodeOperators(name));
  return line === undefined ? [] : [{ path: source.path, line }];
}
