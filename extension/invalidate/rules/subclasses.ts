import { CONSTRUCTOR, HEADER, type NameChange } from '../../model/api';
import type { Invalidation } from '../../model/reason';
import { indexIn, type Source } from '../../model/source';
import type { Change } from '../class-change';
import type { Graph } from '../graph';
import { causeOf, isMarked, isStatic, lineOfClass, namesOf, visibleTo } from '../visibility';

/** A source whose classes or lambdas extend a changed class, at any distance, must fit what they now inherit. */
export function subclassesOfChangedClass(change: Change, graph: Graph): Invalidation[] {
  const members = change.names.filter(({ name, scope }) => name !== HEADER && scope !== 'pattern');
  if (change.kind !== 'changed' || members.length === 0) return [];
  const found = new Map<Source, Invalidation>();
  for (const { className } of graph.subtypesOf(change.className).filter(({ isObject }) => !isObject)) {
    for (const source of graph.referrersOf(className)) {
      if (found.has(source) || indexIn(source.inherits, className) < 0) continue;
      const names = namesOf(members.filter((name) => concerns(source, change, name)));
      if (names.length === 0) continue;
      const via = className === change.className ? undefined : className;
      const line = names.map((name) => lineOfOverride(source, name)).find(Boolean) ?? lineOfClass(source, className);
      found.set(source, { source: source.path, reason: { kind: 'inherits', ...causeOf(change), names, line, via } });
    }
  }
  return [...found.values()];
}

/**
 * A Scala subclass gets forwarders, bridges and fields for what it inherits. A Java subclass's class file shows nothing
 * of an inherited method, unless that is `binding` or has the name of one that the subclass declares or must implement.
 */
function concerns(subclass: Source, change: Change, name: NameChange): boolean {
  if (subclass.language === 'java') {
    return (
      visibleTo(subclass, change, name) &&
      (isMarked(name, 'binding') || lineOfOverride(subclass, name.name) !== undefined)
    );
  }
  if (isMarked(name, 'binding')) return true;
  const wasPrivate = [name.before, name.after].every((side) => !side || side.marks?.includes('private'));
  const onlyInBytecode = name.scope === 'bytecode' && !(name.before && name.after);
  return !onlyInBytecode && name.name !== CONSTRUCTOR && !isStatic(name) && !wasPrivate;
}

function lineOfOverride({ overridable }: Source, name: string): number | undefined {
  return overridable.find(([declared]) => declared === name)?.[1];
}
