// A few hundred bytes that tell about how many sources two states of a module differ in. A sketch only chooses which
// entry of a cache to look at, so a wrong one costs work and never a wrong result.
import { fnv } from '../model/fnv';

/** For each group of sources the sum of their terms, then for each the least of them. */
export type Sketch = Uint16Array;

export const GROUPS = 64;
/** When more groups than this differ, most of them hold several differences, and counting them says little. */
const MAX_GROUPS_COUNTED = 56;
const TERM_MASK = 0xffff;

export function emptySketch(): Sketch {
  return new Uint16Array(2 * GROUPS);
}

export function sketchOf(sources: Iterable<[source: string, hash: string]>): Sketch {
  const sketch = emptySketch();
  for (const [source, hash] of sources) addTo(sketch, groupOf(source), source, hash);
  return sketch;
}

/** Puts these in place of what the sketch held of their group. */
export function sketchGroup(sketch: Sketch, group: number, sources: Iterable<[source: string, hash: string]>): void {
  sketch[group] = sketch[GROUPS + group] = 0;
  for (const [source, hash] of sources) addTo(sketch, group, source, hash);
}

/** An estimate of the sources that were edited, added or deleted between two states of about `size` sources. */
export function distanceBetween(one: Sketch, other: Sketch, size: number): number {
  let [sums, leasts] = [0, 0];
  for (let group = 0; group < GROUPS; group++) {
    if (one[group] !== other[group]) sums++;
    if (one[GROUPS + group] !== other[GROUPS + group]) leasts++;
  }
  // Of d differences dealt at random, a group gets none with a chance of e^(-d/GROUPS).
  const counted = -GROUPS * Math.log(1 - Math.min(sums, MAX_GROUPS_COUNTED) / GROUPS);
  return Math.round(sums <= MAX_GROUPS_COUNTED ? counted : Math.max(counted, (size * leasts) / GROUPS));
}

export function groupOf(name: string): number {
  return (fnv(name) >>> 16) % GROUPS;
}

function addTo(sketch: Sketch, group: number, source: string, hash: string): void {
  // 0 is left to stand for a group without sources.
  const term = (fnv(hash, fnv(source)) % TERM_MASK) + 1;
  sketch[group] = (sketch[group] ?? 0) + term;
  sketch[GROUPS + group] = Math.min(sketch[GROUPS + group] || term, term);
}
