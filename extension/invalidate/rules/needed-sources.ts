// A class file may lack parameter names, source-only annotations and doc comments. Code that asks gets the source.
import type { SourceNeed } from '../../model/compile-time';
import type { Invalidation } from '../../model/reason';
import { classesNeededAsSource } from '../expansions';
import type { ModuleFacts, Stages } from '../stages';

/** What the planned sources needed when they were last compiled. */
export function neededSources({ planned }: Stages['before-wave'], module: ModuleFacts): Invalidation[] {
  return planned.flatMap((path) => definersOf(needsOf(path, module), path, module));
}

/** A source has come to need one that was not in its wave. The next wave gets both. */
export function sourcesThatWereMissed({ compiled }: Stages['after-wave'], module: ModuleFacts): Invalidation[] {
  const wave = new Set(compiled.map(({ path }) => path));
  return compiled.flatMap(({ path, needs = [] }) => {
    const missed = definersOf(needs, path, module).find(({ source }) => !wave.has(source));
    if (missed?.reason.kind !== 'read-as-source') return [];
    return { source: path, reason: { ...missed.reason, kind: 'needs-source', with: missed.source } as const };
  });
}

/** A processor may have raised an error for want of what only a source says. */
export function sourcesMissedByFailure(
  { observations, touched, index }: Stages['failure'],
  module: ModuleFacts,
): Invalidation[] {
  const [first = ''] = touched.keys();
  return observations.flatMap(({ by, language, classes, sources }) => {
    const needs = classesNeededAsSource(classes, { language }, module.graph.name, index).map((className) => ({
      className,
      by,
    }));
    return definersOf(needs, sources[0] ?? first, module).filter(({ source }) => !touched.has(source));
  });
}

/**
 * Scala 2 finds the members of the default package's object only in its source. A new source may be in that package.
 */
function needsOf(path: string, { graph, isScala2 }: ModuleFacts): SourceNeed[] {
  const source = graph.sources.get(path);
  const isInDefaultPackage = isScala2 && path.endsWith('.scala') && (source?.scope.packages.includes('') ?? true);
  return [...(source?.needs ?? []), ...(isInDefaultPackage ? [{ className: 'package', by: 'scalac' }] : [])];
}

function definersOf(needs: SourceNeed[], reader: string, { graph }: ModuleFacts): Invalidation[] {
  return needs.flatMap(({ className, by }) =>
    [...graph.definersOf(className)]
      .filter(({ path }) => path !== reader)
      .map(({ path }) => ({ source: path, reason: { kind: 'read-as-source', className, by, with: reader } as const })),
  );
}
