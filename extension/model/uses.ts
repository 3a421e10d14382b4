import { CONSTRUCTOR, type UseKind } from './api';
import { ownerOf } from './class-names';
import { groupBy } from './collections';

/** `line` is 0 where no line spells the name. A Java method that is only selected and called has its calls' `arities`. */
export type Use = [name: string, kind: UseKind, line: number, arities?: number[]];

/** The names that a source looked up on one class or package. */
export interface OwnerUses {
  owner: string;
  members: Use[];
}

/** The owner of a bare name, which is looked up in all of the source's `scope`. */
export const IN_SCOPE = '';

export function usesOn({ uses }: { uses: OwnerUses[] }, owner: string): Use[] {
  let [low, high] = [0, uses.length - 1];
  while (low <= high) {
    const middle = (low + high) >>> 1;
    const found = uses[middle];
    if (!found || found.owner === owner) return found?.members ?? [];
    if (found.owner < owner) low = middle + 1;
    else high = middle - 1;
  }
  return [];
}

/** Sorts them, and keeps one use of each name and kind on an owner: the first that has a line. */
export function groupUses(all: [owner: string, ...Use][]): OwnerUses[] {
  const compare = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);
  return [...groupBy(all, ([owner]) => owner)]
    .sort(([a], [b]) => compare(a, b))
    .map(([owner, uses]) => {
      const members = new Map<string, Use>();
      for (const [, ...use] of uses) {
        const key = `${use[0]} ${use[1]}`;
        members.set(key, merged(members.get(key) ?? use, use));
      }
      return { owner, members: [...members].sort(([a], [b]) => compare(a, b)).map(([, use]) => use) };
    });
}

function merged([name, kind, line, arities]: Use, [, , otherLine, others]: Use): Use {
  const first = kind === 'method' && line && otherLine ? Math.min(line, otherLine) : line || otherLine;
  return arities && others
    ? [name, kind, first, [...new Set([...arities, ...others])].sort((a, b) => a - b)]
    : [name, kind, first];
}

/** For an analysis that knows only bare names, and a constructor as `p.A.<init>`. */
export function unresolvedUses(names: string[], lines: number[]): OwnerUses[] {
  return groupUses(
    names.map((name, index) =>
      name.endsWith(`.${CONSTRUCTOR}`)
        ? [ownerOf(name), CONSTRUCTOR, 'any', lines[index] ?? 0]
        : [IN_SCOPE, name, 'any', lines[index] ?? 0],
    ),
  );
}
