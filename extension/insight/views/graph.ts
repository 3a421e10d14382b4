import { closure, groupBy, getOrCreate } from '../../model/collections';
import { isEditReason } from '../../model/reason-text';
import type { BuildReport } from '../../model/report';
import type { ProjectAnalysis } from '../../model/source';
import { catalogueOf, type Entry, type Reference } from '../catalogue';
import { causesOf } from '../causes';
import { compareText, memoised } from '../collections';
import type { Place, QuestionOf, Selection } from '../questions';
import { sketchOf, type Sketch, type SketchNode } from './graph-scopes';
import { type Story, storyOf } from './graph-story';
import { idOfPlace, labelOfPlace, trailTo } from './places';

export interface GraphView {
  /** In a fixed order, so that the same graph gets the same layout. */
  nodes: GraphNode[];
  edges: GraphEdge[];
  /** Nodes past the limit. */
  omitted: number;
  /** The way down to the place that is open. */
  trail: { place: Place; label: string }[];
  /** The node that is, or holds, the selection. */
  selected?: string;
  note?: string;
}

export interface GraphNode extends Record<Fate, number> {
  id: string;
  place: Place;
  label: string;
  sources: number;
  /** The scope is about this node. */
  focus: boolean;
  /** It is not of the scope, and stands there as a cause of what is. */
  isOutside: boolean;
}

/** What the selected build did with a source. */
export type Fate = 'edited' | 'compiled' | 'restored' | 'spared';

/** From the user to the used. One that is not `main` is drawn only for the node in hand. */
export interface GraphEdge {
  from: string;
  to: string;
  inherits: boolean;
  references: number;
  main: boolean;
  /** The build's change went along it, from `to` to `from`. It `returns` if it had been at `from` before. */
  carried?: { returns: boolean };
}

export function graphViewOf(
  analysis: ProjectAnalysis,
  build: BuildReport | undefined,
  asked: QuestionOf<'graph'>,
): GraphView {
  const catalogue = catalogueOf(analysis);
  const follows = ({ inherits }: Pick<Reference, 'inherits'>) =>
    asked.edges === 'all' || inherits === (asked.edges === 'inheritance');
  const sketch = sketchOf(catalogue, asked.scope, build, follows);
  const fates = build ? fatesOf(build) : new Map<string, Fate>();
  const { edges, libraries } = edgesOf(sketch, follows, asked.libraries);

  const story =
    build && asked.scope.kind !== 'path'
      ? storyOf(build, [...sketch.nodes, ...libraries], catalogue, asked.scope.kind !== 'around')
      : undefined;
  addCarried(edges, story);

  const weights = new Map<string, number>();
  for (const { from, to, references } of edges)
    for (const id of [from, to]) weights.set(id, (weights.get(id) ?? 0) + references);
  const told = new Set(story?.links.flatMap(({ cause, effect }) => [cause, effect]));
  const candidates = [...sketch.nodes, ...libraries, ...(story?.outsiders ?? [])]
    .map((sketched) => ({ sketched, node: nodeOf(sketched, fates) }))
    .filter(
      ({ node }) =>
        !asked.compiledOnly ||
        node.focus ||
        node.edited + node.compiled > 0 ||
        node.place.kind === 'library' ||
        told.has(node.id),
    );
  const score = ({ sketched, node }: (typeof candidates)[number]) => [
    Number(told.has(node.id) && !node.isOutside),
    sketched.rank ?? 0,
    Math.sign(node.edited),
    Math.sign(node.compiled),
    weights.get(node.id) ?? 0,
  ];
  candidates.sort((a, b) => compareScores(score(b), score(a)) || compareText(a.node.id, b.node.id));

  const selected = selectedIn(
    candidates.map(({ sketched }) => sketched),
    asked.selection,
  );
  const wanted = candidates
    .filter(
      ({ sketched, node }, index) =>
        (index < asked.limit && !node.isOutside) || node.id === selected || node.focus || sketched.rank === Infinity,
    )
    .map(({ node }) => node.id);
  const causes = groupBy(story?.links.filter(({ returns }) => !returns) ?? [], ({ effect }) => effect);
  const shown = closure(wanted, (id) => causes.get(id)?.map(({ cause }) => cause) ?? []);
  const nodes = candidates
    .flatMap(({ node }) => (shown.has(node.id) ? node : []))
    .sort((a, b) => compareText(a.id, b.id));
  const omitted = candidates.filter(({ node }) => !node.isOutside && !shown.has(node.id)).length;
  const drawn = edges
    .filter(({ from, to }) => shown.has(from) && shown.has(to))
    .sort((a, b) => compareText(a.from, b.from) || compareText(a.to, b.to));
  markMain(drawn, nodes.length, sketch.isMain);
  const trail = trailTo(catalogue, asked.scope.kind === 'inside' ? asked.scope.place : { kind: 'project' });
  return { nodes, edges: drawn, omitted, trail, selected, note: sketch.note };
}

const fatesOf = memoised((build: BuildReport) => {
  const fates = new Map<string, Fate>();
  for (const { spared, restored } of build.modules) {
    for (const { path } of spared) fates.set(path, 'spared');
    for (const path of restored) fates.set(path, 'restored');
  }
  for (const [path, [first]] of causesOf(build).byPath) {
    const kind = first?.reasons.find(isEditReason)?.kind;
    fates.set(path, kind === 'edited' || kind === 'added' ? 'edited' : 'compiled');
  }
  return fates;
});

function nodeOf(
  { place, label, entries, focus = false, isOutside = false }: SketchNode,
  fates: Map<string, Fate>,
): GraphNode {
  const node = {
    id: idOfPlace(place),
    place,
    label,
    focus,
    isOutside,
    sources: entries.length,
    edited: 0,
    compiled: 0,
    restored: 0,
    spared: 0,
  };
  for (const { source } of entries) {
    const fate = fates.get(source.path);
    if (fate) node[fate]++;
  }
  return node;
}

function edgesOf(sketch: Sketch, follows: (edge: { inherits: boolean }) => boolean, withLibraries: boolean) {
  const homes = new Map<Entry | undefined, string>();
  for (const { place, entries } of sketch.nodes) {
    const id = idOfPlace(place);
    for (const entry of entries) homes.set(entry, id);
  }
  const known = new Set(sketch.nodes.map(({ place }) => idOfPlace(place)));
  const libraries = new Map<string, SketchNode>();
  const libraryOf = (path: string) => {
    const place = { kind: 'library', path } as const;
    const id = idOfPlace(place);
    if (withLibraries && !known.has(id))
      getOrCreate(libraries, id, () => ({ place, label: labelOfPlace(place), entries: [], rank: 1 }));
    return id;
  };

  const edges = new Map<string, Map<string, GraphEdge>>();
  const add = (from: string | undefined, to: string | undefined, inherits: boolean) => {
    if (from === undefined || to === undefined || from === to || !follows({ inherits })) return;
    const edge = getOrCreate(
      getOrCreate(edges, from, () => new Map<string, GraphEdge>()),
      to,
      () => ({ from, to, inherits, references: 0, main: false }),
    );
    edge.references++;
    edge.inherits ||= inherits;
  };
  for (const reference of sketch.references) {
    const { from, to, library, inherits } = reference;
    if (!follows(reference)) continue;
    const [start, end] = sketch.endsOf?.(reference) ?? [
      homes.get(from),
      library === undefined ? homes.get(to) : libraryOf(library),
    ];
    add(start, end, inherits);
  }
  for (const { from, to, inherits } of sketch.extra ?? []) add(from, to, inherits);
  return { edges: [...edges.values()].flatMap((out) => [...out.values()]), libraries: [...libraries.values()] };
}

/** A change can reach a source that has no reference to its cause, as through a subclass or an implicit. */
function addCarried(edges: GraphEdge[], story: Story | undefined): void {
  const known = new Map(story?.links.length ? edges.map((edge) => [`${edge.from}\0${edge.to}`, edge]) : []);
  for (const { cause, effect, sources, returns } of story?.links ?? []) {
    const edge = known.get(`${effect}\0${cause}`);
    if (edge) edge.carried = { returns };
    else
      edges.push({ from: effect, to: cause, inherits: false, references: sources, main: true, carried: { returns } });
  }
}

/** Past this many edges for each node, a drawing turns into a hairball. */
const DENSITY = 1.5;

/**
 * In a dense graph each node keeps one edge out, and one in if it has no other. An edge tells more the more references
 * it stands for and the fewer others lead to the same node: that all use the annotations says little about any.
 * What a change reached keeps just the edges that carried it, as any other would put something before the edit.
 */
function markMain(edges: GraphEdge[], nodes: number, isMain: Sketch['isMain']): void {
  const users = groupBy(edges, ({ to }) => to);
  const reached = new Set(edges.flatMap(({ from, to, carried }) => (carried ? [from, to] : [])));
  const strengthOf = ({ inherits, references, to }: GraphEdge) =>
    (references * (inherits ? 3 : 1)) / (reached.has(to) ? 1 : (users.get(to)?.length ?? 1));
  const strongestFirst = edges.toSorted((a, b) => strengthOf(b) - strengthOf(a));
  const kept = new Map<string, string>();
  for (const edge of strongestFirst) {
    const { from, to } = edge;
    edge.main = reached.has(from)
      ? edge.carried !== undefined
      : isMain
        ? isMain(from, to)
        : edges.length <= nodes * DENSITY || (!kept.has(from) && kept.get(to) !== from);
    if (edge.main) kept.set(from, to);
  }
  const touched = new Set(edges.flatMap(({ from, to, main }) => (main ? [from, to] : [])));
  for (const edge of strongestFirst) {
    if (touched.has(edge.to) || reached.has(edge.from)) continue;
    edge.main = true;
    touched.add(edge.from).add(edge.to);
  }
}

function selectedIn(nodes: SketchNode[], selection: Selection | undefined): string | undefined {
  if (!selection) return undefined;
  const isIt = ({ place }: SketchNode) =>
    place.kind === 'class' && selection.kind !== 'source' && place.className === selection.className;
  const holdsIt = ({ place, entries }: SketchNode) =>
    place.kind === 'library'
      ? place.path === selection.path
      : place.kind !== 'class' && entries.some(({ source }) => source.path === selection.path);
  const found = nodes.find(isIt) ?? nodes.find(holdsIt);
  return found && idOfPlace(found.place);
}

function compareScores(a: number[], b: number[]): number {
  const index = a.findIndex((value, at) => value !== b[at]);
  return index < 0 ? 0 : Math.sign((a[index] ?? 0) - (b[index] ?? 0));
}
