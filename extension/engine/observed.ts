import { Reach, type Item } from '../invalidate/reach';
import { sourcesThatReach } from '../invalidate/rules/reach';
import type { Origin } from '../model/api';
import type { Invalidation } from '../model/reason';
import type { Source } from '../model/source';
import type { ModuleBuild } from './context';
import { ProjectWorld } from './project-world';

/**
 * Checks all that macros, processors and the optimiser have reached against its saved hash, and gives the sources that
 * reach what changed. Then it saves what they reach now. `compiled` are up to date already, and may reach more.
 * `library` stands for the libraries, should they have changed.
 */
export function checkObserved(build: ModuleBuild, compiled: Source[], library?: Origin): Invalidation[] {
  const { graph, tables } = build.state;
  const observed = tables.table('observed');
  if (observed.size === 0 && graph.expandingSources().size === 0) return [];
  const world = new ProjectWorld(build, build.toolchain.classpath);
  const reach = new Reach(world);
  const changed = new Set([...observed].filter(([item, hash]) => reach.hashOf(item) !== hash).map(([item]) => item));
  const originOf = (className?: string): Origin =>
    (className === undefined ? library : world.originOf(className)) ?? {
      kind: 'library',
      path: className ?? 'a library',
    };
  const found = sourcesThatReach(changed, reach, graph, originOf);

  const reached = new Set<Item>(changed.size > 0 ? [] : observed.keys());
  for (const { expansion } of changed.size > 0 ? graph.expandingSources() : compiled) {
    if (expansion) for (const item of reach.of(expansion, reached)) reached.add(item);
  }
  for (const item of [...observed.keys()]) if (!reached.has(item)) tables.set('observed', item, undefined);
  for (const item of reached)
    if (changed.has(item) || !observed.has(item)) tables.set('observed', item, reach.hashOf(item));
  return found;
}

/** Whether code that ran at compile time has inputs beyond the project and its libraries. */
export function ranImpureCode(build: ModuleBuild): boolean {
  const reach = new Reach(new ProjectWorld(build, build.toolchain.classpath));
  return [...build.state.tables.table('observed').keys()].some((item) => reach.readsOutside(item));
}
