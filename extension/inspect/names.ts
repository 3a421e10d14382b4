import { type ClassApi, CONSTRUCTOR, HEADER, type NameHash } from '../model/api';
import type { Place } from '../model/bytecode';
import { classNameOf, decodeOperators, qualify, simpleNameOf } from '../model/class-names';
import { closure, groupBy } from '../model/collections';
import { lineOfUse, type ProjectAnalysis, type Source } from '../model/source';
import { apiReader } from './class-apis';
import type { NamesAnswer } from './questions';
import type { Shelf } from './shelf';
import { recordedApi, type Surroundings } from './surroundings';

/** A class of the project has the hashes that its last build recorded, which for Scala come from the compiler. */
export function namesOf(shelf: Shelf, place: Place, around: Surroundings | undefined): NamesAnswer {
  const className = classNameOf(shelf.classAt(place).name);
  const recorded = around && recordedApi(place, className, around);
  const api = recorded ?? apiReader(shelf.container(place.container))(place.entry);
  const referrers = around ? referrersOf(className, around.analysis) : [];
  const names = (api?.names ?? []).map((name) => ({
    ...name,
    users: referrers.flatMap((source) => useOf(name, className, source)),
  }));
  const order = ({ name, scope }: NameHash) => `${scope === 'regular' ? 0 : 1}${name === HEADER ? '' : name}`;
  return { className, root: around?.root, names: names.sort((a, b) => order(a).localeCompare(order(b), 'en')) };
}

/** The sources that refer to the class, or to an heir through which they may reach its members. */
function referrersOf(className: string, { modules }: ProjectAnalysis): Source[] {
  const sources = modules.flatMap((module) => [...module.sources.values()]);
  const classes: ClassApi[] = [
    ...sources.flatMap((source) => source.classes),
    ...modules.flatMap(({ externals }) => [...externals.values()].map(({ api }) => api)),
  ];
  const heirs = groupBy(
    classes.flatMap(({ name, parents, objectParents }) =>
      [...parents, ...objectParents].map((parent) => ({ parent, name })),
    ),
    ({ parent }) => parent,
  );
  const family = closure([className], (parent) => heirs.get(parent)?.map(({ name }) => name) ?? []);
  return sources.filter(({ refers }) => refers.some((name) => family.has(name)));
}

function useOf({ name, scope }: NameHash, className: string, source: Source): { path: string; line: number }[] {
  if (scope === 'macro') return source.expansion?.inspects.includes(className) ? [{ path: source.path, line: 0 }] : [];
  // Java sees a Scala class as its bytecode, and Scala does so only through the calls that it was compiled into.
  const isBlind = scope === 'bytecode' && source.language === 'scala' && !source.links.includes(`${className}#${name}`);
  if (isBlind || (scope === 'pattern' && !source.matches)) return [];
  const simpleName = simpleNameOf(className);
  const isOfClass = name === HEADER || scope === 'pattern';
  const line = isOfClass ? (lineOfUse(source, simpleName) ?? 0) : lineOfUse(source, usedAs(name, className));
  return line === undefined ? [] : [{ path: source.path, line }];
}

function usedAs(name: string, className: string): string {
  return name === CONSTRUCTOR ? qualify(className, CONSTRUCTOR) : decodeOperators(name);
}
