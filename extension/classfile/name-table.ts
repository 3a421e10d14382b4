import { keyOf, type NameHash, type NameMark, type NameScope } from '../model/api';
import { groupBy } from '../model/collections';
import { shortDigest } from './digest';

export interface Definition {
  name: string;
  scope: NameScope;
  isStatic: boolean;
  signature: string;
  /** What to hash, where that is more or less than the signature. */
  canonical?: string;
  /** The same without what only concerns subclasses, where that is less. */
  forCallers?: string;
  /** And without the annotations that javac doesn't act on. */
  forJavaCallers?: string;
  /** To Java, if it is no method. */
  kind?: 'field' | 'type';
  /** Of a method without varargs. */
  arity?: number;
  marks?: NameMark[];
  access?: string;
}

/** Gives one hash to all definitions of a name that share a scope and a side, whatever their order. */
export function hashNames(definitions: Definition[]): NameHash[] {
  const groups = groupBy(definitions, ({ name, scope, isStatic }) => keyOf(name, scope, isStatic));
  return [...groups.values()].map((group) => hashGroup(group as [Definition, ...Definition[]]));
}

function hashGroup(group: [Definition, ...Definition[]]): NameHash {
  const [{ name, scope, isStatic }] = group;
  const isPrivate = group.every(({ marks }) => marks?.includes('private'));
  const marks = [...new Set(group.flatMap((each) => each.marks ?? []))].filter(
    (mark) => isPrivate || mark !== 'private',
  );
  const views = viewsOf(group);
  const arity = arityOf(group);
  const access = group.find((each) => each.access)?.access;
  return {
    name,
    scope,
    ...(isStatic && { static: true }),
    hash: hashOf(group.map(exactOf)),
    signatures: group
      .map(({ signature }) => signature)
      .filter((signature) => signature !== '')
      .sort(),
    ...(marks.length > 0 && { marks }),
    ...(views && { views }),
    ...(arity !== undefined && { arity }),
    ...(access && { access }),
  };
}

function arityOf(group: Definition[]): NameHash['arity'] {
  const methods = group.filter(({ kind }) => !kind);
  if (methods.some(({ arity }) => arity === undefined)) return undefined;
  if (methods.length < 2) return methods[0]?.arity;
  return Object.fromEntries(
    [...groupBy(methods, ({ arity }) => String(arity))].map(([arity, same]) => [arity, hashOf(same.map(forJava))]),
  );
}

function forCallers(definition: Definition): string {
  return definition.forCallers ?? exactOf(definition);
}

function forJava(definition: Definition): string {
  return definition.forJavaCallers ?? forCallers(definition);
}

function viewsOf(group: Definition[]): NameHash['views'] {
  if (group.every((each) => !each.kind && forJava(each) === exactOf(each))) return undefined;
  const viewOf = (...kinds: Definition['kind'][]) => {
    const seen = group.filter(({ kind }) => kinds.includes(kind));
    return seen.length > 0 ? hashOf(seen.map(forJava)) : undefined;
  };
  // A field hides a class of its name.
  const [method, field, type] = [viewOf(undefined), viewOf('field'), viewOf('field', 'type')];
  return {
    ...(method && { method }),
    ...(field && { field }),
    ...(type && { type }),
    any: hashOf(group.map(forCallers)),
  };
}

function exactOf({ signature, canonical }: Definition): string {
  return canonical ?? signature;
}

function hashOf(texts: string[]): string {
  return shortDigest(texts.sort().join('\n'));
}
