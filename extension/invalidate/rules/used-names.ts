import { EXPORTS, HEADER } from '../../model/api';
import type { Invalidation } from '../../model/reason';
import { lineOfUse, uses } from '../../model/source';
import type { Change } from '../class-change';
import type { Graph } from '../graph';
import { causeOf, exposures, isMarked, namesOf, spellingOf, visibleTo } from '../visibility';

/** A source that refers to a changed class, or to an heir of it, is stale only if it uses a name that changed. */
export function usersOfChangedNames(change: Change, graph: Graph): Invalidation[] {
  const members = change.names.filter(({ name, scope }) => name !== HEADER && scope !== 'pattern');
  return exposures(change, members, graph).flatMap(({ source, names, via }) => {
    const used = names.filter(
      (name) =>
        visibleTo(source, change, name) &&
        (uses(source, spellingOf(change, name)) || (uses(source, EXPORTS) && !isMarked(name, 'private'))),
    );
    if (used.length === 0) return [];
    const line = used.map((name) => lineOfUse(source, spellingOf(change, name))).find(Boolean) ?? 0;
    const reason = { kind: 'uses-changed-name', ...causeOf(change), names: namesOf(used), line, via } as const;
    return [{ source: source.path, reason }];
  });
}
