// An aggregating processor sees only the sources of its run. So when one input is compiled or deleted, all are.
import { hasMark, HEADER } from '../../model/api';
import { classNameOf, simpleNameOf } from '../../model/class-names';
import { aggregatorsAmong } from '../../model/compile-time';
import type { Invalidation } from '../../model/reason';
import type { Source } from '../../model/source';
import type { Graph } from '../graph';
import type { ModuleFacts, Stages } from '../stages';
import { together } from '../together';

export function inputsLeftByDeletion({ deleted }: Stages['start'], module: ModuleFacts): Invalidation[] {
  const trigger = deleted.find((source) => isInput(source, module) || (isJava(source) && listsRoots(module)));
  return trigger
    ? inputsWith(
        trigger.path,
        deleted.map(({ path }) => path),
        module,
      )
    : [];
}

export function otherProcessorInputs({ planned }: Stages['before-wave'], module: ModuleFacts): Invalidation[] {
  const trigger = planned.find((path) => {
    const source = module.graph.sources.get(path);
    return source ? isInput(source, module) : path.endsWith('.java') && listsRoots(module);
  });
  return trigger === undefined ? [] : inputsWith(trigger, planned, module);
}

/** A source has become an input, or a processor that lists all classes would now get another list. */
export function inputsThatWereMissed({ compiled, changes }: Stages['after-wave'], module: ModuleFacts): Invalidation[] {
  const isListed = ({ path }: Source) =>
    changes.classes.some(({ origin, names }) => origin.path === path && names.some(({ name }) => name === HEADER));
  const trigger = compiled.find(
    (source) => isInput(source, module) || (isJava(source) && listsRoots(module) && isListed(source)),
  );
  return trigger
    ? inputsWith(
        trigger.path,
        compiled.map(({ path }) => path),
        module,
      )
    : [];
}

/** A source that has just become an input gave the processor only part of what it aggregates. */
export function inputsMissedByFailure({ touched }: Stages['failure'], module: ModuleFacts): Invalidation[] {
  const mayBear = (names: ReadonlySet<string>) =>
    annotationsOf(module).some((name) => name.endsWith('*') || names.has(simpleNameOf(name)));
  const [trigger] =
    [...touched].find(([path, { names }]) => path.endsWith('.java') && (listsRoots(module) || mayBear(names))) ?? [];
  if (trigger === undefined) return [];
  return inputsWith(trigger, [...touched.keys()], module).filter(({ source }) => !touched.has(source));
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

/** All the inputs, unless `present` holds them already. */
function inputsWith(trigger: string, present: string[], module: ModuleFacts): Invalidation[] {
  const { graph } = module;
  const inputs = [...graph.sources.values()].filter((source) =>
    listsRoots(module) ? isJava(source) : isInput(source, module),
  );
  const inheriting = inputs
    .filter((source) => passesOn(source, module))
    .flatMap((source) => subclassesOf(source, graph));
  const all = [...new Set([...inputs, ...inheriting].map(({ path }) => path))];
  const paths = new Set(present);
  const absent = all.find((path) => !paths.has(path));
  if (absent === undefined) return [];
  return all.map((path) => ({
    source: path,
    reason: { kind: 'processor-input', with: paths.has(path) ? absent : trigger },
  }));
}

function isInput(source: Source, module: ModuleFacts): boolean {
  const bears = (name: string) =>
    name.endsWith('*')
      ? source.refers.some((each) => each.startsWith(name.slice(0, -1)))
      : source.refers.includes(name);
  return isJava(source) && (source.processing?.aggregated === true || annotationsOf(module).some(bears));
}

function isJava({ language }: Source): boolean {
  return language === 'java';
}

function listsRoots({ sharedCode }: ModuleFacts): boolean {
  return aggregatorsAmong(sharedCode).some((conduct) => conduct.listsRoots);
}

function annotationsOf({ sharedCode }: ModuleFacts): string[] {
  const named = aggregatorsAmong(sharedCode).flatMap(({ annotations }) => annotations);
  return named.map((name) => (name.endsWith('*') ? name : classNameOf(name)));
}

/** Whether the source bears an annotation that the subclasses of its classes inherit. */
function passesOn(source: Source, module: ModuleFacts): boolean {
  return annotationsOf(module).some(
    (name) =>
      source.refers.includes(name) && module.graph.lookUp(name)?.api.names.some((each) => hasMark(each, 'inherited')),
  );
}

function subclassesOf(source: Source, graph: Graph): Source[] {
  const subtypes = source.classes.flatMap(({ name }) => graph.subtypesOf(name));
  return subtypes.flatMap(({ className }) => [...graph.definersOf(className)]).filter(isJava);
}
