import { getOrCreate } from '../../model/collections';
import type { BuildReport, Phase, Wait } from '../../model/report';
import { labelOfWait, PHASE_LABELS } from '../../model/time-text';
import { memoised, sum } from '../collections';

/** One thing that a build's time went to. No moment counts for two, so a build's costs add up to its time. */
export interface Cost {
  name: Phase['name'] | Wait['name'] | 'other';
  label: string;
  /** Why it was needed, as a clause. */
  cause?: string;
  owner: Owner;
  ms: number;
}

/** `outside` is a build tool, the network, a JVM's start or another build. */
export type Owner = 'compiler' | 'outside' | 'spelter';

/** Of the bars that cover one moment, those that come first here get it. The others contain them, or wait with them. */
const PRECEDENCE: Cost['name'][][] = [
  ['generate', 'jvm'],
  ['import', 'lock', 'download', 'plugin'],
  ['scalac', 'javac'],
  ['resolve', 'detect', 'restore', 'analyse', 'compare', 'commit'],
  ['start', 'load', 'prepare', 'cache'],
];

export function ownerOf(name: Cost['name']): Owner {
  const rank = rankOf(name);
  return rank < 2 ? 'outside' : rank === 2 ? 'compiler' : 'spelter';
}

/** Largest first. Modules that are at work side by side share the moment. */
export const costsOf = memoised((build: BuildReport): Cost[] => {
  const costs = new Map<string, Cost>();
  const costOf = (name: Cost['name'], label: string, cause?: string) =>
    getOrCreate(costs, label, () => ({
      name,
      label,
      ...(cause !== undefined && { cause }),
      owner: ownerOf(name),
      ms: 0,
    }));
  const bars = [
    ...(build.waits ?? []).map((wait) => ({ ...wait, cost: costOf(wait.name, labelOfWait(wait), wait.cause) })),
    ...build.modules
      .flatMap(({ phases }) => phases)
      .map((phase) => ({ ...phase, cost: costOf(phase.name, PHASE_LABELS[phase.name]) })),
  ].filter(({ ms }) => ms > 0);
  const ends = bars.flatMap((bar) => [bar.startMs, bar.startMs + bar.ms].map((at) => ({ at, bar })));

  const open = new Set<(typeof bars)[number]>();
  let reached = 0;
  for (const { at, bar } of ends.sort((a, b) => a.at - b.at)) {
    const first = Math.min(...[...open].map(({ name }) => rankOf(name)));
    const sharing = [...open].filter(({ name }) => rankOf(name) === first);
    for (const { cost } of sharing) cost.ms += (at - reached) / sharing.length;
    reached = at;
    if (!open.delete(bar)) open.add(bar);
  }
  const covered = sum([...costs.values()].map(({ ms }) => ms));
  if (bars.length > 0) costOf('other', 'the rest').ms = build.ms - covered;
  return [...costs.values()]
    .map((cost) => ({ ...cost, ms: Math.round(cost.ms) }))
    .filter(({ ms }) => ms > 0)
    .sort((a, b) => b.ms - a.ms);
});

function rankOf(name: Cost['name']): number {
  const rank = PRECEDENCE.findIndex((names) => names.includes(name));
  return rank < 0 ? PRECEDENCE.length : rank;
}
