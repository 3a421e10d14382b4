import type { Source } from '../../model/source';
import type { Facts } from './class-files';

/**
 * The same facts, made of the last record's own objects wherever those are equal. That record is kept until the module
 * commits, in case it fails, so a rebuild would otherwise hold the whole analysis twice.
 */
export function withUnchangedParts(facts: Facts, last: Source | undefined): Facts {
  if (!last) return facts;
  return {
    ...facts,
    classes: eachReusing(facts.classes, last.classes, ({ name }) => name),
    uses: eachReusing(facts.uses, last.uses, ({ owner }) => owner),
    names: reusing(facts.names, last.names),
    lines: reusing(facts.lines, last.lines),
    links: reusing(facts.links, last.links),
    overridable: reusing(facts.overridable, last.overridable),
  };
}

function eachReusing<T>(values: T[], last: T[], keyOf: (value: T) => string): T[] {
  const byKey = new Map(last.map((value) => [keyOf(value), value]));
  return values.map((value) => reusing(value, byKey.get(keyOf(value))));
}

/** Equal means saved as the same text, since the cache goes by that. */
function reusing<T>(value: T, last: T | undefined): T {
  return last !== undefined && JSON.stringify(last) === JSON.stringify(value) ? last : value;
}
