import { HEADER } from '../../model/api';
import type { Invalidation } from '../../model/reason';
import { indexIn, type Source } from '../../model/source';
import type { Change } from '../class-change';
import type { Graph } from '../graph';
import { causeOf, holdersOf, lineOfClass, visibleTo } from '../visibility';

/**
 * A class's kind, access, parents and bounds count for everyone who refers to it or to a subclass, and so does its
 * existence. Those who only searched it for a member or an implicit care for its parents.
 */
export function referrersOfChangedHeader(change: Change, graph: Graph): Invalidation[] {
  if (change.kind !== 'changed') {
    const kind = change.kind === 'removed' ? 'class-removed' : 'header-changed';
    return [...graph.referrersOf(change.className)].map((source) => ({
      source: source.path,
      reason: { kind, ...causeOf(change), line: lineOfClass(source, change.className) },
    }));
  }
  const found = new Map<Source, Invalidation>();
  for (const header of change.names.filter(({ name }) => name === HEADER)) {
    for (const { className } of holdersOf(change, header, graph)) {
      for (const source of graph.dependentsOf(className)) {
        const cares =
          change.hasOtherParents || [source.refers, source.matched].some((each) => indexIn(each, className) >= 0);
        if (found.has(source) || !cares || !visibleTo(source, change, header)) continue;
        const via = className === change.className ? undefined : className;
        const reason = {
          kind: 'header-changed',
          ...causeOf(change),
          line: lineOfClass(source, className),
          via,
        } as const;
        found.set(source, { source: source.path, reason });
      }
    }
  }
  return [...found.values()];
}
