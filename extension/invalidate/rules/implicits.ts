import { HEADER, type NameChange, type NameHash } from '../../model/api';
import { closure, groupBy } from '../../model/collections';
import type { Invalidation } from '../../model/reason';
import type { Source } from '../../model/source';
import type { Change } from '../class-change';
import type { Graph, Side } from '../graph';
import { findersOf, sidesWith, sourcesThatCanFind } from '../implicit-scope';
import { couldAskFor, requires } from '../implicit-signatures';
import { causeOf, holdersOf, isStatic, namesOf } from '../visibility';

/**
 * An implicit that appears or changes concerns the sources that could find it: by an import, a self type, their package
 * or the implicit scope of a type that they use. Heirs, and those who used it by name, fall to other rules.
 */
export function findersOfChangedImplicits(change: Change, graph: Graph): Invalidation[] {
  const implicits = change.names.filter(
    (name) => name.scope === 'implicit' || couldBringImplicits(change, name) || uncovers(change, name, graph),
  );
  return [...groupBy(implicits, isStatic).values()].flatMap((names) => {
    const holders = names[0] ? holdersOf(change, names[0], graph) : [];
    const definitions = names.flatMap(({ before, after }) => [before ?? [], after ?? []].flat());
    const finders = new Map(holders.flatMap((holder) => findersOf(holder, definitions, graph)));
    for (const source of findersByFailedSearch(holders, graph))
      if (!finders.has(source)) finders.set(source, 'implicit-scope');
    return [...finders]
      .filter(([source]) => source.language === 'scala')
      .map(([source, through]) => ({
        source: source.path,
        reason: { kind: 'sees-changed-implicit', ...causeOf(change), names: namesOf(names), through },
      }));
  });
}

/** An object inherits implicits from new parents. Of a library's class, nothing says whether it holds any. */
function couldBringImplicits({ shape }: Change, name: NameChange): boolean {
  if (name.name !== HEADER || name.scope !== 'regular' || shape.language !== 'scala') return false;
  return shape.opaque === true || (isStatic(name) && name.before?.hash !== name.after?.hash && inheritsMembers(name));
}

/** In Scala 2, a plain member hides an implicit of its name. */
function uncovers({ kind, className }: Change, { name, scope, after }: NameChange, graph: Graph): boolean {
  if (kind !== 'changed' || scope !== 'regular' || after) return false;
  const neighbours = [...graph.referrersOf(className)].flatMap((source) =>
    source.language === 'scala' ? source.refers : [],
  );
  return [...closure(neighbours, (each) => graph.parentsOf(each))].some((each) =>
    graph.lookUp(each)?.api.names.some((member) => member.scope === 'implicit' && member.name === name),
  );
}

function inheritsMembers({ before, after }: NameChange): boolean {
  return [before, after].some((header) => / (extends|with) (?!java\.|scala\.)/.test(header?.signatures[0] ?? ''));
}

/**
 * A search may have failed for want of the implicit, deep inside another that the source never came to use. So the
 * implicits that require the holder's type count as changed too, for the sources that could have asked for them.
 */
function findersByFailedSearch(holders: Side[], graph: Graph): Source[] {
  const found: Source[] = [];
  const tried = new Set<NameHash>();
  closure(
    holders
      .flatMap(({ className, isObject }) => (isObject ? graph.familyOf(className) : []))
      .map(({ className }) => className),
    (type) => {
      const sources = [...graph.definersOf(type), ...graph.referrersOf(type)];
      const externals = graph.definersOf(type).size > 0 ? [] : [...graph.externals.values()].map(({ api }) => api);
      return [...sources.flatMap((source) => source.classes), ...externals].flatMap((api) => {
        const needy = api.names.filter((name) => name.scope === 'implicit' && !tried.has(name) && requires(name, type));
        return needy.flatMap((name) => {
          tried.add(name);
          found.push(...sourcesThatCanFind(api, name, graph).filter(couldAskFor(name, graph)));
          return sidesWith(api, name, graph)
            .filter(({ isObject }) => isObject)
            .map(({ className }) => className);
        });
      });
    },
  );
  return found;
}
