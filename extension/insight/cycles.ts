import { simpleNameOf } from '../model/class-names';
import { groupBy, getOrCreate } from '../model/collections';
import { lineOfName, type ProjectAnalysis } from '../model/source';
import { catalogueOf, type Entry, type Reference } from './catalogue';
import { compareText } from './collections';
import { feedbackArcsOf, stronglyConnectedComponents, type Arc } from './digraph';

export interface Cycle {
  level: 'packages' | 'sources';
  module: string;
  /** Packages or paths, each of which depends on every other, directly or not. */
  members: string[];
  /** How many edges must go for no cycle to be left among them. */
  breakCount: number;
  /** Those of them that achieve most. */
  breaks: Break[];
}

export interface Break {
  from: string;
  to: string;
  /** How many members are in no cycle once this edge alone is gone. */
  frees: number;
  /** The references that make up the edge: how many, and the first few. */
  useCount: number;
  uses: { path: string; line: number; className: string; inherits: boolean }[];
}

/** The cycles among packages or among sources, largest first. Modules have none. */
export function cyclesOf(analysis: ProjectAnalysis, level: Cycle['level'], limit = 10): Cycle[] {
  const catalogue = catalogueOf(analysis);
  const nameOf = (entry: Entry) => (level === 'packages' ? entry.packageName : entry.source.path);
  const components = [...groupBy(catalogue.entries, ({ module }) => module)].flatMap(([module, entries]) => {
    const edges = new Map<string, Edge>();
    for (const reference of entries.flatMap((entry) => catalogue.referencesFrom(entry))) {
      if (reference.to?.module !== module) continue;
      const [from, to] = [nameOf(reference.from), nameOf(reference.to)];
      if (from === to) continue;
      const edge = getOrCreate(edges, `${from}\0${to}`, () => ({ from, to, weight: 0, references: [] }));
      edge.weight += reference.inherits ? INHERITANCE_WEIGHT : 1;
      edge.references.push(reference);
    }
    const all = [...edges.values()];
    return stronglyConnectedComponents(all).map((members) => ({ module: module.name, members: members.sort(), all }));
  });
  return components
    .sort((a, b) => b.members.length - a.members.length || compareText(a.members[0] ?? '', b.members[0] ?? ''))
    .slice(0, limit)
    .map(({ module, members, all }) => {
      const inside = new Set(members);
      const edges = all.filter(({ from, to }) => inside.has(from) && inside.has(to));
      return { level, module, members, ...breaksOf(edges, members.length) };
    });
}

interface Edge extends Arc<string> {
  references: Reference[];
}

/** A class gives up a parent far less easily than a call. */
const INHERITANCE_WEIGHT = 5;
const SHOWN = 5;
/** Bounds the edges visited while trying each removal in turn. */
const EFFORT = 500_000;

function breaksOf(edges: Edge[], size: number): Pick<Cycle, 'breakCount' | 'breaks'> {
  const feedback = feedbackArcsOf<string, Edge>(edges).sort((a, b) => a.weight - b.weight);
  const breaks = feedback
    .slice(0, Math.max(SHOWN, EFFORT / edges.length))
    .map((edge) => ({
      edge,
      frees: size - stronglyConnectedComponents(edges.filter((other) => other !== edge)).flat().length,
    }))
    .sort((a, b) => b.frees - a.frees)
    .slice(0, SHOWN)
    .map(({ edge: { from, to, references }, frees }) => ({
      from,
      to,
      frees,
      useCount: references.length,
      uses: references.slice(0, SHOWN).map(useOf),
    }));
  return { breakCount: feedback.length, breaks };
}

function useOf({ from, className, inherits }: Reference): Break['uses'][number] {
  return { path: from.source.path, line: lineOfName(from.source, simpleNameOf(className)) ?? 0, className, inherits };
}
