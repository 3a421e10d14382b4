import { getOrCreate } from '../model/collections';
import { isChangeReason } from '../model/reason-text';
import type { BuildReport } from '../model/report';
import { type ProjectAnalysis } from '../model/source';
import { catalogueOf } from './catalogue';
import { causesOf, chainTo, type Compilation, namesInReason } from './causes';
import { distinct, topOf } from './collections';
import { costOfName, impactOf, type NameCost } from './impact';
import { mostUsedNames } from './most-used';

export interface Predicted {
  names: NameCost[];
  /** The cost of changing every signature in a source. */
  sources: { path: string; module: string; sources: number; ms?: number }[];
  sourceCount: number;
}

export interface Observed {
  names: ({ className: string; name: string; path: string } & Toll)[];
  /** By the source whose edit began the chain. */
  sources: ({ path: string } & Toll)[];
  builds: number;
}

/** What a ranking goes by. Without times on record it goes by sources. */
type Measure = 'time' | 'sources';

interface Toll {
  /** The builds in which it made others compile. */
  builds: number[];
  /** How many others, over all of those. */
  sources: number;
  /** What the compilers took for them. Absent if one of those builds has no times of sources. */
  ms?: number;
}

/** The names and sources whose change would cost most. A quick count picks candidates, and the real rules rank them. */
export function predictedHotSpots(analysis: ProjectAnalysis, limit = 10): Predicted {
  const catalogue = catalogueOf(analysis);
  const names = mostUsedNames(catalogue)
    .slice(0, limit * CANDIDATES)
    .map(({ definition, name }) => costOfName(analysis, definition, name));
  const sources = topOf(
    catalogue.entries,
    limit * CANDIDATES,
    (entry) => catalogue.referencesTo(entry).length,
    ({ source }) => source.path,
  ).map(({ source: { path }, module }) => {
    const { sources: users, ms } = impactOf(analysis, { kind: 'source', path });
    return { path, module: module.name, sources: users.length, ms };
  });
  return { ...costliest(names, sources, 'time', limit), sourceCount: catalogue.entries.length };
}

/** The names and sources whose changes did cost most. A failed build is left out, as the next one repeats its work. */
export function observedHotSpots(history: readonly BuildReport[], by: Measure, limit = 10): Observed {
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
              ms: 0,
            })),
          ),
        );
      for (const toll of distinct(blamed)) charge(toll, build, compilations);

      const [first] = compilations[0] ? chainTo(compilations[0], causes) : [];
      const root = first?.cause.outside?.path ?? first?.compilation.path ?? path;
      if (root === path) continue;
      const toll = getOrCreate(sources, root, () => ({ path: root, builds: [], sources: 0, ms: 0 }));
      charge(toll, build, compilations);
    }
  }
  return { ...costliest([...names.values()], [...sources.values()], by, limit), builds: builds.length };
}

/** Candidates for each place in a ranking. */
const CANDIDATES = 6;

function costliest<
  N extends Pick<NameCost, 'className' | 'name' | 'sources' | 'ms'>,
  S extends Pick<NameCost, 'path' | 'sources' | 'ms'>,
>(names: N[], sources: S[], by: Measure, limit: number): { names: N[]; sources: S[] } {
  const isTimed = by === 'time' && [...names, ...sources].every(({ ms }) => ms !== undefined);
  const cost = (spot: N | S) => (isTimed ? (spot.ms ?? 0) : spot.sources);
  const counts = (spot: N | S) => spot.sources > 0;
  return {
    names: topOf(names.filter(counts), limit, cost, ({ className, name }) => `${className}.${name}`),
    sources: topOf(sources.filter(counts), limit, cost, ({ path }) => path),
  };
}

function charge(toll: Toll, { id }: BuildReport, compilations: Compilation[]): void {
  toll.sources++;
  for (const { ms } of compilations)
    toll.ms = ms === undefined || toll.ms === undefined ? undefined : Math.round(toll.ms + ms);
  if (!toll.builds.includes(id)) toll.builds.push(id);
}
