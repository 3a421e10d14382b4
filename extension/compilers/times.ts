import type { SlowSpot, SourceTime } from '../model/report';
import { tenths } from '../model/stopwatch';
import type { CompileJob } from './job';
import type { Times } from './protocol';

export interface WaveTimes {
  /** By path, as in reports. */
  sources: Map<string, SourceTime>;
  processors: { name: string; ms: number }[];
  /** The part of these times that a warm compiler would have taken. */
  warmth: number;
}

/** For this long in a new JVM, a compiler runs at about a third of its later speed. */
const WARM_UP_MS = { scalac: 10_000, javac: 3000 };
const COLD_SPEED = 1 / 3;

/** A Java source has a share of both compilers' time, if scalac has read it. */
export function timesOf(scala: Times | undefined, java: Times | undefined, job: CompileJob): WaveTimes {
  const sources = new Map<string, SourceTime>();
  for (const [file, { ms, spots }] of [scala, java].flatMap((times) => Object.entries(times?.sources ?? {}))) {
    const path = job.pathOf(file);
    const total = tenths(ms + (sources.get(path)?.ms ?? 0));
    sources.set(path, { ms: total, ...(spots.length > 0 && { spots: spots.map(withPlainName) }) });
  }
  const processors = Object.entries(java?.processors ?? {}).map(([name, ms]) => ({ name, ms }));
  const ms = (scala?.ms ?? 0) + (java?.ms ?? 0);
  const lost = lostToWarmUp(scala, WARM_UP_MS.scalac) + lostToWarmUp(java, WARM_UP_MS.javac);
  return { sources, processors: processors.sort((a, b) => b.ms - a.ms), warmth: ms > 0 ? 1 - lost / ms : 1 };
}

function lostToWarmUp(times: Times | undefined, warmUpMs: number): number {
  return times ? Math.max(0, Math.min(times.ms, warmUpMs - times.earlierMs)) * (1 - COLD_SPEED) : 0;
}

function withPlainName(spot: SlowSpot): SlowSpot {
  return spot.kind === 'macro' || spot.kind === 'inline' ? { ...spot, name: spot.name.replace(/\$?#/, '.') } : spot;
}
