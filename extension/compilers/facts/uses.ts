import type { UseKind } from '../../model/api';
import { classNameOf } from '../../model/class-names';
import { sortedSet } from '../../model/collections';
import { groupUses, IN_SCOPE, type Use } from '../../model/uses';
import type { NameUses } from '../protocol';
import type { Facts } from './class-files';

type Lookup = [owner: string, ...Use];

/** The lookups of one kind that a worker reported, under the names that classes go by here. */
export function lookupsOf({ lookups }: NameUses, reported: UseKind | 'implied'): Lookup[] {
  const kind = reported === 'implied' ? 'any' : reported;
  return Object.entries(lookups[reported] ?? {}).flatMap(([owner, names]) => {
    const named = kind === 'package' || owner === IN_SCOPE ? owner : classNameOf(owner);
    return Object.entries(names).map(([name, line]): Lookup => [named, name, kind, line]);
  });
}

function callsOf({ lookups }: NameUses): Lookup[] {
  return Object.entries(lookups).flatMap(([kind, owners = {}]) =>
    Object.entries(kind.startsWith('call ') ? owners : {}).flatMap(([owner, names]) =>
      Object.entries(names).map(([name, line]): Lookup => [
        classNameOf(owner),
        name,
        'method',
        line,
        [Number(kind.slice('call '.length))],
      ]),
    ),
  );
}

/** The first unit is the source. The others were generated for it, so their lines are none of its own. */
export function usesOf(units: NameUses[], more: Lookup[] = []): Pick<Facts, 'names' | 'lines' | 'uses' | 'matched'> {
  const used = new Map<string, number>();
  const lookups = units.flatMap((unit, index) => {
    for (const [name, line] of Object.entries(unit.names)) if (!used.has(name)) used.set(name, index === 0 ? line : 0);
    const all = [
      ...(['method', 'field', 'type', 'any', 'package'] as const).flatMap((kind) => lookupsOf(unit, kind)),
      ...callsOf(unit),
    ];
    return index === 0 ? all : all.map(([owner, name, kind]): Lookup => [owner, name, kind, 0]);
  });
  const names = [...used.keys()].sort();
  return {
    names,
    lines: names.map((name) => used.get(name) ?? 0),
    uses: groupUses([...lookups, ...more]),
    matched: classNamesOf(units.flatMap((unit) => unit.matched)),
  };
}

export function classNamesOf(spellings: string[]): string[] {
  return sortedSet(spellings.map(classNameOf));
}
