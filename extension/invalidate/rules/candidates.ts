import { CONSTRUCTOR, HEADER, type NameChange, type NameHash } from '../../model/api';
import { simpleNameOf } from '../../model/class-names';
import type { Invalidation } from '../../model/reason';
import { lineOfUse, uses, type Source } from '../../model/source';
import { supposedChange, type Change } from '../class-change';
import type { Graph } from '../graph';
import { sourcesThatCanFind } from '../implicit-scope';
import { converts, yields } from '../implicit-signatures';
import { mentions } from '../mentions';
import { causeOf, exposures, isStatic, namesOf, spellingOf } from '../visibility';

/**
 * A conversion or an overload that scalac tried and dropped leaves no trace. It may fit now: the conversion's result has
 * the member that a source selects, or the type of the overload's parameter takes a lambda or has a conversion.
 */
export function usersOfDroppedCandidates(change: Change, graph: Graph): Invalidation[] {
  if (change.kind !== 'changed') return [];
  return [
    ...selectorsOfNewMembers(change, graph),
    ...callersOfConvertibleParameters(change, graph),
    ...callersOfOverloads(change, graph),
  ];
}

function selectorsOfNewMembers(change: Change, graph: Graph): Invalidation[] {
  const members = change.names.filter(
    ({ name, scope, after }) => after && scope === 'regular' && name !== HEADER && name !== CONSTRUCTOR,
  );
  if (members.length === 0) return [];
  // Any given brings its extension methods with it.
  const extensions = members.filter(({ after }) => after?.signatures.some((text) => /^(\w+ )*extension /.test(text)));
  const family = new Set(graph.familyOf(change.className).map(({ className }) => className));
  const simpleNames = new Set([...family].map(simpleNameOf));
  return [...graph.classesThatMayMention(change.className)].flatMap((api) =>
    api.names
      .filter(({ scope }) => scope === 'implicit')
      .flatMap((implicit) => {
        const offered = converts(implicit) ? members : extensions;
        const leadsHere = () => family.has(`${api.name}.${implicit.name}`) || yields(implicit, simpleNames);
        if (offered.length === 0 || !leadsHere()) return [];
        return sourcesThatCanFind(api, implicit, graph).flatMap((source) => selector(source, offered, change));
      }),
  );
}

function selector(source: Source, members: NameChange[], change: Change): Invalidation[] {
  const used = namesOf(members.filter(({ name }) => uses(source, name)));
  if (used[0] === undefined || source.language === 'java') return [];
  const line = lineOfUse(source, used[0]) ?? 0;
  return [{ source: source.path, reason: { kind: 'uses-changed-name', ...causeOf(change), names: used, line } }];
}

function callersOfConvertibleParameters(change: Change, graph: Graph): Invalidation[] {
  const own = new Set([simpleNameOf(change.className)]);
  const conversions = change.names.filter(
    ({ after }) => after?.scope === 'implicit' && converts(after) && yields(after, own),
  );
  if (conversions.length === 0) return [];
  const reason = {
    kind: 'sees-changed-implicit',
    ...causeOf(change),
    names: namesOf(conversions),
    through: 'implicit-scope',
  } as const;
  return callersOf(() => true, change, graph).map(({ source }) => ({ source: source.path, reason }));
}

/** A type takes a lambda if it has one abstract method and needs no arguments, and a value is called through `apply`. */
function callersOfOverloads(change: Change, graph: Graph): Invalidation[] {
  // Scala 3's bridge doesn't say which methods are abstract.
  const scope = change.shape.language === 'java' ? 'regular' : 'bytecode';
  const isAbstract = (name?: NameHash) =>
    name?.scope === scope && name.name !== HEADER && name.signatures.some((text) => /\babstract /.test(text));
  const abstract = graph.lookUp(change.className)?.api.names.filter(isAbstract).length ?? 0;
  const decides = ({ name, before, after }: NameChange) =>
    name === CONSTRUCTOR
      ? abstract === 1
      : (abstract <= 1 && (isAbstract(before) || isAbstract(after))) || name === 'apply';
  if (!change.names.some((name) => name.scope === scope && !isStatic(name) && decides(name))) return [];
  return callersOf(({ signatures }) => signatures.length > 1, change, graph).map(({ source, via, name }) => ({
    source: source.path,
    reason: { kind: 'uses-changed-type', ...causeOf(change), via, name, line: lineOfUse(source, name) ?? 0 },
  }));
}

/** The Scala sources that use a member whose signature mentions the changed class. */
function callersOf(
  isWanted: (member: NameHash) => boolean,
  change: Change,
  graph: Graph,
): { source: Source; via: string; name: string }[] {
  const simpleName = simpleNameOf(change.className);
  return [...graph.classesThatMayMention(change.className)].flatMap((api) => {
    const members = api.names.filter(
      (name) => name.scope === 'regular' && isWanted(name) && mentions(name, simpleName),
    );
    const supposed = supposedChange(api, members, change.origin);
    return exposures(supposed, supposed.names, graph).flatMap(({ source, names }) => {
      const used = names.find((name) => uses(source, spellingOf(supposed, name)));
      return used && source.language === 'scala' ? [{ source, via: api.name, name: used.name }] : [];
    });
  });
}
