import { count, markdownTable, median, spread, times } from '../parts/figures';
import type { Pair, Rival } from './contest';

/** By corpus, then by the name of the edit. */
export type Samples = Map<string, Map<string, Pair[]>>;

export function ratioTable(samples: Samples, warmUp: number) {
  const [ofFirstCorpus] = samples.values();
  const rows = [...ofFirstCorpus.keys()].map((edit) => [
    edit,
    ...[...samples.values()].map((byEdit) => spread(byEdit.get(edit).map(speedUp), times)),
  ]);
  const title = `A working day after ${warmUp} edits: times as fast as Zinc, median (least to most)`;
  return markdownTable(title, ['Edit', ...samples.keys()], rows);
}

/** Zinc counts no sources for a wave that fails. */
export function figureTable(samples: Samples) {
  const figuresOf = (pairs: Pair[], rival: Rival) =>
    (['compiled', 'ms'] as const).map((figure) => count(median(pairs.map((pair) => pair[rival][figure]))));
  const rows = [...samples].flatMap(([corpus, byEdit]) =>
    [...byEdit].map(([edit, pairs]) => [corpus, edit, ...figuresOf(pairs, 'spelter'), ...figuresOf(pairs, 'zinc')]),
  );
  const head = ['Corpus', 'Edit', 'Spelter, sources', 'Spelter, ms', 'Zinc, sources', 'Zinc, ms'];
  return markdownTable('The medians behind the ratios', head, rows);
}

function speedUp({ spelter, zinc }: Pair) {
  return zinc.ms / spelter.ms;
}
