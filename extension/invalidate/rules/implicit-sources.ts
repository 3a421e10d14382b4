// With a source path, javac also compiles a source that it was not given, once another needs it.
import { closure } from '../../model/collections';
import type { Invalidation } from '../../model/reason';
import { usersOf } from '../source-path';
import type { ModuleFacts, Stages } from '../stages';

/** If an excluded `B.java` is stale, the `A.java` that refers to it is compiled, and javac finds `B.java` again. */
export function usersOfImplicitSources(
  { planned }: Stages['before-wave'],
  { unselected, graph }: ModuleFacts,
): Invalidation[] {
  const found: Invalidation[] = [];
  closure(unselected.size > 0 ? planned : [], (path) => {
    const users = unselected.has(path) ? usersOf(path, graph) : [];
    for (const source of users) found.push({ source, reason: { kind: 'needs-implicit-source', with: path } });
    return users;
  });
  return found;
}
