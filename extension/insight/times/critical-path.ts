import type { BuildReport } from '../../model/report';
import { sum } from '../collections';

export interface TimedModule {
  name: string;
  ms: number;
  dependsOn?: readonly string[];
}

/** The chain of modules that takes longest, first to last. Each of `modules` comes after those that it depends on. */
export function longestChainOf(modules: readonly TimedModule[]): { modules: string[]; ms: number } {
  interface Link {
    name: string;
    endMs: number;
    after?: Link;
  }
  const links = new Map<string, Link>();
  const later = (a: Link | undefined, b: Link | undefined) => (b && (!a || b.endMs > a.endMs) ? b : a);
  for (const { name, ms, dependsOn = [] } of modules) {
    const after = dependsOn.map((each) => links.get(each)).reduce(later, undefined);
    links.set(name, { name, endMs: ms + (after?.endMs ?? 0), after });
  }
  const last = [...links.values()].reduce(later, undefined);
  const chain: string[] = [];
  for (let link = last; link; link = link.after) chain.push(link.name);
  return { modules: chain.reverse(), ms: last?.endMs ?? 0 };
}

/** What no number of cores would shorten. Nothing unless several modules compiled, and the record says how they depend. */
export function criticalPathOf({ modules }: BuildReport): { modules: string[]; ms: number } | undefined {
  const busy = new Set(modules.filter(({ waves, dependsOn }) => waves.length > 0 && dependsOn).map(({ name }) => name));
  if (busy.size < 2) return undefined;
  const chain = longestChainOf(
    modules.map(({ name, dependsOn, phases }) => ({ name, dependsOn, ms: sum(phases.map(({ ms }) => ms)) })),
  );
  return { modules: chain.modules.filter((name) => busy.has(name)), ms: Math.round(chain.ms) };
}
