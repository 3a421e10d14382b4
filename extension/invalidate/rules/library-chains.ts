import type { Invalidation } from '../../model/reason';
import type { ModuleFacts, Stages } from '../stages';
import { causeOf, lineOfClass } from '../visibility';
import { usersOfChangedTypes } from './changed-types';
import { referrersOfChangedHeader } from './headers';
import { findersOfChangedImplicits } from './implicits';

// a.jar:  implicit def show[T](implicit b: Base[T]): Show[T]
// b.jar gains a Base[Int], so a search for Show[Int] now succeeds, though a.jar is unchanged.
export function usersOfLibrariesAbove({ onChangedLibraries }: Stages['start'], { graph }: ModuleFacts): Invalidation[] {
  return onChangedLibraries.flatMap((change) => {
    const found = [referrersOfChangedHeader, findersOfChangedImplicits, usersOfChangedTypes].flatMap((rule) =>
      rule(change, graph),
    );
    return [...new Set(found.map(({ source }) => graph.sources.get(source)))].flatMap((user): Invalidation[] => {
      if (user?.language !== 'scala') return [];
      const line = lineOfClass(user, change.className);
      return [{ source: user.path, reason: { kind: 'library-beneath-changed', ...causeOf(change), line } }];
    });
  });
}
