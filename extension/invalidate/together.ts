import type { Invalidation, Reason } from '../model/reason';
import type { Source } from '../model/source';

/** Puts two sources in one wave, each with a reason that names the other. */
export function together(one: Source, other: Source, reasonWith: (path: string) => Reason): Invalidation[] {
  return [
    { source: one.path, reason: reasonWith(other.path) },
    { source: other.path, reason: reasonWith(one.path) },
  ];
}
