// The way that a build's change took through the nodes of a graph.
import { getOrCreate } from '../../model/collections';
import type { BuildReport } from '../../model/report';
import type { Catalogue } from '../catalogue';
import { causesOf } from '../causes';
import type { Place } from '../questions';
import type { SketchNode } from './graph-scopes';
import { idOfPlace, labelOfPlace } from './places';

export interface Story {
  /** By the ids of nodes. `returns` leads back to a node that the change had reached before, as between packages. */
  links: { cause: string; effect: string; sources: number; returns: boolean }[];
  /** The causes that the nodes don't hold, which are drawn so that the change has its start. */
  outsiders: SketchNode[];
}

export function storyOf(build: BuildReport, nodes: SketchNode[], catalogue: Catalogue, withOutsiders: boolean): Story {
  const homes = new Map<string, string>();
  for (const { place, entries } of nodes.filter((node) => node.place.kind !== 'class')) {
    for (const { source } of entries) homes.set(source.path, idOfPlace(place));
    if (place.kind === 'library') homes.set(place.path, idOfPlace(place));
  }
  // Breadth first from the edits, so backwards each effect comes before its cause.
  const steps = [...causesOf(build).causeOf].flatMap(([{ path }, { from, outside }]) => {
    const cause = from?.path ?? outside?.path;
    return cause === undefined || cause === path
      ? []
      : [{ effect: path, cause, isLibrary: outside?.kind === 'library' }];
  });
  const outsiders: SketchNode[] = [];
  for (const { effect, cause, isLibrary } of withOutsiders ? steps.toReversed() : []) {
    if (!homes.has(effect) || homes.has(cause)) continue;
    const place: Place = { kind: isLibrary ? 'library' : 'source', path: cause };
    const entry = catalogue.entryAt(cause);
    homes.set(cause, idOfPlace(place));
    outsiders.push({ place, label: labelOfPlace(place), entries: entry ? [entry] : [], isOutside: true });
  }

  const order = new Map<string, number>();
  const links = new Map<string, Story['links'][number]>();
  for (const step of steps) {
    const [cause, effect] = [homes.get(step.cause), homes.get(step.effect)];
    if (cause === undefined || effect === undefined || cause === effect) continue;
    const [from = 0, to = 0] = [cause, effect].map((id) => getOrCreate(order, id, () => order.size));
    getOrCreate(links, `${cause}\0${effect}`, () => ({ cause, effect, sources: 0, returns: to < from })).sources++;
  }
  return { links: [...links.values()], outsiders };
}
