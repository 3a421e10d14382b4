import { hasMark } from '../../model/api';
import type { ChangeReason, Invalidation } from '../../model/reason';
import type { Source } from '../../model/source';
import type { Change } from '../class-change';
import type { Graph } from '../graph';
import type { ModuleFacts, Stages } from '../stages';
import { causeOf, visibleTo } from '../visibility';

type Because = Extract<ChangeReason, { kind: 'refers-to-changed-class' }>['because'];

/** The `class-level` strategy: any change to a class's API takes every source that refers to it or to a subclass. */
export function everyReferrer(change: Change, graph: Graph): Invalidation[] {
  return referrers(change, graph, () => 'class-level');
}

/** The `name-hashing` strategy gives up on names for Java users, for implicits, and for a class that holds a macro. */
export function referrersBeyondNameHashing(change: Change, graph: Graph): Invalidation[] {
  const hasImplicit = change.names.some(({ scope }) => scope === 'implicit');
  const hasMacro = graph.lookUp(change.className)?.api.names.some((name) => hasMark(name, 'macro')) ?? false;
  return referrers(change, graph, ({ language }) => {
    if (language === 'java') return 'java-user';
    return hasMacro ? 'macro' : hasImplicit ? 'implicit' : undefined;
  });
}

/** `recompileOnMacroDef`: compiling the source of a macro takes all that refer to its class, whatever changed. */
export function referrersOfMacros({ compiled }: Stages['after-wave'], module: ModuleFacts): Invalidation[] {
  const { graph, recompileOnMacroDef } = module;
  return (recompileOnMacroDef ? compiled : []).flatMap((definer) =>
    definer.classes
      .filter((api) => api.names.some((name) => hasMark(name, 'macro')))
      .flatMap(({ name: className }) =>
        [...graph.referrersOf(className)]
          .filter((source) => !compiled.includes(source))
          .map(({ path }): Invalidation => ({
            source: path,
            reason: { kind: 'refers-to-changed-class', className, origin: graph.originOf(definer), because: 'macro' },
          })),
      ),
  );
}

function referrers(change: Change, graph: Graph, why: (source: Source) => Because | undefined): Invalidation[] {
  const sources = new Set(
    graph.subtypesOf(change.className).flatMap(({ className }) => [...graph.referrersOf(className)]),
  );
  return [...sources].flatMap((source) => {
    const because = change.names.some((name) => visibleTo(source, change, name)) ? why(source) : undefined;
    return because
      ? [{ source: source.path, reason: { kind: 'refers-to-changed-class', ...causeOf(change), because } }]
      : [];
  });
}
