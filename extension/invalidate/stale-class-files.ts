import { EXPORTS, hasMark, type NameHash } from '../model/api';
import { classNameOf, ownerOf, simpleNameOf } from '../model/class-names';
import { closure } from '../model/collections';
import { parseInput, type Expansion } from '../model/compile-time';
import { usesName, type Source } from '../model/source';
import { parseMethod } from './code-reachability';
import type { DeclaredChange } from './declared-changes';
import type { Graph } from './graph';
import type { FailedWave } from './stages';

export interface Dependencies {
  /** Those of the sources that have errors. */
  direct: Set<Source>;
  /** At any distance, nearest first. */
  all: Set<Source>;
}

/** The dependencies of a failed wave that would have another API, were they compiled against what it declares now. */
export function staleAmong(
  { direct, all }: Dependencies,
  changes: Map<string, DeclaredChange>,
  { touched, errors }: FailedWave,
  graph: Graph,
): Set<Source> {
  const subtypes = (source: Source) =>
    source.classes.flatMap(({ name }) => graph.subtypesOf(name)).map(({ className }) => className);
  const classFileMissing = errors.some(({ code }) => code === 'compiler.err.cant.access');
  const others = [...all].filter(({ path }) => !touched.has(path));
  const firstHand = [...changes].flatMap(([path, { names, renamed, reshaped, lost, hasImplicits }]) => {
    const changed = graph.sources.get(path);
    const family = new Set(changed && subtypes(changed));
    const isAmong = (classNames: string[]) => classNames.some((name) => family.has(name));
    const takesMembersFromIt = (source: Source) =>
      reshaped.length + lost.length > 0 || namesIn(source).some(({ name }) => names.has(name));
    // A new member of a package can hide a name from sources that have never referred to its holder.
    const reachesPackage =
      !changed || renamed.length > 0 || changed.classes.some(({ placement }) => placement === 'package-members');
    return others.filter(
      (source) =>
        renamed.some((name) => usesName(source, name)) ||
        (reachesPackage && restsOn(source, names)) ||
        (hasImplicits && source.language === 'scala') ||
        ((classFileMissing || (reshaped.length > 0 && namesInnerOfGeneric(source))) && isAmong(source.refers)) ||
        (direct.has(source) && source.language === 'scala' && isAmong(source.inherits) && takesMembersFromIt(source)),
    );
  });
  const wholly = new Set(firstHand);
  const wave = [...touched.keys()].flatMap((path) => graph.sources.get(path) ?? []);
  return closure([...wave, ...wholly], (changed) => {
    const change = changes.get(changed.path);
    const isWhole = change ? change.reshaped.length > 0 : changed.language === 'scala' || wholly.has(changed);
    const offered = new Set([
      ...(change?.names ?? changed.inferred.map(({ name }) => name)),
      ...(isWhole ? allNamesOf(changed) : []),
    ]);
    const users = new Set(subtypes(changed).flatMap((name) => graph.dependentsOf(name)));
    return others.filter(
      (user) => (users.has(user) && restsOn(user, offered)) || ranCodeOn(user, changed, offered, graph),
    );
  });
}

function restsOn(user: Source, names: ReadonlySet<string>): boolean {
  if (names.size > 0 && usesName(user, EXPORTS)) return true;
  if (user.language === 'java') return infersFrom(user, names);
  if (user.inferred.some(({ name }) => names.has(name))) return true;
  // Not only members are inferred: `object Till extends Holder(Cart.price)` takes its parent's argument from `price`.
  return [...names].some((name) => usesName(user, name));
}

/** A transparent macro may give another type once its code has changed, or a class that it looked at. So may a processor. */
function ranCodeOn(user: Source, changed: Source, names: ReadonlySet<string>, graph: Graph): boolean {
  const shapesApi = ({ by }: Expansion) => {
    const macro = graph
      .lookUp(ownerOf(by))
      ?.api.names.find((each) => each.name === simpleNameOf(by) && hasMark(each, 'inline'));
    const keepsItsType = macro?.signatures.every((text) => text.includes('{ body') && !text.includes('transparent '));
    return user.language === 'java' || (user.inferred.length > 0 && !keepsItsType);
  };
  return (user.expansions ?? []).filter(shapesApi).some(({ inputs }) =>
    inputs.map(parseInput).some(({ kind, subject }) => {
      const isCode = kind === 'run' || kind === 'copy';
      const className = isCode ? classNameOf(parseMethod(subject).owner) : subject;
      return (isCode || kind === 'text' || names.size > 0) && changed.classes.some(({ name }) => name === className);
    }),
  );
}

function infersFrom(source: Source, names: ReadonlySet<string>): boolean {
  return source.inferred.some(({ bodyNames }) => bodyNames.some((each) => names.has(each)));
}

/** A class file says `Outer<T>.Inner` for as long as it was compiled against an `Inner` that isn't static. */
function namesInnerOfGeneric(source: Source): boolean {
  return (
    source.language === 'java' &&
    namesIn(source).some(({ signatures }) => signatures.some((text) => />\.\w/.test(text)))
  );
}

function namesIn({ classes }: Source): NameHash[] {
  return classes.flatMap(({ names }) => names.filter(({ scope }) => scope !== 'bytecode' && scope !== 'macro'));
}

function allNamesOf(source: Source): string[] {
  return [...source.classes.map(({ name }) => simpleNameOf(name)), ...namesIn(source).map(({ name }) => name)];
}
