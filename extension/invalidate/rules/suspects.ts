import { simpleNameOf } from '../../model/class-names';
import { closure, getOrCreate, groupBy } from '../../model/collections';
import type { Diagnostic } from '../../model/diagnostic';
import type { Invalidation } from '../../model/reason';
import { usesName, type Source } from '../../model/source';
import { declaredChangesOf, type DeclaredChange } from '../declared-changes';
import type { Graph } from '../graph';
import { intricateSourcesUsedByErrors, isUnexplained, sourcesInferringObject } from '../misread-class-files';
import type { FailedWave, ModuleFacts } from '../stages';
import { staleAmong, type Dependencies } from '../stale-class-files';
import { seesPackage } from '../visibility';

interface Suspects {
  failing: string[];
  changes: DeclaredChange[];
  stale: Source[];
  others: Source[];
  /** Those of `others` that a source with an error refers to or names. */
  direct: Source[];
}

/** Both stages ask about the same wave. */
const known = new WeakMap<FailedWave, Suspects>();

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
  const { others, direct, failing, changes } = suspectsOf(wave, graph);
  const nearest = (suspects: Source[], suspicion: 'stale' | 'reads-differently') =>
    suspects.slice(0, NEAREST).map((source) => secondOpinionOn(source, suspicion, failing));
  if (!failing.some((path) => path.endsWith('.scala'))) {
    // To javac, the class file of a Scala source is stale as soon as a type in it erases differently.
    const scalaTouched = [...wave.touched.keys()].some((path) => path.endsWith('.scala'));
    const mayErase = scalaTouched && changes.some(({ names }) => names.size > 0);
    return mayErase
      ? nearest(
          others.filter(({ language }) => language === 'scala'),
          'stale',
        )
      : [];
  }
  if (wave.errors.some((error) => isUnexplained(error, changes, wave, graph)))
    return nearest(others, 'reads-differently');
  const used = [
    ...new Set([
      ...intricateSourcesUsedByErrors(changes, wave, direct, graph),
      ...sourcesInferringObject(changes, wave, others),
    ]),
  ];
  // A class file keeps the form of a type that has changed since, as when a parent has become a trait.
  const reshaped = changes.flatMap((change) => change.reshaped);
  const outdated = others.filter((source) => !used.includes(source) && reshaped.some((name) => usesName(source, name)));
  return [...nearest(used, 'reads-differently'), ...nearest(outdated, 'stale')];
}

function secondOpinionOn(
  { path }: Source,
  suspicion: 'stale' | 'reads-differently',
  [first = '']: string[],
): Invalidation {
  return { source: path, reason: { kind: 'second-opinion', suspicion, with: first } };
}

function suspectsOf(wave: FailedWave, graph: Graph): Suspects {
  return getOrCreate(known, wave, () => {
    const { touched, errors } = wave;
    const placed = [...new Set(errors.map(({ path }) => path))].filter((path) => touched.has(path));
    const failing = placed.length > 0 ? placed : [...touched.keys()];
    if (errors.some((error) => isMisspelling(error, wave, graph)))
      return { failing, changes: [], stale: [], others: [], direct: [] };
    const changes = declaredChangesOf(wave, graph);
    const dependencies = dependenciesOf(failing, wave, graph);
    const stale = staleAmong(dependencies, changes, wave, graph);
    const suspects = [...dependencies.all].filter(({ path }) => !touched.has(path));
    const isStale = (source: Source) =>
      stale.has(source) || (dependencies.direct.has(source) && holdsEmptyPackage(source, graph));
    const others = suspects.filter((each) => !isStale(each));
    return {
      failing,
      changes: [...changes.values()],
      stale: suspects.filter(isStale),
      others,
      direct: others.filter((each) => dependencies.direct.has(each)),
    };
  });
}

/** No class file shows that its package exists. */
function holdsEmptyPackage({ classes, scope }: Source, graph: Graph): boolean {
  return classes.length === 0 && scope.packages.some((name) => name !== '' && graph.classesIn(name).size === 0);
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
function dependenciesOf(failing: string[], { touched, errors }: FailedWave, graph: Graph): Dependencies {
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
