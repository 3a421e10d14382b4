import { HEADER } from '../../model/api';
import type { Invalidation } from '../../model/reason';
import type { Change } from '../class-change';
import type { Graph } from '../graph';
import { causeOf, exposures, lineOfClass, visibleTo } from '../visibility';

/** A class's kind, access, parents and bounds count for everyone who refers to it or to an heir, and so does its existence. */
export function referrersOfChangedHeader(change: Change, graph: Graph): Invalidation[] {
  if (change.kind !== 'changed') {
    const kind = change.kind === 'removed' ? 'class-removed' : 'header-changed';
    return [...graph.referrersOf(change.className)].map((source) => ({
      source: source.path,
      reason: { kind, ...causeOf(change), line: lineOfClass(source, change.className) },
    }));
  }
  const headers = change.names.filter(({ name }) => name === HEADER);
  return exposures(change, headers, graph)
    .filter(({ source, names }) => names.some((name) => visibleTo(source, change, name)))
    .map(({ source, via }) => ({
      source: source.path,
      reason: { kind: 'header-changed', ...causeOf(change), line: lineOfClass(source, via ?? change.className), via },
    }));
}
