import { CONSTRUCTOR, hasMark, type NameChange } from '../../model/api';
import { simpleNameOf } from '../../model/class-names';
import type { Invalidation } from '../../model/reason';
import { supposedChange, type Change } from '../class-change';
import type { Graph } from '../graph';
import { mentions } from '../mentions';
import { causeOf, isMarked, isStatic, usersOf } from '../visibility';

/**
 * An overload that scalac dropped may fit now, if the type of its parameter has come to take a lambda: that is, to have
 * one abstract method and need no arguments. So may one whose parameter can now be called through `apply`.
 */
export function callersOfRivalOverloads(change: Change, graph: Graph): Invalidation[] {
  // Scala 3's bridge doesn't say which methods are abstract.
  const scope = change.shape.language === 'java' ? 'regular' : 'bytecode';
  const names = graph.lookUp(change.className)?.api.names ?? [];
  const abstract = names.filter((name) => hasMark(name, 'abstract')).length;
  const decides = (name: NameChange) =>
    name.name === CONSTRUCTOR ? abstract === 1 : (abstract <= 1 && isMarked(name, 'abstract')) || name.name === 'apply';
  if (
    change.kind !== 'changed' ||
    !change.names.some((name) => name.scope === scope && !isStatic(name) && decides(name))
  )
    return [];
  const simpleName = simpleNameOf(change.className);
  // Externals have no edges, so any of them may mention another.
  const externals =
    graph.definersOf(change.className).size > 0 ? [] : [...graph.externals.values()].map(({ api }) => api);
  return [...graph.ownClassesThatMayMention(change.className), ...externals].flatMap((api) => {
    const overloaded = api.names.filter(
      (name) => name.scope === 'regular' && name.signatures.length > 1 && mentions(name, simpleName),
    );
    const supposed = supposedChange(api, overloaded, change.origin);
    return usersOf(supposed, supposed.names, graph)
      .filter(({ source }) => source.language === 'scala')
      .map(({ source, names: [name = ''], line }) => ({
        source: source.path,
        reason: { kind: 'uses-changed-type', ...causeOf(change), via: api.name, name, line } as const,
      }));
  });
}
