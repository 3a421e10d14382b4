import { CONSTRUCTOR, hasMark, type NameChange, type NameMark } from '../model/api';
import { qualify, simpleNameOf } from '../model/class-names';
import { groupBy, obtain, sortedSet } from '../model/collections';
import { lineOfUse, uses, type Source } from '../model/source';
import type { Change } from './class-change';
import type { Graph, Side } from './graph';

/** Java sees a Scala class as its class file, and Scala sees it as it was written. */
export function visibleTo(source: Source, change: Change, name: NameChange): boolean {
  if (change.shape.language === 'java') return true;
  return (name.scope === 'bytecode') === (source.language === 'java');
}

export function isStatic({ before, after }: NameChange): boolean {
  return (after ?? before)?.static === true;
}

export function isMarked({ before, after }: NameChange, mark: NameMark): boolean {
  return hasMark(before, mark) || hasMark(after, mark);
}

/** The classes and objects through which a name can be reached. Those of a Scala object are not inherited. */
export function holdersOf(change: Change, name: NameChange, graph: Graph): Side[] {
  const inObject = isStatic(name) && change.shape.language === 'scala' && name.scope !== 'bytecode';
  if (inObject || name.name === CONSTRUCTOR) return [{ className: change.className, isObject: inObject }];
  return graph.familyOf(change.className);
}

export interface Exposure {
  source: Source;
  names: NameChange[];
  /** The heir that the source refers to, if it doesn't refer to the class itself. */
  via?: string;
}

/** Each source that refers to a holder of some of the names, with those names. */
export function exposures(change: Change, names: NameChange[], graph: Graph): Exposure[] {
  const found = new Map<Source, Exposure>();
  const kinds = groupBy(
    names,
    (name) => `${String(isStatic(name))} ${name.scope} ${String(name.name === CONSTRUCTOR)}`,
  );
  for (const alike of kinds.values()) {
    const reached = new Set<Source>();
    for (const { className } of alike[0] ? holdersOf(change, alike[0], graph) : []) {
      for (const source of graph.referrersOf(className)) {
        if (reached.has(source)) continue;
        reached.add(source);
        const via = className === change.className ? {} : { via: className };
        obtain(found, source, () => ({ source, names: [], ...via })).names.push(...alike);
      }
    }
  }
  return [...found.values()];
}

/** Every class has a constructor and calls one, so the use of a constructor names its class. */
export function spellingOf(change: Change, name: NameChange): string {
  return name.name === CONSTRUCTOR ? qualify(change.className, CONSTRUCTOR) : name.name;
}

export function lineOfClass(source: Source, className: string): number {
  return lineOfUse(source, simpleNameOf(className)) ?? 0;
}

/** Whether the source could find a member of the package by its simple name. */
export function seesPackage(source: Source, packageName: string): boolean {
  const { packages, wildcards } = source.sight;
  if (packages.includes(packageName) || packageName === 'java.lang') return true;
  if (source.language === 'java') return wildcards.includes(packageName) || wildcards.includes('*');
  // Scala's imports may be relative or renamed, but one way or another the source spells the package's last part.
  return packageName === 'scala' || (packageName !== '' && uses(source, simpleNameOf(packageName)));
}

export function importsAllOf(source: Source, qualified: string): boolean {
  return source.sight.wildcards.some((wildcard) => simpleNameOf(wildcard) === simpleNameOf(qualified));
}

export function namesOf(names: NameChange[]): string[] {
  return sortedSet(names.map(({ name }) => name));
}

export function causeOf({
  className,
  origin,
}: Pick<Change, 'className' | 'origin'>): Pick<Change, 'className' | 'origin'> {
  return { className, origin };
}
