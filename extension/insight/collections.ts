import { getOrCreate } from '../model/collections';

/** Remembers a function's result for as long as its argument lives. The argument must not change. */
export function memoised<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const results = new WeakMap<K, V>();
  return (key) => getOrCreate(results, key, () => compute(key));
}

export function distinct<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

export function sum(amounts: Iterable<number>): number {
  let total = 0;
  for (const amount of amounts) total += amount;
  return total;
}

/** By code unit, so that an order is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

/** The items with the highest scores, ties in order of their names. */
export function topOf<T>(
  items: Iterable<T>,
  limit: number,
  score: (item: T) => number,
  name: (item: T) => string,
): T[] {
  return [...items].sort((a, b) => score(b) - score(a) || compareText(name(a), name(b))).slice(0, limit);
}
