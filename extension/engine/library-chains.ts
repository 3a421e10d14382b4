import { supposedChange, type Change } from '../invalidate/class-change';
import { HEADER, type Origin } from '../model/api';
import { closure, groupBy, getOrCreate } from '../model/collections';
import type { Classpath, Entry } from './classpath';
import type { ModuleState } from './module-state';

/** A library as it was before it changed or went, or as it is since it changed or came. */
interface Moved {
  origin: Origin;
  waysIn: string[];
}

/**
 * If `core.jar` is unchanged and its signatures name a class of `kernel.jar`, which changed, gives the classes in use
 * of `core.jar`, with `kernel.jar` as their origin. Call it before the new classpath is saved.
 */
export function classesOnChangedLibraries(state: ModuleState, classpath: Classpath): Change[] {
  const listings = state.tables.table('classpath');
  const libraries = classpath.entries.filter(({ library }) => library);
  const unchanged = libraries.filter(({ id, digest }) => listings.get(id)?.digest === digest);
  const moved = [
    ...libraries
      .filter((entry) => !unchanged.includes(entry))
      .map((entry): Moved => ({ origin: entry.origin, waysIn: waysInto(entry) })),
    ...[...listings]
      .filter(([id, { digest }]) => digest !== '' && !unchanged.some((entry) => entry.id === id))
      .map(([id, listing]): Moved => ({ origin: { kind: 'library', path: id }, waysIn: listing.topLevelClasses })),
  ];
  if (moved.length === 0) return [];

  const [ways, beneath] = [new Map<Entry, string[]>(), new Map<Entry, Entry[]>()];
  const restsOn = (upper: Entry, lower: Entry) =>
    spellsOneOf(
      upper,
      getOrCreate(ways, lower, () => waysInto(lower)),
    );
  const next = (upper: Entry) => getOrCreate(beneath, upper, () => unchanged.filter((lower) => restsOn(upper, lower)));
  const inUse = [...state.graph.externals.values()].map(({ api }) => api).filter(({ binaryOnly }) => binaryOnly);
  return [...groupBy(inUse, ({ name }) => classpath.entryOf(name))].flatMap(([entry, apis]) => {
    if (!entry || !unchanged.includes(entry)) return [];
    const chain = [...closure([entry], next)];
    const cause = moved.find(({ waysIn }) => chain.some((link) => spellsOneOf(link, waysIn)));
    if (!cause) return [];
    return apis.map((api) => {
      const headers = api.names.filter(({ name }) => name === HEADER);
      return supposedChange(api, headers, cause.origin);
    });
  });
}

function waysInto({ library }: Entry): string[] {
  return library?.waysIn() ?? [];
}

function spellsOneOf({ library }: Entry, names: string[]): boolean {
  const words = library?.scalaNames();
  if (!words || words.size === 0) return false;
  return names.some((name) => name === '' || name.split('.').every((part) => words.has(part)));
}
