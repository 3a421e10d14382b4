import {
  CONSTRUCTOR,
  EXPORTS,
  hasMark,
  isNamedArgument,
  viewAtArity,
  viewOf,
  type NameChange,
  type NameMark,
  type UseKind,
} from '../model/api';
import { simpleNameOf } from '../model/class-names';
import { groupBy, getOrCreate, sortedSet } from '../model/collections';
import { indexIn, lineOfName, type Source } from '../model/source';
import { IN_SCOPE, usesOn, type Use } from '../model/uses';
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

/** Whether a use of that kind can see the change. A `supposedChange` has one object as `before` and `after`. */
export function affects({ before, after }: NameChange, kind: UseKind, arities?: number[]): boolean {
  if (before === after) return viewOf(before, kind) !== undefined;
  if (viewOf(before, kind) === viewOf(after, kind)) return false;
  return arities?.some((count) => viewAtArity(before, count) !== viewAtArity(after, count)) ?? true;
}

/** The classes and objects through which a name can be reached. Those of a Scala object are not inherited. */
export function holdersOf(change: Change, name: NameChange, graph: Graph): Side[] {
  const inObject = isStatic(name) && change.shape.language === 'scala' && name.scope !== 'bytecode';
  if (inObject || name.name === CONSTRUCTOR) return [{ className: change.className, isObject: inObject }];
  return graph.subtypesOf(change.className);
}

export interface User {
  source: Source;
  names: string[];
  /** Of the most telling use. */
  line: number;
  /** The subclass on which that use looked the name up, if it is neither the class nor one of the source's own. */
  via?: string;
}

/**
 * The sources that looked one of the names up on the class or a subclass, or as a bare name with one of those in scope.
 * That covers a member that has changed or gone, its overloads and overrides, and a member that has appeared.
 */
export function usersOf(change: Change, names: NameChange[], graph: Graph): User[] {
  const found = new Map<Source, User & { rank: number }>();
  const alike = groupBy(
    names,
    (name) => `${String(isStatic(name))} ${name.scope} ${String(name.name === CONSTRUCTOR)}`,
  );
  for (const group of alike.values()) {
    const [first] = group;
    if (!first) continue;
    const byName = new Map(group.map((name) => [name.name, name]));
    for (const { className } of holdersOf(change, first, graph)) {
      for (const source of graph.dependentsOf(className)) {
        if (!visibleTo(source, change, first)) continue;
        for (const [name, line, rank] of usesThrough(source, className, byName)) {
          const user = getOrCreate(found, source, () => ({ source, names: [], line: 0, rank: Infinity }));
          user.names.push(name);
          if (rank > user.rank || (rank === user.rank && line >= user.line)) continue;
          const isOwn = className === change.className || source.classes.some((api) => api.name === className);
          Object.assign(user, { line, rank, via: isOwn ? undefined : className });
        }
      }
    }
  }
  return [...found.values()].map(({ source, names: used, line, via }) => ({
    source,
    names: sortedSet(used),
    line,
    via,
  }));
}

/** Gives name, line and rank. A resolved use ranks 0, a bare name 1, and a use that no line spells 2. */
function usesThrough(source: Source, holder: string, names: Map<string, NameChange>): [string, number, number][] {
  const matching = (uses: Use[], rank: number) =>
    uses.flatMap(([name, kind, line, arities]): [string, number, number][] => {
      if (name === EXPORTS) {
        const exported = [...names.values()].filter((each) => !isMarked(each, 'private'));
        return exported.map((each) => [each.name, line, rank]);
      }
      const changed = names.get(name);
      return changed && kind !== 'package' && affects(changed, kind, arities)
        ? [[name, line, line === 0 ? 2 : rank]]
        : [];
    });
  const named = [...names.keys()].filter(isNamedArgument).flatMap((name): [string, number, number][] => {
    const line = lineOfName(source, name);
    return line === undefined ? [] : [[name, line, 1]];
  });
  const isInScope = indexIn(source.scope.classes, holder) >= 0;
  return [
    ...matching(usesOn(source, holder), 0),
    ...(isInScope ? matching(usesOn(source, IN_SCOPE), 1) : []),
    ...named,
  ];
}

export function lineOfClass(source: Source, className: string): number {
  return lineOfName(source, simpleNameOf(className)) ?? 0;
}

/** Whether a bare name of the source could be a member of the package. */
export function seesPackage({ language, scope: { packages, wildcards } }: Source, packageName: string): boolean {
  if (packages.includes(packageName) || wildcards.includes(packageName) || packageName === 'java.lang') return true;
  return language === 'java' ? wildcards.includes('*') : packageName === 'scala';
}

/**
 * The line on which the source looks for a member of a package: 0 if it doesn't spell it, and nothing if it doesn't
 * look.
 */
export function lineOfLookupIn(source: Source, packageName: string, name: string): number | undefined {
  const selected = usesOn(source, packageName).find(([used, kind]) => used === name && kind === 'package');
  const isBare = ([used, kind]: Use) => used === name && (kind === 'type' || kind === 'any');
  return (selected ?? (seesPackage(source, packageName) ? usesOn(source, IN_SCOPE).find(isBare) : undefined))?.[2];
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
