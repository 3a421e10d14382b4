import { CASES, hasMark, type NameChange, type NameHash } from '../../model/api';
import { simpleNameOf } from '../../model/class-names';
import type { Invalidation } from '../../model/reason';
import { uses, type Source } from '../../model/source';
import type { Change } from '../class-change';
import type { Graph } from '../graph';
import { mentions, namesMentionedBy } from '../mentions';
import { causeOf, exposures, lineOfClass, namesOf, visibleTo } from '../visibility';

/** A match uses the children of a sealed type and the order of a case class's fields, and spells neither. */
export function matchersOfChangedCases(change: Change, graph: Graph): Invalidation[] {
  const shapes = [...change.names.filter(({ scope }) => scope === 'pattern'), ...casesOfAnotherType(change, graph)];
  return exposures(change, shapes, graph)
    .filter(({ source, names }) =>
      names.some(
        (name) =>
          visibleTo(source, change, name) &&
          ((source.matches && couldCover(source, change, name)) ||
            (name.name === CASES && usesMatchType(source, graph))),
      ),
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

/** A case of a Scala 3 enum is a value of the companion, whose type decides whether a match needs it. */
function casesOfAnotherType({ className, names }: Change, graph: Graph): NameChange[] {
  const cases = graph.lookUp(className)?.api.names.find(({ name }) => name === CASES);
  const isCase = ({ name, scope, before, after }: NameChange) =>
    scope === 'regular' && before && after?.static && cases && mentions(cases, name);
  return cases && names.some(isCase) ? [{ name: CASES, scope: 'pattern', before: cases, after: cases }] : [];
}

/** A match type passes over a case only if no child of a sealed type could fit it. */
function usesMatchType(source: Source, graph: Graph): boolean {
  const isMatchType = (name: NameHash) =>
    hasMark(name, 'type') && name.signatures.some((text) => text.includes('@Match '));
  return (
    source.language === 'scala' &&
    [...source.refers, ...source.classes.map(({ name }) => name)].some((className) =>
      graph.lookUp(className)?.api.names.some((name) => isMatchType(name) && uses(source, name.name)),
    )
  );
}

/** Patterns that name no case and test no type treat all cases alike. A Java switch must list them or do without. */
function couldCover(source: Source, { className }: Change, { name, before }: NameChange): boolean {
  if (name !== CASES || source.language === 'java' || uses(source, CASES) || !before) return true;
  const cases = namesMentionedBy(before).filter((mention) => mention !== className);
  return cases.length === 0 || cases.some((mention) => uses(source, simpleNameOf(mention.replace(/\.type$|\$$/g, ''))));
}
