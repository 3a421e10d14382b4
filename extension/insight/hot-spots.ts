import { closure, getOrCreate } from '../model/collections';
import { isChangeReason } from '../model/reason-text';
import type { BuildReport } from '../model/report';
import { IN_SCOPE, usesOn } from '../model/uses';
import { type ProjectAnalysis } from '../model/source';
import { catalogueOf, type Catalogue, type Definition } from './catalogue';
import { causesOf, chainTo, namesInReason } from './causes';
import { distinct, topOf } from './collections';
import { costOfName, impactOf, membersOf, type NameCost } from './impact';

export interface Predicted {
  names: NameCost[];
  /** The cost of changing every signature in a source. */
  sources: { path: string; module: string; sources: number }[];
  sourceCount: number;
}

export interface Observed {
  names: ({ className: string; name: string; path: string } & Toll)[];
  /** By the source whose edit began the chain. */
  sources: ({ path: string } & Toll)[];
  builds: number;
}

interface Toll {
  /** The builds in which it made others compile. */
  builds: number[];
  /** How many others, over all of those. */
  sources: number;
}

/** The names and sources whose change would cost most. A quick count picks candidates, and the real rules rank them. */
export function predictedHotSpots(analysis: ProjectAnalysis, limit = 10): Predicted {
  const catalogue = catalogueOf(analysis);
  const guesses = guessCosts(catalogue);
  const names = topOf(
    guesses,
    limit * CANDIDATES,
    ({ users }) => users,
    ({ definition, name }) => `${definition.api.name}.${name}`,
  ).map(({ definition, name }) => costOfName(analysis, definition, name));
  const sources = topOf(
    catalogue.entries,
    limit * CANDIDATES,
    (entry) => catalogue.referencesTo(entry).length,
    ({ source }) => source.path,
  ).map(({ source: { path }, module }) => ({
    path,
    module: module.name,
    sources: impactOf(analysis, { kind: 'source', path }).sources.length,
  }));
  return { ...costliest(names, sources, limit), sourceCount: catalogue.entries.length };
}

/** The names and sources whose changes did cost most. A failed build is left out, as the next one repeats its work. */
export function observedHotSpots(history: readonly BuildReport[], limit = 10): Observed {
  const names = new Map<string, Observed['names'][number]>();
  const sources = new Map<string, Observed['sources'][number]>();
  const builds = history.filter(({ outcome }) => outcome === 'succeeded');
  for (const build of builds) {
    const causes = causesOf(build);
    for (const [path, compilations] of causes.byPath) {
      const blamed = compilations
        .flatMap(({ reasons }) => reasons.filter(isChangeReason))
        .flatMap((reason) =>
          namesInReason(reason).map((name) =>
            getOrCreate(names, `${reason.className}#${name}`, () => ({
              className: reason.className,
              name,
              path: reason.origin.path,
              builds: [],
              sources: 0,
            })),
          ),
        );
      for (const toll of distinct(blamed)) charge(toll, build);

      const [first] = compilations[0] ? chainTo(compilations[0], causes) : [];
      const root = first?.cause.outside?.path ?? first?.compilation.path ?? path;
      if (root === path) continue;
      const toll = getOrCreate(sources, root, () => ({ path: root, builds: [], sources: 0 }));
      charge(toll, build);
    }
  }
  return { ...costliest([...names.values()], [...sources.values()], limit), builds: builds.length };
}

/** Candidates for each place in a ranking. */
const CANDIDATES = 6;

function costliest<
  N extends Pick<NameCost, 'className' | 'name' | 'sources'>,
  S extends Pick<NameCost, 'path' | 'sources'>,
>(names: N[], sources: S[], limit: number): { names: N[]; sources: S[] } {
  const cost = (spot: N | S) => spot.sources;
  return {
    names: topOf(names.filter(cost), limit, cost, ({ className, name }) => `${className}.${name}`),
    sources: topOf(sources.filter(cost), limit, cost, ({ path }) => path),
  };
}

function charge(toll: Toll, { id }: BuildReport): void {
  toll.sources++;
  if (!toll.builds.includes(id)) toll.builds.push(id);
}

/** Counts, for each name, the sources that may look it up on its class or on a subclass. */
function guessCosts(catalogue: Catalogue): { definition: Definition; name: string; users: number }[] {
  const tallies = new Map<Definition, { definition: Definition; name: string; users: number }[]>();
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
  return [...tallies.values()].flat().filter(({ users }) => users > 0);
}
