import { CASES, type NameChange } from '../../model/api';
import { simpleNameOf } from '../../model/class-names';
import type { Invalidation } from '../../model/reason';
import { uses, type Source } from '../../model/source';
import type { Change } from '../class-change';
import type { Graph } from '../graph';
import { namesMentionedBy } from '../mentions';
import { causeOf, exposures, lineOfClass, namesOf, visibleTo } from '../visibility';

/** A match uses the children of a sealed type and the order of a case class's fields, and spells neither. */
export function matchersOfChangedCases(change: Change, graph: Graph): Invalidation[] {
  const shapes = change.names.filter(({ scope }) => scope === 'pattern');
  return exposures(change, shapes, graph)
    .filter(
      ({ source, names }) =>
        source.matches && names.some((name) => visibleTo(source, change, name) && couldCover(source, change, name)),
    )
    .map(({ source, names, via }) => ({
      source: source.path,
      reason: {
        kind: 'matches-changed-cases',
        ...causeOf(change),
        names: namesOf(names),
        line: lineOfClass(source, via ?? change.className),
      },
    }));
}

/** Patterns that name no case and test no type treat all cases alike. A Java switch must list them or do without. */
function couldCover(source: Source, { className }: Change, { name, before }: NameChange): boolean {
  if (name !== CASES || source.language === 'java' || uses(source, CASES) || !before) return true;
  const cases = namesMentionedBy(before).filter((mention) => mention !== className);
  return cases.length === 0 || cases.some((mention) => uses(source, simpleNameOf(mention.replace(/\.type$|\$$/g, ''))));
}
