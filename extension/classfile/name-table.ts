import { keyOf, type NameHash, type NameMark, type NameScope } from '../model/api';
import { groupBy, sortedSet } from '../model/collections';
import { shortDigest } from './digest';

export interface Definition {
  name: string;
  scope: NameScope;
  isStatic: boolean;
  signature: string;
  /** What to hash, where that is more or less than the signature. */
  canonical?: string;
  marks?: NameMark[];
  bodyNames?: string[];
}

/** Gives one hash to all definitions of a name that share a scope and a side, whatever their order. */
export function hashNames(definitions: Definition[]): NameHash[] {
  const groups = groupBy(definitions, ({ name, scope, isStatic }) => keyOf(name, scope, isStatic));
  return [...groups.values()].map((group) => hashGroup(group as [Definition, ...Definition[]]));
}

function hashGroup(group: [Definition, ...Definition[]]): NameHash {
  const [{ name, scope, isStatic }] = group;
  const isPrivate = group.every(({ marks }) => marks?.includes('private'));
  const marks = [...new Set(group.flatMap((each) => each.marks ?? []))].filter(
    (mark) => isPrivate || mark !== 'private',
  );
  const bodyNames = sortedSet(group.flatMap((each) => each.bodyNames ?? []));
  const exact = group.map(({ signature, canonical }) => canonical ?? signature).sort();
  return {
    name,
    scope,
    ...(isStatic && { static: true }),
    hash: shortDigest(exact.join('\n')),
    signatures: group
      .map(({ signature }) => signature)
      .filter((signature) => signature !== '')
      .sort(),
    ...(marks.length > 0 && { marks }),
    ...(bodyNames.length > 0 && { bodyNames }),
  };
}
