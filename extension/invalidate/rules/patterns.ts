import type { Invalidation } from '../../model/reason';
import type { Change } from '../class-change';
import type { Graph } from '../graph';
import { causeOf, exposures, lineOfClass, namesOf, visibleTo } from '../visibility';

/** A match uses the children of a sealed type and the order of a case class's fields, and spells neither. */
export function matchersOfChangedCases(change: Change, graph: Graph): Invalidation[] {
  const shapes = change.names.filter(({ scope }) => scope === 'pattern');
  return exposures(change, shapes, graph)
    .filter(({ source, names }) => source.matches && names.some((name) => visibleTo(source, change, name)))
    .map(({ source, names, via }) => ({
      source: source.path,
      reason: {
        kind: 'matches-changed-cases',
        ...causeOf(change),
        names: namesOf(names),
        line: lineOfClass(source, via ?? change.className),
      },
    }));
}
