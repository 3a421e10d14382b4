import { HEADER } from '../../model/api';
import { classNameOf } from '../../model/class-names';
import type { Invalidation } from '../../model/reason';
import type { Source } from '../../model/source';
import type { Graph } from '../graph';
import { together } from '../together';

/**
 * A processor that aggregates sees only the sources of its run. So when one of its inputs is compiled or deleted, all
 * must be compiled together. `watched` are the annotations that make a source an input.
 */
export function fellowInputs(touched: Source[], watched: string[], graph: Graph): Invalidation[] {
  const annotations = watched.map(classNameOf);
  const bears = (source: Source) =>
    annotations.some((name) =>
      name.endsWith('*')
        ? name === '*' || source.refers.some((each) => each.startsWith(name.slice(0, -1)))
        : source.refers.includes(name),
    );
  const isInput = (source: Source) =>
    source.language === 'java' && (source.processing?.aggregated === true || bears(source));
  const trigger = touched.find(isInput);
  if (!trigger) return [];
  const inputs = [...graph.sources.values()].filter(isInput);
  const heirs = inputs
    .filter((source) => annotations.some((name) => passesOn(source, name, graph)))
    .flatMap((source) => heirsOf(source, graph));
  inputs.push(...new Set(heirs.filter((heir) => !isInput(heir))));
  const paths = new Set(touched.map(({ path }) => path));
  const absent = inputs.find(({ path }) => !paths.has(path));
  if (!absent) return [];
  return inputs.map(({ path }) => ({
    source: path,
    reason: { kind: 'processor-input', with: (paths.has(path) ? absent : trigger).path },
  }));
}

/** In a clean build scalac runs before the processors do, and can't see what they generate. */
export function scalaUsersOfGeneratedClasses(compiled: Source[], graph: Graph): Invalidation[] {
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

/** Whether the source bears an annotation that heirs of its classes inherit. */
function passesOn(source: Source, annotation: string, graph: Graph): boolean {
  const header = graph.lookUp(annotation)?.api.names.find(({ name }) => name === HEADER);
  return (
    source.refers.includes(annotation) &&
    (header?.signatures.join().includes('@java.lang.annotation.Inherited') ?? false)
  );
}

function heirsOf(source: Source, graph: Graph): Source[] {
  const family = source.classes.flatMap(({ name }) => graph.familyOf(name));
  return family
    .flatMap(({ className }) => [...graph.definersOf(className)])
    .filter(({ language }) => language === 'java');
}
