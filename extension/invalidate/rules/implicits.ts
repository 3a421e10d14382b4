import { HEADER, hasMark, type ClassApi, type NameChange, type NameHash } from '../../model/api';
import { ownerOf, simpleNameOf } from '../../model/class-names';
import { closure, groupBy } from '../../model/collections';
import type { ChangeReason, Invalidation } from '../../model/reason';
import type { Source } from '../../model/source';
import type { Change } from '../class-change';
import type { Graph, Side } from '../graph';
import { couldAskFor, requires } from '../implicit-signatures';
import { mentions, namesInSignature } from '../mentions';
import { causeOf, holdersOf, importsAllOf, isStatic, namesOf } from '../visibility';

type Through = Extract<ChangeReason, { kind: 'sees-changed-implicit' }>['through'];

/**
 * An implicit that appears or changes concerns the sources that could find it: by an import, a self type, their package
 * or the implicit scope of a type that they use. Heirs, and those who used it by name, fall to other rules.
 */
export function findersOfChangedImplicits(change: Change, graph: Graph): Invalidation[] {
  const implicits = change.names.filter((name) => name.scope === 'implicit' || couldBringImplicits(change, name));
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

function inheritsMembers({ before, after }: NameChange): boolean {
  return [before, after].some((header) => / (extends|with) (?!java\.|scala\.)/.test(header?.signatures[0] ?? ''));
}

function findersOf({ className, isObject }: Side, implicits: NameHash[], graph: Graph): [Source, Through][] {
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

/**
 * A search may have failed for want of the implicit, deep inside another that the source never came to use. So the
 * implicits that require the holder's type count as changed too, for the sources that could have asked for them.
 */
function findersByFailedSearch(holders: Side[], graph: Graph): Source[] {
  const found: Source[] = [];
  const tried = new Set<NameHash>();
  closure(
    holders.filter(({ isObject }) => isObject).map(({ className }) => className),
    (type) => {
      const sources = [...graph.definersOf(type), ...graph.referrersOf(type)];
      const externals = graph.definersOf(type).size > 0 ? [] : [...graph.externals.values()].map(({ api }) => api);
      return [...sources.flatMap((source) => source.classes), ...externals].flatMap((api) => {
        const needy = api.names.filter((name) => name.scope === 'implicit' && !tried.has(name) && requires(name, type));
        return needy.flatMap((name) => {
          tried.add(name);
          const sides = name.static ? [{ className: api.name, isObject: true }] : graph.familyOf(api.name);
          const finders = sides.flatMap((side) => [
            ...findersOf(side, [name], graph).map(([source]) => source),
            ...graph.definersOf(side.className),
          ]);
          found.push(...[...new Set(finders)].filter(couldAskFor(name, graph)));
          return sides.filter(({ isObject }) => isObject).map(({ className }) => className);
        });
      });
    },
  );
  return found;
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
