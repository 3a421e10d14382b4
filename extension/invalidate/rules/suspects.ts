import { EXPORTS } from '../../model/api';
import { classNameOf, simpleNameOf } from '../../model/class-names';
import { closure, groupBy } from '../../model/collections';
import type { Diagnostic } from '../../model/diagnostic';
import type { Invalidation } from '../../model/reason';
import { uses, type Source } from '../../model/source';
import type { Graph } from '../graph';
import { seesPackage } from '../visibility';

/** What the text of a source says now, which a failed wave leaves no facts about. */
export interface Spelling {
  names: ReadonlySet<string>;
  /** The simple names of the classes that it defines. */
  types: readonly string[];
  /** Those, and the names of its Scala definitions. */
  defined: readonly string[];
}

export interface FailedWave {
  /** Its sources, and those deleted with it. */
  touched: ReadonlyMap<string, Spelling>;
  errors: Diagnostic[];
  /** The annotations that aggregating processors have asked for. */
  watched: string[];
}

export interface Suspects {
  /** They depend on the wave in a way that shows in their API. */
  stale: Invalidation[];
  /** scalac or a processor may read them differently from class files than from source. javac itself never does. */
  others: Invalidation[];
}

/** A class that reads differently is one that the failing code is close to. Going further would tax every real error. */
const NEAREST = 32;
const PROCESSOR_ERROR = 'compiler.err.proc.messager';
const UNKNOWN_NAME = /^(?:Not found: (?:type )?|not found: (?:value|type|object) )(\S+)/;

/** The sources whose class files could be to blame for errors that a clean build wouldn't give. */
export function suspectsOf(wave: FailedWave, graph: Graph): Suspects {
  const { touched, errors } = wave;
  if (errors.some((error) => isMisspelling(error, wave, graph))) return { stale: [], others: [] };
  const placed = [...new Set(errors.map(({ path }) => path))].filter((path) => touched.has(path));
  const failing = placed.length > 0 ? placed : [...touched.keys()];
  const { direct, all } = dependenciesOf(failing, wave, graph);
  const stale = staleAmong(all, direct, wave, graph);
  for (const input of fellowInputsOf(wave, graph)) stale.add(input);
  const suspects = [...new Set([...all, ...stale])].filter(({ path }) => !touched.has(path));
  const as =
    (suspicion: 'stale' | 'reads-differently') =>
    (source: Source): Invalidation => ({
      source: source.path,
      reason: { kind: 'second-opinion', suspicion, with: failing[0] ?? '' },
    });
  // To javac, the class file of a Scala source is stale as soon as a type in it erases differently.
  const scalaFailed = failing.some((path) => path.endsWith('.scala'));
  const scalaTouched = [...touched.keys()].some((path) => path.endsWith('.scala'));
  // A processor sees source-only annotations and parameter names only in a source.
  const readsDifferently = scalaFailed || errors.some(({ code }) => code === PROCESSOR_ERROR);
  const others = suspects.filter(
    (source) => !stale.has(source) && (readsDifferently || (scalaTouched && source.language === 'scala')),
  );
  return {
    stale: suspects.filter((source) => stale.has(source)).map(as('stale')),
    others: others.slice(0, NEAREST).map(as(readsDifferently ? 'reads-differently' : 'stale')),
  };
}

/** A source that has just become a processor's input gave it only part of what it aggregates. */
function fellowInputsOf({ touched, watched }: FailedWave, graph: Graph): Source[] {
  const spelled = (name: string) =>
    [...touched.values()].some(({ names }) => names.has(simpleNameOf(classNameOf(name))));
  if (!watched.some((name) => name.endsWith('*') || spelled(name))) return [];
  return [...graph.sources.values()].filter(({ processing }) => processing?.aggregated);
}

/** No class file can be hiding a name that nothing defines and no other source spells. */
function isMisspelling({ message, path }: Diagnostic, { touched }: FailedWave, graph: Graph): boolean {
  const name = UNKNOWN_NAME.exec(message)?.[1];
  if (name === undefined) return false;
  if ([...touched].some(([other, { names, defined }]) => defined.includes(name) || (other !== path && names.has(name))))
    return false;
  const known = [...graph.externals.values()].some(({ api }) => api.names.some((member) => member.name === name));
  return !known && ![...graph.sources.values()].some((source) => uses(source, name));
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
      (each) => each.classes.length === 0 && each.sight.packages.some((name) => names.has(simpleNameOf(name))),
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
  const family = (source: Source) =>
    source.classes.flatMap(({ name }) => graph.familyOf(name)).map(({ className }) => className);
  const waveFamily = new Set(wave.flatMap(family));
  const classFileMissing = errors.some(({ code }) => code === 'compiler.err.cant.access');
  const firstHand = [...dependencies].filter(
    (source) =>
      renamed.some((name) => uses(source, name)) ||
      infersFrom(source, brandNew) ||
      ((classFileMissing || namesInnerOfGeneric(source)) && source.refers.some((name) => waveFamily.has(name))) ||
      (direct.has(source) && source.classes.length === 0) ||
      (direct.has(source) && source.language === 'scala' && source.inherits.some((name) => waveFamily.has(name))),
  );
  return closure([...wave, ...firstHand], (changed) => {
    const offered = new Set([
      ...changed.classes.flatMap((api) => [simpleNameOf(api.name), ...api.names.map(({ name }) => name)]),
      ...(touched.get(changed.path)?.defined ?? []),
    ]);
    const users = new Set(family(changed).flatMap((name) => [...graph.referrersOf(name)]));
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
  return uses(source, EXPORTS) || source.expansion !== undefined || source.classes.some(({ bodyRefers }) => bodyRefers);
}
