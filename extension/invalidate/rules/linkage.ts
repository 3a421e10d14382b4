import type { NameChange } from '../../model/api';
import type { Invalidation } from '../../model/reason';
import { indexIn } from '../../model/source';
import type { Change } from '../class-change';
import type { Graph } from '../graph';
import { affects, causeOf, namesOf } from '../visibility';

/**
 * scalac adds calls after it has reported what a source uses, and erases types that the source never names. Whatever
 * its class files link to must still be there, as it was.
 */
export function linkersOfChangedMembers(change: Change, graph: Graph): Invalidation[] {
  const scope = change.shape.language === 'java' ? 'regular' : 'bytecode';
  const broken = change.names.filter((name) => name.scope === scope && affects(name, 'any') && lostADefinition(name));
  if (change.kind !== 'changed' || broken.length === 0) return [];
  return graph.subtypesOf(change.className).flatMap(({ className }) =>
    [...graph.referrersOf(className)].flatMap((source) => {
      const names = namesOf(broken.filter(({ name }) => indexIn(source.links, `${className}#${name}`) >= 0));
      if (names.length === 0) return [];
      return [{ source: source.path, reason: { kind: 'links-changed-member', ...causeOf(change), names } } as const];
    }),
  );
}

/** A new overload breaks no link. With as many signatures as before, one of them or its descriptor has changed. */
function lostADefinition({ before, after }: NameChange): boolean {
  if (!before || !after) return before !== undefined;
  return (
    after.signatures.length === before.signatures.length ||
    before.signatures.some((old) => !after.signatures.includes(old))
  );
}
