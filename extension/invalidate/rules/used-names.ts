import { HEADER } from '../../model/api';
import type { Invalidation } from '../../model/reason';
import type { Change } from '../class-change';
import type { Graph } from '../graph';
import { causeOf, usersOf } from '../visibility';

/**
 * A source that refers to a changed class, or to a subclass, is stale only if it looked up a name that changed there.
 */
export function usersOfChangedNames(change: Change, graph: Graph): Invalidation[] {
  const members = change.names.filter(({ name, scope }) => name !== HEADER && scope !== 'pattern');
  return usersOf(change, members, graph).map(({ source, names, line, via }) => ({
    source: source.path,
    reason: { kind: 'uses-changed-name', ...causeOf(change), names, line, via },
  }));
}
