import { EXPORTS, hasMark } from '../../model/api';
import { simpleNameOf } from '../../model/class-names';
import { closure, groupBy } from '../../model/collections';
import type { Diagnostic } from '../../model/diagnostic';
import type { Invalidation } from '../../model/reason';
import { usesName, type Source } from '../../model/source';
import type { Graph } from '../graph';
import type { FailedWave, ModuleFacts } from '../stages';
import { seesPackage } from '../visibility';

/** The class to blame is nearly always a close dependency, and each real error pays for the retry. */
const NEAREST = 32;
const UNKNOWN_NAME = /^(?:Not found: (?:type )?|not found: (?:value|type|object) )(\S+)/;

/**
 * The sources that depend on a failed wave in a way that shows in their API, so that their class files may be stale.
 */
export function staleSuspects(wave: FailedWave, { graph }: ModuleFacts): Invalidation[] {
  const { stale, failing } = suspectsOf(wave, graph);
  return stale.map((source) => secondOpinionOn(source, 'stale', failing));
}

/** scalac may read a class differently from its class file than from source. javac itself never does. */
export function nearestSuspects(wave: FailedWave, { graph }: ModuleFacts): Invalidation[] {
  const { others, failing } = suspectsOf(wave, graph);
  const readsDifferently = failing.some((path) => path.endsWith('.scala'));
  // To javac, the class file of a Scala source is stale as soon as a type in it erases differently.
  const scalaTouched = [...wave.touched.keys()].some((path) => path.endsWith('.scala'));
  return others
    .filter(({ language }) => readsDifferently || (scalaTouched && language === 'scala'))
    .slice(0, NEAREST)
    .map((source) => secondOpinionOn(source, readsDifferently ? 'reads-differently' : 'stale', failing));
}

function secondOpinionOn(
  { path }: Source,
  suspicion: 'stale' | 'reads-differently',
  [first = '']: string[],
): Invalidation {
  return { source: path, reason: { kind: 'second-opinion', suspicion, with: first } };
}

function suspectsOf(wave: FailedWave, graph: Graph): { failing: string[]; stale: Source[]; others: Source[] } {
  const { touched, errors } = wave;
  const placed = [...new Set(errors.map(({ path }) => path))].filter((path) => touched.has(path));
  const failing = placed.length > 0 ? placed : [...touched.keys()];
  if (errors.some((error) => isMisspelling(error, wave, graph))) return { failing, stale: [], others: [] };
  const { direct, all } = dependenciesOf(failing, wave, graph);
  const stale = staleAmong(all, direct, wave, graph);
  const suspects = [...new Set([...all, ...stale])].filter(({ path }) => !touched.has(path));
  return {
    failing,
    stale: suspects.filter((each) => stale.has(each)),
    others: suspects.filter((each) => !stale.has(each)),
  };
}

/** No class file can be hiding a name that nothing defines and no other source spells. */
function isMisspelling({ message, path }: Diagnostic, { touched }: FailedWave, graph: Graph): boolean {
  const name = UNKNOWN_NAME.exec(message)?.[1];
  if (name === undefined) return false;
  if ([...touched].some(([other, { names, defined }]) => defined.includes(name) || (other !== path && names.has(name))))
    return false;
  const known = [...graph.externals.values()].some(({ api }) => api.names.some((member) => member.name === name));
  return !known && ![...graph.sources.values()].some((source) => usesName(source, name));
}

/** Nearest first, starting from the classes that the errors name. */
function dependenciesOf(
  failing: string[],
  { touched, errors }: FailedWave,
  graph: Graph,
): { direct: Set<Source>; all: Set<Source> } {
  const sources = [...graph.sources.values()];
  const classes = sources.flatMap((source) => source.classes);
  const bySimpleName = groupBy(classes, ({ name }) => simpleNameOf(name));
  const packageMembers = classes.filter(({ placement }) => placement === 'package-members');
  const definers = (classNames: string[]) => classNames.flatMap((name) => [...graph.definersOf(name)]);
  const named = (names: Iterable<string>) =>
    definers([...names].flatMap((name) => bySimpleName.get(name) ?? []).map(({ name }) => name));
  const directOf = (path: string): Source[] => {
    const source = graph.sources.get(path);
    const names = touched.get(path)?.names ?? new Set();
    const ambient = packageMembers
      .filter((api) => !source || seesPackage(source, api.packageName))
      .map(({ name }) => name);
    // A package may exist only in a source that has no class.
    const bare = sources.filter(
      (each) => each.classes.length === 0 && each.scope.packages.some((name) => names.has(simpleNameOf(name))),
    );
    return [...named(names), ...definers([...(source?.refers ?? []), ...ambient]), ...bare];
  };
  const direct = new Set([
    ...named(errors.flatMap(({ message }) => message.match(/\p{Lu}\w*/gu) ?? [])),
    ...failing.flatMap(directOf),
  ]);
  const all = closure([...direct, ...[...touched.keys()].flatMap(directOf)], (source) => definers(source.refers));
  return { direct, all };
}

function staleAmong(
  dependencies: Set<Source>,
  direct: Set<Source>,
  { touched, errors }: FailedWave,
  graph: Graph,
): Set<Source> {
  const wave = [...touched.keys()].flatMap((path) => graph.sources.get(path) ?? []);
  const renamed = [...touched].flatMap(([path, { types }]) => changedTypeNames(types, graph.sources.get(path)));
  const brandNew = new Set([...touched].flatMap(([path, { defined }]) => (graph.sources.has(path) ? [] : defined)));
  const subtypes = (source: Source) =>
    source.classes.flatMap(({ name }) => graph.subtypesOf(name)).map(({ className }) => className);
  const waveSubtypes = new Set(wave.flatMap(subtypes));
  const classFileMissing = errors.some(({ code }) => code === 'compiler.err.cant.access');
  const firstHand = [...dependencies].filter(
    (source) =>
      renamed.some((name) => usesName(source, name)) ||
      infersFrom(source, brandNew) ||
      ((classFileMissing || namesInnerOfGeneric(source)) && source.refers.some((name) => waveSubtypes.has(name))) ||
      (direct.has(source) && source.classes.length === 0) ||
      (direct.has(source) && source.language === 'scala' && source.inherits.some((name) => waveSubtypes.has(name))),
  );
  return closure([...wave, ...firstHand], (changed) => {
    const offered = new Set([
      ...changed.classes.flatMap((api) => [simpleNameOf(api.name), ...api.names.map(({ name }) => name)]),
      ...(touched.get(changed.path)?.defined ?? []),
    ]);
    const users = new Set(subtypes(changed).flatMap((name) => [...graph.referrersOf(name)]));
    return [...users].filter((user) => dependencies.has(user) && (infersFrom(user, offered) || copiesFromOthers(user)));
  });
}

/** The class names that a source has gained or lost. */
function changedTypeNames(types: readonly string[], before: Source | undefined): string[] {
  const old = before?.classes.map(({ name }) => simpleNameOf(name)) ?? [];
  return [...types.filter((name) => !old.includes(name)), ...old.filter((name) => !types.includes(name))].filter(
    (name) => /^\p{Lu}/u.test(name),
  );
}

/** A class file says `Outer<T>.Inner` for as long as it was compiled against an `Inner` that isn't static. */
function namesInnerOfGeneric({ language, classes }: Source): boolean {
  return (
    language === 'java' &&
    classes.some(({ names }) => names.some(({ signatures }) => signatures.some((text) => />\.\w/.test(text))))
  );
}

function infersFrom(source: Source, names: ReadonlySet<string>): boolean {
  return source.inferred.some(({ bodyNames }) => bodyNames.some((name) => names.has(name)));
}

/** Its API, or code that runs at compile time, holds more than its own text says. */
function copiesFromOthers(source: Source): boolean {
  const expands = source.classes.some(({ names }) =>
    names.some((name) => hasMark(name, 'inline') || hasMark(name, 'macro')),
  );
  return expands || usesName(source, EXPORTS) || source.expansions !== undefined;
}
