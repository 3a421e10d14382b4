import { hasMark, HEADER, type ClassApi, type NameHash } from '../model/api';
import { ownerOf, simpleNameOf } from '../model/class-names';
import { closure } from '../model/collections';
import type { ChangeReason } from '../model/reason';
import { uses, type Source } from '../model/source';
import type { Graph, Side } from './graph';
import { mentions, namesInSignature } from './mentions';
import { importsAllOf } from './visibility';

export type Through = Extract<ChangeReason, { kind: 'sees-changed-implicit' }>['through'];

/** The sources that could find the implicits of a class or an object, each with its way there. */
export function findersOf({ className, isObject }: Side, implicits: NameHash[], graph: Graph): [Source, Through][] {
  const api = graph.lookUp(className)?.api;
  const simpleName = simpleNameOf(className);
  const referrers = [...graph.referrersOf(className)];
  const as = (through: Through, sources: Iterable<Source>) =>
    [...sources].map((source): [Source, Through] => [source, through]);
  const holdsObject = isObject || api?.opaque === true;
  const isPrefix = definesTypes(className, graph) || (isObject && implicits.some((name) => mentions(name, simpleName)));
  const inScope = [
    ...(holdsObject && hasClassSide(api) ? typesWithPart(className, graph) : []),
    ...nestedIn(className, graph).flatMap((nested) => graph.familyOf(nested).map((member) => member.className)),
    ...(isPrefix ? [className] : []),
    ...(isObject && accompaniesTypeMember(className, graph)
      ? graph.familyOf(ownerOf(className)).map((owner) => owner.className)
      : []),
  ];
  return [
    ...as(
      'implicit-scope',
      inScope.flatMap((type) => [...graph.referrersOf(type), ...graph.definersOf(type)]),
    ),
    ...as('package', holdsObject && simpleName === 'package' ? inPackage(className, api, graph) : []),
    ...as('self-type', isObject ? [] : referrers.filter((source) => hasSelfType(source, simpleName))),
    ...as(
      'import',
      referrers.filter((source) => importsAllOf(source, className) || importsFromAValue(source)),
    ),
  ];
}

/** The same for one implicit of a class, with the sources that hold or inherit it. */
export function sourcesThatCanFind(api: ClassApi, implicit: NameHash, graph: Graph): Source[] {
  const sources = sidesWith(api, implicit, graph).flatMap((side) => [
    ...findersOf(side, [implicit], graph).map(([source]) => source),
    ...graph.definersOf(side.className),
    ...[...graph.referrersOf(side.className)].filter(
      (source) => uses(source, implicit.name) || source.inherits.includes(side.className),
    ),
  ]);
  return [...new Set(sources)];
}

export function sidesWith(api: ClassApi, member: NameHash, graph: Graph): Side[] {
  return member.static ? [{ className: api.name, isObject: true }] : graph.familyOf(api.name);
}

/** The class, its heirs, and classes that pass it to a parent as a type argument. */
function typesWithPart(className: string, graph: Graph): string[] {
  const users = [...graph.referrersOf(className)]
    .flatMap((source) => source.classes)
    .filter((api) =>
      api.names.some((name) => name.name === HEADER && name.scope === 'regular' && passes(name, className)),
    );
  return [...graph.familyOf(className).map((member) => member.className), ...users.map(({ name }) => name)];
}

function passes(header: NameHash, className: string): boolean {
  const parents = header.signatures.flatMap((text) => text.split(' extends ')[1]?.split(' with ') ?? []);
  return parents.some((parent) => namesInSignature(parent).indexOf(className) > 0);
}

function nestedIn(className: string, graph: Graph): string[] {
  const names = graph.lookUp(className)?.api.names ?? [];
  return names.map(({ name }) => `${className}.${name}`).filter((nested) => graph.lookUp(nested));
}

/** Scala 2 also looks in the package objects that enclose a type. */
function inPackage(className: string, api: ClassApi | undefined, graph: Graph): Source[] {
  // Of a holder that is gone, the name alone doesn't say whether it was `p.package` or `p.File.package`.
  const packages = api ? [api.packageName] : [ownerOf(className), ownerOf(ownerOf(className))];
  const enclosed = `${ownerOf(className)}.`;
  return [...graph.sources.values()].filter(
    (source) =>
      packages.some((name) => source.sight.packages.includes(name) || importsAllOf(source, name)) ||
      (packages.includes(ownerOf(className)) && source.refers.some((name) => name.startsWith(enclosed))),
  );
}

/** An opaque or abstract type has a companion too. Those who use the type refer to the class that it is a member of. */
function accompaniesTypeMember(className: string, graph: Graph): boolean {
  const siblings = graph.lookUp(ownerOf(className))?.api.names ?? [];
  return siblings.some((sibling) => sibling.name === simpleNameOf(className) && hasMark(sibling, 'type'));
}

function definesTypes(className: string, graph: Graph): boolean {
  const parentsOf = (name: string) => {
    const api = graph.lookUp(name)?.api;
    return [...(api?.parents ?? []), ...(name === className ? (api?.objectParents ?? []) : [])];
  };
  return [...closure([className], parentsOf)].some((name) =>
    graph.lookUp(name)?.api.names.some((member) => hasMark(member, 'type') && !isTypeParameter(member)),
  );
}

/** Scala 3 lists a class's type parameters among its members, under names such as `p$C$$A`. */
function isTypeParameter({ name }: NameHash): boolean {
  return name.includes('$$');
}

function hasClassSide(api: ClassApi | undefined): boolean {
  return api?.names.some((name) => name.name === HEADER && name.scope === 'regular' && !name.static) ?? true;
}

function hasSelfType(source: Source, simpleName: string): boolean {
  const headers = source.classes.flatMap((api) => api.names.filter(({ name }) => name === HEADER));
  return headers.some(({ signatures }) => signatures.some((text) => text.split(' { self: ')[1]?.includes(simpleName)));
}

/** A wildcard that names none of the source's classes or packages imports from a value, whose type could be any. */
function importsFromAValue(source: Source): boolean {
  const known = [...source.refers, ...source.classes.map(({ name }) => name)];
  return source.sight.wildcards.some((wildcard) => {
    const part = `.${simpleNameOf(wildcard)}.`;
    return !/^(scala|java)\b/.test(wildcard) && !known.some((name) => `.${name}.`.includes(part));
  });
}
