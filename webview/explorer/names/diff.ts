import { diffArrays } from 'diff';
import { distance } from 'fastest-levenshtein';

export interface DiffLine {
  side: 'before' | 'after';
  words: { text: string; changed: boolean }[];
  full: string;
}

/** The signatures that went and came, each beside its likeliest counterpart, with the words that differ marked. */
export function diffSignatures(before: readonly string[], after: readonly string[]): DiffLine[] {
  const lost = before.filter((signature) => !after.includes(signature));
  const gained = new Set(after.filter((signature) => !before.includes(signature)));
  const lines = lost.flatMap((old): DiffLine[] => {
    const [now] = [...gained].sort((a, b) => distance(old, a) - distance(old, b));
    if (now === undefined) return [alone('before', old)];
    gained.delete(now);
    return paired(old, now);
  });
  return [...lines, ...[...gained].map((signature) => alone('after', signature))];
}

/** Without the packages of its types, as people write them. */
export function shortened(signature: string): string {
  return wordsOf(signature).map(shortWord).join('');
}

function alone(side: DiffLine['side'], full: string): DiffLine {
  return { side, full, words: [{ text: shortened(full), changed: false }] };
}

function paired(old: string, now: string): DiffLine[] {
  const parts = diffArrays(wordsOf(old), wordsOf(now));
  // A type that only moved to another package must keep its package, or both lines would read the same.
  const spell = shortened(old) === shortened(now) ? (word: string) => word : shortWord;
  const wordsWithout = (other: 'added' | 'removed') =>
    parts
      .filter((part) => !part[other])
      .map(({ value, added, removed }) => ({
        text: value.map(added || removed ? spell : shortWord).join(''),
        changed: added || removed,
      }));
  return [
    { side: 'before', full: old, words: wordsWithout('added') },
    { side: 'after', full: now, words: wordsWithout('removed') },
  ];
}

/** A qualified name or a string is one word. */
function wordsOf(signature: string): string[] {
  return signature.match(/"(?:\\.|[^"\\])*"|[\p{L}\p{N}_$]+(?:\.[\p{L}\p{N}_$]+)*|[^]/gu) ?? [];
}

function shortWord(word: string): string {
  return word.replace(/^(?:[\p{Ll}_][\p{L}\p{N}_]*\.)+(?=\p{Lu})/u, '').replace(/^Predef\./, '');
}
