import { HEADER, hasMark, type ClassApi, type NameChange, type NameHash } from '../../model/api';
import { simpleNameOf } from '../../model/class-names';
import { getOrCreate } from '../../model/collections';
import type { Invalidation, Reason } from '../../model/reason';
import { lineOfName } from '../../model/source';
import { supposedChange, type Change } from '../class-change';
import type { Graph } from '../graph';
import { mentions, simpleNamesIn } from '../mentions';
import type { Changes } from '../stages';
import { affects, causeOf, isMarked, isStatic } from '../visibility';
import { referrersOfChangedHeader } from './headers';
import { findersOfChangedImplicits } from './implicits';
import { matchersOfChangedCases } from './patterns';
import { usersOfChangedNames } from './used-names';

/** A class, or a type member of one. */
interface ChangedType {
  className: string;
  simpleName: string;
  isObject?: boolean;
}

const RULES = [usersOfChangedNames, referrersOfChangedHeader, matchersOfChangedCases, findersOfChangedImplicits];

/**
 * A signature that mentions a changed type reads as before and means something else: an exception has become checked,
 * an alias points elsewhere, a parameter's class has a new parent. So it counts as changed itself, and if it defines a
 * type, so do those that mention that.
 */
export function usersOfChangedTypes({ classes }: Pick<Changes, 'classes'>, graph: Graph): Invalidation[] {
  const found: Invalidation[] = [];
  // A new version of a library changes thousands of classes, which mention each other. Each name is followed once.
  const seen = new Set<NameHash>(
    classes.flatMap(({ names }) =>
      names.flatMap((name) => (name.name === HEADER && !isOnlyDeprecation(name) ? (name.after ?? []) : [])),
    ),
  );
  const queue = classes.flatMap((change) => changedTypesOf(change).map((type) => ({ type, change })));
  let externals: Map<string, ClassApi[]> | undefined;
  for (const { type, change } of queue) {
    const isExternal = graph.definersOf(type.className).size === 0;
    const beyond = isExternal ? ((externals ??= externalsByMention(graph)).get(type.simpleName) ?? []) : [];
    for (const api of [...graph.ownClassesThatMayMention(type.className), ...beyond]) {
      const names = api.names.filter(
        (name) => !seen.has(name) && concerns(type, name) && mentions(name, type.simpleName),
      );
      for (const name of names) {
        seen.add(name);
        if (name.name === HEADER && !name.static)
          queue.push({ type: { className: api.name, simpleName: simpleNameOf(api.name) }, change });
        if (hasMark(name, 'type')) queue.push({ type: { className: api.name, simpleName: name.name }, change });
      }
      if (names.length > 0) for (const each of usersOf(api, names, change, graph)) found.push(each);
    }
  }
  return found;
}

function externalsByMention({ externals }: Graph): Map<string, ClassApi[]> {
  const index = new Map<string, ClassApi[]>();
  for (const { api } of externals.values()) {
    for (const simpleName of new Set(api.names.flatMap((name) => [...simpleNamesIn(name)])))
      getOrCreate(index, simpleName, () => []).push(api);
  }
  return index;
}

function changedTypesOf({ className, kind, names }: Change): ChangedType[] {
  if (kind === 'added') return [];
  return names
    .filter((name) => name.before && name.scope !== 'bytecode')
    .filter((name) => (name.name === HEADER ? !isOnlyDeprecation(name) : isMarked(name, 'type')))
    .map((name) =>
      name.name === HEADER
        ? { className, simpleName: simpleNameOf(className), isObject: isStatic(name) }
        : { className, simpleName: name.name },
    );
}

/** An object is a type only as a case of a sealed type, as an implicit, or where a signature says `.type`. */
function concerns({ simpleName, isObject }: ChangedType, { name, scope, signatures }: NameHash): boolean {
  if (scope === 'macro' || !isObject) return scope !== 'macro';
  if (scope === 'pattern' || (scope === 'implicit' && name === simpleName)) return true;
  return scope !== 'bytecode' && name !== HEADER && signatures.some((text) => text.includes(`${simpleName}.type`));
}

/** `@Deprecated` on a class warns those who name it. A signature that mentions the class means what it did. */
function isOnlyDeprecation(header: NameChange): boolean {
  return header.before !== header.after && !affects(header, 'any');
}

function usersOf(api: ClassApi, names: NameHash[], cause: Change, graph: Graph): Invalidation[] {
  const supposed = supposedChange(api, names, cause.origin);
  return RULES.flatMap((rule) => rule(supposed, graph)).map(({ source, reason }) => {
    const name = nameIn(reason);
    const user = graph.sources.get(source);
    const line = ('line' in reason ? reason.line : user && lineOfName(user, name)) ?? 0;
    return { source, reason: { kind: 'uses-changed-type', ...causeOf(cause), via: api.name, name, line } };
  });
}

function nameIn(reason: Reason): string {
  return ('names' in reason ? reason.names[0] : undefined) ?? HEADER;
}
