import { HEADER, type NameChange } from '../../model/api';
import { ownerOf, qualify } from '../../model/class-names';
import { closure, groupBy } from '../../model/collections';
import type { ChangeReason, Invalidation } from '../../model/reason';
import { holderKeyOf, IMPLICIT_ROUTES, indexIn, type Source } from '../../model/source';
import type { Change } from '../class-change';
import { holdsPackageMembers, type Graph, type Side } from '../graph';
import { causeOf, holdersOf, isStatic, namesOf, seesPackage } from '../visibility';

type Through = Extract<ChangeReason, { kind: 'sees-changed-implicit' }>['through'];

/**
 * An implicit that appears or changes concerns the sources that could find it: by an import, a self type, their package
 * or the implicit scope of a type that they searched for. Subclasses, and those who used it, fall to other rules.
 */
export function findersOfChangedImplicits(change: Change, graph: Graph): Invalidation[] {
  const implicits = change.names.filter(
    (name) => name.scope === 'implicit' || couldBringImplicits(change, name) || uncovers(change, name, graph),
  );
  return [...groupBy(implicits, isStatic).values()].flatMap((names) => {
    const holders = names[0] ? holdersOf(change, names[0], graph) : [];
    // Of a library's class, nothing says on which side its implicits are.
    const sides = change.shape.binaryOnly ? [...holders, { className: change.className, isObject: true }] : holders;
    return [...new Map(sides.flatMap((side) => findersOf(side, graph)))].map(([source, through]) => ({
      source: source.path,
      reason: { kind: 'sees-changed-implicit', ...causeOf(change), names: namesOf(names), through },
    }));
  });
}

function findersOf({ className, isObject }: Side, graph: Graph): [Source, Through][] {
  if (isObject && holdsPackageMembers(className)) return findersInPackage(className, graph);
  const key = holderKeyOf(className, isObject);
  return [...graph.dependentsOf(className)].flatMap((source) =>
    IMPLICIT_ROUTES.filter((route) => indexIn(source.scope.implicits?.[route] ?? [], key) >= 0).map(
      (route): [Source, Through] => [source, route],
    ),
  );
}

function findersInPackage(holder: string, graph: Graph): [Source, Through][] {
  const api = graph.lookUp(holder)?.api;
  // Of a holder that is gone, the name alone doesn't say whether it was `p.package` or `p.File.package`.
  const packages = api ? [api.packageName] : [ownerOf(holder), ownerOf(ownerOf(holder))];
  const keys = [holder, ...packages.map((name) => qualify(name, 'package'))].map((name) => holderKeyOf(name, true));
  return [...graph.sources.values()].flatMap((source): [Source, Through][] => {
    if (source.language !== 'scala') return [];
    if (packages.some((name) => seesPackage(source, name))) return [[source, 'package']];
    const route = IMPLICIT_ROUTES.find((each) =>
      keys.some((key) => indexIn(source.scope.implicits?.[each] ?? [], key) >= 0),
    );
    return route ? [[source, route]] : [];
  });
}

/** An object inherits implicits from its parents. */
function couldBringImplicits({ shape }: Change, name: NameChange): boolean {
  if (name.name !== HEADER || name.scope !== 'regular' || shape.language !== 'scala') return false;
  return shape.binaryOnly === true || (isStatic(name) && name.before !== name.after && shape.inheritsMembers === true);
}

/** After `import A._, B._`, Scala 2 can't find `B`'s `implicit val x` while `A` has a plain `x`. */
function uncovers({ kind, className }: Change, { name, scope, after }: NameChange, graph: Graph): boolean {
  if (kind !== 'changed' || scope !== 'regular' || after) return false;
  const neighbours = [...graph.referrersOf(className)].flatMap((source) =>
    source.language === 'scala' ? source.refers : [],
  );
  return [...closure(neighbours, (each) => graph.parentsOf(each))].some((each) =>
    graph.lookUp(each)?.api.names.some((member) => member.scope === 'implicit' && member.name === name),
  );
}
