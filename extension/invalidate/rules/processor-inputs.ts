// An aggregating processor sees only the sources of its run. So when one input is compiled or deleted, all are.
import { hasMark, HEADER } from '../../model/api';
import { classNameOf, simpleNameOf } from '../../model/class-names';
import { aggregatorsAmong } from '../../model/compile-time';
import type { Invalidation } from '../../model/reason';
import type { Source } from '../../model/source';
import type { Graph } from '../graph';
import type { ModuleFacts, Stages } from '../stages';
import { together } from '../together';

/** What the aggregating processors take: the sources that bear one of `annotations`, or with `listsRoots` all of Java's. */
interface Aggregated {
  annotations: string[];
  listsRoots: boolean;
}

export function inputsLeftByDeletion({ deleted }: Stages['start'], module: ModuleFacts): Invalidation[] {
  return inputsBeside(
    deleted,
    module,
    (source, taken) => isInput(source, taken) || (isJava(source) && taken.listsRoots),
  );
}

export function otherProcessorInputs({ planned }: Stages['before-wave'], module: ModuleFacts): Invalidation[] {
  return inputsBeside(
    planned.map((path) => ({ path })),
    module,
    ({ path }, taken) => {
      const source = module.graph.sources.get(path);
      return source ? isInput(source, taken) : path.endsWith('.java') && taken.listsRoots;
    },
  );
}

/** A source has become an input, or a processor that lists all classes would now get another list. */
export function inputsThatWereMissed({ compiled, changes }: Stages['after-wave'], module: ModuleFacts): Invalidation[] {
  const isListed = ({ path }: Source) =>
    changes.classes.some(({ origin, names }) => origin.path === path && names.some(({ name }) => name === HEADER));
  return inputsBeside(
    compiled,
    module,
    (source, taken) => isInput(source, taken) || (isJava(source) && taken.listsRoots && isListed(source)),
  );
}

/** A source that has just become an input gave the processor only part of what it aggregates. */
export function inputsMissedByFailure({ touched }: Stages['failure'], module: ModuleFacts): Invalidation[] {
  const present = [...touched].map(([path, { names }]) => ({ path, names }));
  return inputsBeside(
    present,
    module,
    ({ path, names }, { annotations, listsRoots }) =>
      path.endsWith('.java') &&
      (listsRoots || annotations.some((name) => name.endsWith('*') || names.has(simpleNameOf(name)))),
  ).filter(({ source }) => !touched.has(source));
}

/** In a clean build scalac runs before the processors do, and can't see what they generate. */
export function scalaUsersOfGeneratedClasses(
  { compiled }: Stages['after-wave'],
  { graph }: ModuleFacts,
): Invalidation[] {
  return compiled
    .filter(({ language }) => language === 'scala')
    .flatMap((user) =>
      user.refers.flatMap((className) =>
        [...graph.definersOf(className)]
          .filter(({ processing }) =>
            processing?.generated.some((product) => classNameOf(product.slice(0, -'.class'.length)) === className),
          )
          .flatMap((origin) =>
            together(origin, user, (path) => ({ kind: 'generated-class-in-scala', className, with: path })),
          ),
      ),
    );
}

/** All the inputs, if one of `present` calls for them, and unless `present` holds them already. */
function inputsBeside<T extends { path: string }>(
  present: T[],
  { graph, sharedCode }: ModuleFacts,
  callsForAll: (source: T, taken: Aggregated) => boolean,
): Invalidation[] {
  const aggregators = aggregatorsAmong(sharedCode);
  const taken = {
    annotations: aggregators
      .flatMap(({ annotations }) => annotations)
      .map((name) => (name.endsWith('*') ? name : classNameOf(name))),
    listsRoots: aggregators.some(({ listsRoots }) => listsRoots),
  };
  const trigger = present.find((source) => callsForAll(source, taken))?.path;
  if (trigger === undefined) return [];
  const inputs = [...graph.sources.values()].filter((source) =>
    taken.listsRoots ? isJava(source) : isInput(source, taken),
  );
  const inheriting = inputs
    .filter((source) => passesOn(source, taken, graph))
    .flatMap((source) => subclassesOf(source, graph));
  const all = [...new Set([...inputs, ...inheriting].map(({ path }) => path))];
  const paths = new Set(present.map(({ path }) => path));
  const absent = all.find((path) => !paths.has(path));
  if (absent === undefined) return [];
  return all.map((path) => ({
    source: path,
    reason: { kind: 'processor-input', with: paths.has(path) ? absent : trigger },
  }));
}

function isInput(source: Source, { annotations }: Aggregated): boolean {
  const bears = (name: string) =>
    name.endsWith('*')
      ? source.refers.some((each) => each.startsWith(name.slice(0, -1)))
      : source.refers.includes(name);
  return isJava(source) && (source.processing?.aggregated === true || annotations.some(bears));
}

function isJava({ language }: Source): boolean {
  return language === 'java';
}

/** Whether the source bears an annotation that the subclasses of its classes inherit. */
function passesOn(source: Source, { annotations }: Aggregated, graph: Graph): boolean {
  return annotations.some(
    (name) => source.refers.includes(name) && graph.lookUp(name)?.api.names.some((each) => hasMark(each, 'inherited')),
  );
}

function subclassesOf(source: Source, graph: Graph): Source[] {
  const subtypes = source.classes.flatMap(({ name }) => graph.subtypesOf(name));
  return subtypes.flatMap(({ className }) => [...graph.definersOf(className)]).filter(isJava);
}
