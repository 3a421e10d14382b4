import { CASES, hasMark, type NameChange } from '../../model/api';
import type { Invalidation } from '../../model/reason';
import { indexIn, type Source } from '../../model/source';
import { usesOn } from '../../model/uses';
import type { Change } from '../class-change';
import type { Graph } from '../graph';
import { mentions } from '../mentions';
import { causeOf, lineOfClass, namesOf, visibleTo } from '../visibility';

/** A match uses the children of a sealed type and the order of a case class's fields, and spells neither. */
export function matchersOfChangedCases(change: Change, graph: Graph): Invalidation[] {
  const { className } = change;
  const shapes = [...change.names.filter(({ scope }) => scope === 'pattern'), ...casesOfAnotherType(change, graph)];
  if (shapes.length === 0) return [];
  return [...graph.dependentsOf(className)].flatMap((source) => {
    const takesApart = indexIn(source.matched, className) >= 0;
    const names = shapes.filter(
      (name) =>
        visibleTo(source, change, name) && (takesApart || (name.name === CASES && usesMatchType(source, graph))),
    );
    if (names.length === 0) return [];
    const line = usesOn(source, className).find(([name]) => name === CASES)?.[2] ?? lineOfClass(source, className);
    return {
      source: source.path,
      reason: { kind: 'matches-changed-cases', ...causeOf(change), names: namesOf(names), line },
    };
  });
}

/** A case of a Scala 3 enum is a value of the companion, whose type decides whether a match needs it. */
function casesOfAnotherType({ className, names }: Change, graph: Graph): NameChange[] {
  const cases = graph.lookUp(className)?.api.names.find(({ name }) => name === CASES);
  const isCase = ({ name, scope, before, after }: NameChange) =>
    scope === 'regular' && before && after?.static && cases && mentions(cases, name);
  return cases && names.some(isCase) ? [{ name: CASES, scope: 'pattern', before: cases, after: cases }] : [];
}

/**
 * The compiler reduces a match type once in a run, so only the first source that needs it is seen to ask for the
 * children.
 */
function usesMatchType({ uses }: Source, graph: Graph): boolean {
  return uses.some(({ owner, members }) =>
    graph
      .lookUp(owner)
      ?.api.names.some((name) => hasMark(name, 'match-type') && members.some(([used]) => used === name.name)),
  );
}
