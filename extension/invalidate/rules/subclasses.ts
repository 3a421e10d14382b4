import { CONSTRUCTOR, hasMark, HEADER, type NameChange } from '../../model/api';
import { closure, sortedSet } from '../../model/collections';
import type { Invalidation } from '../../model/reason';
import { indexIn, type Source } from '../../model/source';
import type { Change } from '../class-change';
import type { Graph } from '../graph';
import { causeOf, isMarked, isStatic, lineOfClass, visibleTo } from '../visibility';

/** A source whose classes or lambdas extend a changed class, at any distance, must fit what they now inherit. */
export function subclassesOfChangedClass(change: Change, graph: Graph): Invalidation[] {
  const members = change.names.filter(({ name, scope }) => name !== HEADER && scope !== 'pattern');
  if (change.kind !== 'changed' || members.length + (change.duties?.length ?? 0) === 0) return [];
  const subtypes = graph.subtypesOf(change.className).filter(({ isObject }) => !isObject);
  const tellDuties = subtypes.every(({ className }) => graph.lookUp(className)?.api.duties);
  const duties = sortedSet([
    ...(change.duties ?? []),
    ...members.filter((name) => isMarked(name, 'abstract')).map(({ name }) => name),
  ]);
  const passingOn = new Map(
    duties.map((name) => [name, tellDuties ? classesThatPassOn(name, change, graph) : undefined]),
  );
  const found = new Map<Source, Invalidation>();
  for (const { className } of subtypes) {
    for (const source of graph.referrersOf(className)) {
      if (found.has(source) || indexIn(source.inherits, className) < 0) continue;
      const concerns = (name: NameChange) =>
        source.language === 'java'
          ? visibleTo(source, change, name) && concernsJava(source, name, tellDuties)
          : concernsScala(name);
      const names = sortedSet([
        ...members.filter(concerns).map(({ name }) => name),
        ...duties.filter((name) => passingOn.get(name)?.has(className) ?? change.duties?.includes(name)),
      ]);
      if (names.length === 0) continue;
      const via = className === change.className ? undefined : className;
      const line = names.map((name) => lineOfOverride(source, name)).find(Boolean) ?? lineOfClass(source, className);
      found.set(source, { source: source.path, reason: { kind: 'inherits', ...causeOf(change), names, line, via } });
    }
  }
  return [...found.values()];
}

/**
 * The class, and the abstract subtypes through which a method's duty passes untouched. One that declares the method, or
 * is concrete, is compiled itself, and then tells whether it leaves anything new to its own subclasses.
 */
function classesThatPassOn(name: string, { className }: Change, graph: Graph): Set<string> {
  return closure([className], (parent) =>
    graph
      .childrenOf(parent)
      .filter(
        (api) =>
          api.names.some((each) => hasMark(each, 'abstract-class')) && !api.names.some((each) => each.name === name),
      )
      .map((api) => api.name),
  );
}

/**
 * A Java subclass's class file shows nothing of a method that it only inherits. One that changes concerns those who
 * declare it or get it from two parents, and beyond them only as a duty. Without those facts, any binding method counts.
 */
function concernsJava(subclass: Source, name: NameChange, tellDuties: boolean): boolean {
  if (lineOfOverride(subclass, name.name) !== undefined) return true;
  if (tellDuties && name.before && name.after) return false;
  return isMarked(name, 'binding') || indexIn(subclass.bound ?? [], name.name) >= 0;
}

/** A Scala subclass gets forwarders, bridges and fields for what it inherits. */
function concernsScala(name: NameChange): boolean {
  if (isMarked(name, 'binding')) return true;
  const wasPrivate = [name.before, name.after].every((side) => !side || side.marks?.includes('private'));
  const onlyInBytecode = name.scope === 'bytecode' && !(name.before && name.after);
  return !onlyInBytecode && name.name !== CONSTRUCTOR && !isStatic(name) && !wasPrivate;
}

function lineOfOverride({ overridable }: Source, name: string): number | undefined {
  return overridable.find(([declared]) => declared === name)?.[1];
}
