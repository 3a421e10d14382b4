import { groupBy } from '../../model/collections';
import type { Invalidation } from '../../model/reason';
import type { ModuleFacts, Stages } from '../stages';
import { causeOf, lineOfClass } from '../visibility';
import { usersOfChangedTypes } from './changed-types';
import { referrersOfChangedHeader } from './headers';
import { findersOfChangedImplicits } from './implicits';

// a.jar:  implicit def show[T](implicit b: Base[T]): Show[T]
// b.jar gains a Base[Int], so a search for Show[Int] now succeeds, though a.jar is unchanged.
export function usersOfLibrariesAbove({ onChangedLibraries }: Stages['start'], { graph }: ModuleFacts): Invalidation[] {
  const found = [
    ...onChangedLibraries.flatMap((change) => referrersOfChangedHeader(change, graph)),
    ...onChangedLibraries.flatMap((change) => findersOfChangedImplicits(change, graph)),
    ...usersOfChangedTypes({ classes: onChangedLibraries }, graph),
  ];
  return [...groupBy(found, ({ source }) => graph.sources.get(source))].flatMap(([user, [first]]): Invalidation[] => {
    if (user?.language !== 'scala' || !first || !('origin' in first.reason)) return [];
    const line = lineOfClass(user, first.reason.className);
    return [{ source: user.path, reason: { kind: 'library-beneath-changed', ...causeOf(first.reason), line } }];
  });
}
