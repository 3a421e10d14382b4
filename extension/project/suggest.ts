import { distance } from 'fastest-levenshtein';

/** A sentence that offers the likely one of `known` in place of a misspelt word, or else lists them. */
export function suggest(word: string, known: readonly string[]): string {
  const [best] = known
    .map((candidate) => ({ candidate, cost: distance(word.toLowerCase(), candidate.toLowerCase()) }))
    .sort((a, b) => a.cost - b.cost);
  if (!best) return 'There are none.';
  if (best.cost <= Math.max(2, word.length / 3)) return `Did you mean "${best.candidate}"?`;
  return `Choose from: ${known.slice(0, 20).join(', ')}${known.length > 20 ? ', …' : '.'}`;
}
