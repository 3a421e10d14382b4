import { closure, getOrCreate } from '../model/collections';
import { IN_SCOPE, usesOn } from '../model/uses';
import type { Catalogue, Definition } from './catalogue';
import { memoised, topOf } from './collections';
import { membersOf } from './impact';

export interface UsedName {
  definition: Definition;
  name: string;
  users: number;
}

/** Counts, for each name, the sources that may look it up on its class or on a subclass. It is far quicker than the rules. */
export const mostUsedNames = memoised((catalogue: Catalogue): UsedName[] => {
  const tallies = new Map<Definition, UsedName[]>();
  const lineages = new Map<Definition, Set<Definition>>();
  const lineageOf = (definition: Definition) =>
    getOrCreate(lineages, definition, () =>
      closure([definition], ({ api, entry }) =>
        api.parents.flatMap((name) => catalogue.definitionOf(name, entry.module) ?? []),
      ),
    );
  for (const entry of catalogue.entries) {
    const seen = entry.source.refers.flatMap((className) => catalogue.definitionOf(className, entry.module) ?? []);
    for (const definition of new Set(seen.flatMap((found) => [...lineageOf(found)]))) {
      const holders = seen.filter((found) => lineageOf(found).has(definition)).map(({ api }) => api.name);
      const used = new Set(
        [...holders, IN_SCOPE].flatMap((owner) => usesOn(entry.source, owner)).map(([name]) => name),
      );
      const members = getOrCreate(tallies, definition, () =>
        membersOf(definition).map((name) => ({ definition, name, users: 0 })),
      );
      const isSubclass = entry.source.inherits.includes(definition.api.name);
      for (const member of members) if (isSubclass || used.has(member.name)) member.users++;
    }
  }
  const used = [...tallies.values()].flat().filter(({ users }) => users > 0);
  return topOf(
    used,
    Infinity,
    ({ users }) => users,
    ({ definition, name }) => `${definition.api.name}.${name}`,
  );
});
