import { CASES, hasMark, HEADER, type ClassApi, type NameHash } from '../model/api';
import { simpleNameOf } from '../model/class-names';
import { closure, obtain, sortedSet } from '../model/collections';
import { lineOfUse, uses, type Expansion, type Source } from '../model/source';
import { entriesOf, methodsNamed, type Expanded } from './entry-points';
import { namesInSignature } from './mentions';
import { looksAround, runsByName } from './quotations';
import type { Reach } from './reach';
import type { World } from './world';

/** Inline code that uses one of these looks at the types of its call site. */
const INSPECTING = /^(summon(Inline|From|All)|erasedValue|constValue\w*|Mirror|typeCheck\w*)$/;
const PLAIN_TYPE = /^(scala\.(Predef\.String|Int|Long|Double|Float|Boolean|Char|Unit)|java\.lang\.String|\w+)$/;
const MACRO_ANNOTATION = 'scala.annotation.MacroAnnotation';
/** Lombok looks beyond the source at hand only for these. */
const LOMBOK_LOOKS_AROUND = ['Delegate', 'ExtensionMethod'];

/**
 * Completes a source's facts with what the bridges don't report: the uses in the inline bodies that it expanded, and
 * where the code that ran for it starts.
 */
export function withExpansion(source: Source, reach: Reach, optimised: boolean): Source {
  const { world } = reach;
  if (source.language === 'java') return source.processing ? { ...source, expansion: ofProcessors(source) } : source;
  const expanded = expandedBy(source, world);
  const macros = expanded.filter(({ member }) => hasMark(member, 'macro'));
  const annotations = source.refers
    .flatMap((name) => world.classNamed(name) ?? [])
    .filter((api) => isMacroAnnotation(api, source, world));
  const codeOf = (each: Expanded) => (macros.includes(each) ? reach.codeBehind(each) : []);
  const inspecting = expanded.filter((each) => inspectsTypes(each) || codeOf(each).some(looksAround));
  const evaluated = macros.some((macro) => codeOf(macro).some(runsByName)) ? source.refers : [];
  const wider = withBodies(source, expanded);
  const expansion: Expansion = {
    macros: sortedSet([
      ...[...macros, ...inspecting].map(({ owner, member }) => `${owner.name}.${member.name}`),
      ...annotations.map(({ name }) => name),
    ]),
    runs: sortedSet([
      ...macros.flatMap((macro) => entriesOf(macro, world)),
      ...evaluated.flatMap((name) => world.binariesOf(name)).map((binary) => `${binary}#*`),
      ...annotations.flatMap((api) => [
        ...world.binariesOf(api.name).map((binary) => `${binary}#*`),
        ...api.names
          .filter((member) => hasMark(member, 'macro'))
          .flatMap((member) => entriesOf({ owner: api, member }, world)),
      ]),
    ]),
    inspects: sortedSet([
      ...(inspecting.length + annotations.length > 0 ? typesGivenBy(source, expanded) : []),
      ...macros.flatMap(({ owner }) => typesNamedBy(owner, world)),
    ]).filter((name) => world.projectClassNamed(name)),
    copies: optimised ? calledBy(source, world) : [],
  };
  return expansion.macros.length > 0 || optimised ? { ...wider, expansion } : wider;
}

function ofProcessors(source: Source): Expansion {
  const processors = source.processing?.seenBy ?? [];
  const local =
    processors.every((name) => name.startsWith('lombok.')) && !LOMBOK_LOOKS_AROUND.some((name) => uses(source, name));
  const own = [
    ...source.classes.map(({ name }) => name),
    ...source.sight.packages.map((name) => `${name}.package-info`),
  ];
  const looksAtBodies = LOMBOK_LOOKS_AROUND.some((name) => uses(source, name));
  return {
    macros: processors,
    runs: processors.map((name) => `${name.replaceAll('.', '/')}#*`),
    inspects: local ? [] : sortedSet([...own, ...(looksAtBodies ? source.refers : [])]),
    copies: [],
  };
}

/** The inline members and macros that it uses, and those that their bodies use. */
function expandedBy(source: Source, world: World): Expanded[] {
  const found = new Map<NameHash, Expanded>();
  const search = (classNames: string[], isUsed: (name: string) => boolean) => {
    for (const owner of withAncestors(classNames, world)) {
      for (const member of expandingMembersOf(owner)) {
        if (isUsed(member.name) && !found.has(member)) found.set(member, { owner, member });
      }
    }
  };
  search([...source.refers, ...source.classes.map(({ name }) => name)], (name) => uses(source, name));
  for (const { owner, member } of found.values()) {
    // A body calls `apply` and finds givens without spelling them.
    const unspelled = (name: string) => name === 'apply' || name.startsWith('given_');
    search(owner.bodyRefers ?? [], (name) => unspelled(name) || (member.bodyNames?.includes(name) ?? false));
  }
  // Its own inline members are expanded by their callers, and Scala's own macros change only with Scala.
  return [...found.values()].filter(({ owner }) => !source.classes.includes(owner) && !owner.name.startsWith('scala.'));
}

const expandingMembers = new WeakMap<ClassApi, NameHash[]>();

function expandingMembersOf(api: ClassApi): NameHash[] {
  return obtain(expandingMembers, api, () =>
    api.names.filter((name) => hasMark(name, 'inline') || hasMark(name, 'macro')),
  );
}

function withAncestors(classNames: string[], world: World): ClassApi[] {
  const parentsOf = (name: string) => {
    const api = name.startsWith('scala.') ? undefined : world.classNamed(name);
    return api ? [...api.parents, ...api.objectParents] : [];
  };
  return [...closure(classNames, parentsOf)]
    .filter((name) => !name.startsWith('scala.'))
    .flatMap((name) => world.classNamed(name) ?? []);
}

function withBodies(source: Source, expanded: Expanded[]): Source {
  const inlined = expanded.filter(({ member }) => member.bodyNames && !hasMark(member, 'macro'));
  if (inlined.length === 0) return source;
  const own = new Set(source.classes.map(({ name }) => name));
  const names = sortedSet([...source.names, CASES, ...inlined.flatMap(({ member }) => member.bodyNames ?? [])]);
  return {
    ...source,
    refers: sortedSet([...source.refers, ...inlined.flatMap(({ owner }) => owner.bodyRefers ?? [])]).filter(
      (name) => !own.has(name),
    ),
    names,
    lines: names.map((name) => lineOfUse(source, name) ?? 0),
    matches: true,
  };
}

/** A macro of an object that takes and gives only plain values is handed no type to look into, though it may look for one. */
function inspectsTypes({ owner, member }: Expanded): boolean {
  if (owner.opaque) return true;
  if (!hasMark(member, 'macro')) return member.bodyNames?.some((name) => INSPECTING.test(name)) ?? false;
  const declared = member.signatures.map((signature) => signature.slice(signature.lastIndexOf('def ')));
  const takesTypes = declared.some(
    (text) => text.includes('[') || !namesInSignature(text).every((name) => PLAIN_TYPE.test(name)),
  );
  return !member.static || takesTypes;
}

function typesGivenBy(source: Source, expanded: Expanded[]): string[] {
  const objects = new Set(expanded.filter(({ owner }) => isOnlyAnObject(owner)).map(({ owner }) => owner.name));
  return [...source.refers.filter((name) => !objects.has(name)), ...source.classes.map(({ name }) => name)];
}

function isOnlyAnObject(api: ClassApi): boolean {
  return api.names.every(({ name, scope, static: isStatic }) => name !== HEADER || scope !== 'regular' || isStatic);
}

/** What a macro's source names without calling: in quotes, or to reflect on. */
function typesNamedBy(owner: ClassApi, world: World): string[] {
  const linked = world.linkedBy(owner.name);
  return (owner.bodyRefers ?? []).filter((name) => !linked.has(name));
}

/**
 * The optimiser leaves no trace of a call that it has replaced. So every method that the source names may be one, and
 * so may the initialiser and the methods of its traits, which its constructors and forwarders call.
 */
function calledBy(source: Source, world: World): string[] {
  const binariesOf = (classNames: string[]) => classNames.flatMap((name) => world.binariesOf(name));
  return sortedSet([
    ...methodsNamed(binariesOf(source.refers), (name) => uses(source, name), world),
    ...methodsNamed(binariesOf(source.inherits), (name) => name.endsWith('$'), world),
  ]);
}

function isMacroAnnotation(api: ClassApi, source: Source, world: World): boolean {
  if (api.language !== 'scala' || api.name.startsWith('scala.') || !uses(source, simpleNameOf(api.name))) return false;
  return withAncestors([api.name], world).some(
    (each) =>
      each.parents.includes(MACRO_ANNOTATION) || expandingMembersOf(each).some(({ name }) => name === 'macroTransform'),
  );
}
