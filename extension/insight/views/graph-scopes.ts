import { groupBy } from '../../model/collections';
import type { BuildReport } from '../../model/report';
import { code, count } from '../../model/wording';
import type { Catalogue, Entry, Reference } from '../catalogue';
import { causesOf, changesOf } from '../causes';
import { shortestPath } from '../digraph';
import type { Place, Scope } from '../questions';
import { childrenOf, deepened, entriesOf, holds, idOfPlace, labelOfPlace } from './places';

/** All that a scope could show, before it is cut to a readable size. */
export interface Sketch {
  nodes: SketchNode[];
  /** The references among them, and to libraries. */
  references: Iterable<Reference>;
  /** Where a reference starts and ends, if not at the nodes that hold its sources. */
  endsOf?: (reference: Reference) => [from: string | undefined, to: string | undefined];
  /** Edges that no reference stands for. */
  extra?: { from: string; to: string; inherits: boolean }[];
  /** The edges that tell the scope's story, if not the strongest. */
  isMain?: (from: string, to: string) => boolean;
  note?: string;
}

export interface SketchNode {
  place: Place;
  label: string;
  entries: Entry[];
  /** Higher ranks are the last to be left out. */
  rank?: number;
  focus?: boolean;
  /** It is not of the scope, and stands there as a cause of what is. */
  isOutside?: boolean;
}

export function sketchOf(
  catalogue: Catalogue,
  scope: Scope,
  build: BuildReport | undefined,
  follows: (reference: Reference) => boolean,
): Sketch {
  switch (scope.kind) {
    case 'build':
      return build ? ofBuild(catalogue, build) : inside(catalogue, { kind: 'project' });
    case 'inside':
      return inside(catalogue, scope.place);
    case 'around':
      return around(catalogue, scope.place, follows);
    case 'path':
      return pathBetween(catalogue, scope.from, scope.to, follows);
  }
}

function nodeOfSource(entry: Entry, more: Partial<SketchNode> = {}): SketchNode {
  const place = { kind: 'source', path: entry.source.path } as const;
  return { place, label: labelOfPlace(place), entries: [entry], ...more };
}

const idOfSource = (path: string) => idOfPlace({ kind: 'source', path });

function* referencesFrom(catalogue: Catalogue, entries: Entry[]): Generator<Reference> {
  for (const entry of entries) yield* catalogue.referencesFrom(entry);
}

/** The sources that a build compiled or spared, along the links from cause to effect. */
function ofBuild(catalogue: Catalogue, build: BuildReport): Sketch {
  const { causeOf } = causesOf(build);
  const main = new Set<string>();
  const ranks = new Map<string, number>();
  const raise = (path: string, rank: number) => ranks.set(path, Math.max(rank, ranks.get(path) ?? 0));
  const link = (path: string, cause: string | undefined, rank: number) => {
    raise(path, rank);
    if (cause === undefined) return;
    raise(cause, rank + 1);
    main
      .add(`${idOfSource(path)}\0${idOfSource(cause)}`)
      .add(`${idOfSource(path)}\0${idOfPlace({ kind: 'library', path: cause })}`);
  };
  for (const [{ path }, { from, outside }] of causeOf) link(path, from?.path ?? outside?.path, 2);
  const changes = changesOf(build);
  const extra: Sketch['extra'] = [];
  const firstChanged = (classNames: string[]) => changes.find(({ className }) => classNames.includes(className));
  for (const { spared, restored } of build.modules) {
    for (const path of restored) raise(path, 1);
    for (const { path, classNames } of spared) {
      const cause = firstChanged(classNames)?.origin;
      link(path, cause?.path, 0);
      // It may refer only to a subclass.
      if (cause?.kind === 'source') extra.push({ from: idOfSource(path), to: idOfSource(cause.path), inherits: false });
    }
  }
  const nodes = [...ranks].flatMap(([path, rank]): SketchNode[] => {
    const entry = catalogue.entryAt(path);
    if (entry) return [nodeOfSource(entry, { rank })];
    const place = { kind: 'library', path } as const;
    const isLibrary = changes.some(({ origin }) => origin.kind === 'library' && origin.path === path);
    return isLibrary ? [{ place, label: labelOfPlace(place), entries: [], rank }] : [];
  });
  const references = referencesFrom(
    catalogue,
    nodes.flatMap(({ entries }) => entries),
  );
  return { nodes, references, extra, isMain: main.size > 0 ? (from, to) => main.has(`${from}\0${to}`) : undefined };
}

function inside(catalogue: Catalogue, asked: Place): Sketch {
  const place = deepened(catalogue, asked);
  if (place.kind === 'library') return around(catalogue, place, () => true);
  const entries = entriesOf(catalogue, place);
  if (place.kind === 'source' || place.kind === 'class') return classesOf(catalogue, entries[0]);
  const nodes = childrenOf(place, entries).map((child) => ({
    ...child,
    label: labelOfPlace(child.place, place),
    rank: child.place.kind === 'source' ? 0 : 1,
  }));
  return { nodes, references: referencesFrom(catalogue, entries) };
}

/** The classes of a source with their parents, and the sources that use each. Uses are known by source, not by class. */
function classesOf(catalogue: Catalogue, entry: Entry | undefined): Sketch {
  if (!entry) return { nodes: [], references: [] };
  const nodes = new Map<string, SketchNode>();
  const add = (className: string, home: Entry, rank: number) => {
    const place = { kind: 'class', path: home.source.path, className } as const;
    if (!nodes.has(idOfPlace(place)))
      nodes.set(idOfPlace(place), { place, label: labelOfPlace(place), entries: [home], rank, focus: home === entry });
    return idOfPlace(place);
  };
  const extra = entry.source.classes.flatMap(({ name, parents, objectParents }) => {
    const from = add(name, entry, 2);
    return [...parents, ...objectParents].flatMap((parent) => {
      const home = catalogue.definitionOf(parent, entry.module)?.entry;
      return home ? [{ from, to: add(parent, home, home === entry ? 2 : 1), inherits: true }] : [];
    });
  });
  const references = catalogue.referencesTo(entry);
  for (const { from } of references) nodes.set(idOfSource(from.source.path), nodeOfSource(from));
  const endsOf: Sketch['endsOf'] = ({ from, className }) => [
    idOfSource(from.source.path),
    idOfPlace({ kind: 'class', path: '', className }),
  ];
  return { nodes: [...nodes.values()], references, endsOf, extra };
}

/** A place between those that use it and those that it uses. */
function around(catalogue: Catalogue, place: Place, follows: (reference: Reference) => boolean): Sketch {
  const entries = entriesOf(catalogue, place);
  const incoming =
    place.kind === 'library'
      ? [...catalogue.references()].filter(({ library }) => library === place.path)
      : entries
          .flatMap((entry) => catalogue.referencesTo(entry))
          .filter(({ className }) => place.kind !== 'class' || className === place.className);
  const references = [...incoming, ...referencesFrom(catalogue, entries)].filter(follows);
  const centre = idOfPlace(place);
  const placeOf = (entry: Entry): Place => {
    if (holds(place, entry)) return place;
    if (place.kind === 'module') return { kind: 'module', module: entry.module.name };
    const byPackage = (place.kind === 'package' || place.kind === 'library') && entry.packageName !== '';
    return byPackage
      ? { kind: 'package', module: entry.module.name, name: entry.packageName }
      : { kind: 'source', path: entry.source.path };
  };
  const neighbours = new Set(
    references.flatMap(({ from, to }) => (to ? [from, to] : [from])).filter((entry) => !holds(place, entry)),
  );
  const nodes = [...groupBy(neighbours, (entry) => idOfPlace(placeOf(entry))).values()].flatMap((members) => {
    const found = members[0] && placeOf(members[0]);
    return found ? [{ place: found, label: labelOfPlace(found), entries: members }] : [];
  });
  return {
    nodes: [{ place, label: labelOfPlace(place), entries, rank: 1, focus: true }, ...nodes],
    references,
    isMain: (from, to) => from === centre || to === centre,
  };
}

function pathBetween(catalogue: Catalogue, from: Place, to: Place, follows: (reference: Reference) => boolean): Sketch {
  const between = (start: Place, end: Place) =>
    shortestPath(
      entriesOf(catalogue, start),
      (entry) => holds(end, entry),
      (entry) =>
        catalogue
          .referencesFrom(entry)
          .filter(follows)
          .flatMap((reference) => reference.to ?? []),
    );
  const forward = between(from, to);
  const path = forward ?? between(to, from);
  const [user, used] = (forward ? [from, to] : [to, from]).map((place) => code(labelOfPlace(place))) as [
    string,
    string,
  ];
  if (!path) return { nodes: [], references: [], note: `Neither of ${used} and ${user} depends on the other.` };

  const ids = path.map(({ source }) => idOfSource(source.path));
  const how = path.length > 2 ? `through ${count(path.length - 2, 'other source')}` : 'directly';
  const note =
    path.length === 1
      ? `${user} and ${used} share a source.`
      : `${user} depends on ${used} ${how}${forward ? '' : ', and not the other way round'}.`;
  return {
    nodes: path.map((entry, index) =>
      nodeOfSource(entry, { rank: Infinity, focus: index === 0 || index === path.length - 1 }),
    ),
    references: referencesFrom(catalogue, path),
    isMain: (start, end) => ids.indexOf(end) === ids.indexOf(start) + 1,
    note,
  };
}
