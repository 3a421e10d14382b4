import { count, markdownTable, median, percent, spread, sum, times } from '../parts/figures';
import type { Corpus } from './corpus';
import type { Replay } from './measure';
import { type Build, TOOLS, type ToolName } from './tools';

/** One run: by corpus, what each tool did. A figure of a tool that was left out is not a number. */
export type Run = Map<Corpus, Partial<Record<ToolName, Replay>>>;

type Measure = (replay: Replay) => number;
/** A row's figure in one run. */
type Column = [head: string, figure: (run: Run, corpora: Corpus[]) => number, format: (value: number) => string];

const firstMs: Measure = ({ first }) => first.ms;
const ripple: Measure = ({ edits }) => sum(edits.map(({ compiled }) => Math.max(0, compiled - 1)));
const editsMs: Measure = ({ edits }) => sum(edits.map(({ ms }) => ms));
const medianEditMs: Measure = ({ edits }) => median(edits.map(({ ms }) => ms));
const noOpMs: Measure = (replay) => replay.noOpMs;
const undoCompiled: Measure = ({ undo }) => undo?.compiled;
const undoMs: Measure = ({ undo }) => undo?.ms;
const wrong: Measure = (replay) => replay.wrong;

/** Spelter against Zinc on its default flags. */
export function summaryTable(runs: Run[], corpora: Corpus[]) {
  const both = (measure: Measure, some: Corpus[]) =>
    (['spelter', 'zinc'] as const)
      .map((tool) =>
        spread(
          runs.map((run) => total(measure, tool)(run, some)),
          count,
        ),
      )
      .join(' / ');
  const ratios = against('zinc').slice(0, 3);
  const head = ['Corpus', 'Ripple', ...ratios.map(([name]) => name), 'Undo all, sources', 'Wrong'];
  const rows = rowsOf(corpora).map(([name, some]) => [
    name,
    both(ripple, some),
    ...cellsOf(ratios, runs, some),
    both(undoCompiled, some),
    both(wrong, some),
  ]);
  return markdownTable('Real edits: Spelter / Zinc', head, rows);
}

export function detailedTables(runs: Run[], corpora: Corpus[], tools: ToolName[]) {
  const table = (title: string, columns: Column[]) => {
    const rows = rowsOf(corpora).map(([name, some]) => [name, ...cellsOf(columns, runs, some)]);
    return markdownTable(title, ['Corpus', ...columns.map(([head]) => head)], rows);
  };
  const peers = tools.filter((tool) => tool.startsWith('zinc'));
  const hasBound = tools.includes('clean') || tools.includes('floor');
  const ratios = [
    ...peers.map((peer) => table(`Against ${TOOLS[peer].label}`, against(peer))),
    ...(hasBound ? [table('Between the baseline and the floor', BOUNDS)] : []),
  ];
  const rows = corpora.flatMap((corpus) =>
    tools.map((tool) => [corpus.name, TOOLS[tool].label, ...cellsOf(figuresOf(tool), runs, [corpus])]),
  );
  const head = ['Corpus', 'Tool', ...figuresOf('spelter').map(([name]) => name)];
  return [...(tools.includes('spelter') ? ratios : []), markdownTable('The figures behind the ratios', head, rows)];
}

const BOUNDS: Column[] = [
  ['Clean compile / Spelter', ratio(editsMs, 'clean', 'spelter'), times],
  ['Spelter / floor', ratio(editsMs, 'spelter', 'floor'), times],
  ['Zinc / floor', ratio(editsMs, 'zinc', 'floor'), times],
  ['Own share of the build', ownShare(({ reported }) => reported.ms), percent],
  ['Own share of the command', ownShare(({ ms }) => ms), percent],
];

function against(peer: ToolName): Column[] {
  return [
    ["Ripple, of Zinc's", ratio(ripple, 'spelter', peer), percent],
    ['Edits, times as fast', ratio(editsMs, peer, 'spelter'), times],
    ['First build', ratio(firstMs, peer, 'spelter'), times],
    ['Nothing to do', ratio(noOpMs, peer, 'spelter'), times],
    ['Undo all', ratio(undoMs, peer, 'spelter'), times],
  ];
}

function figuresOf(tool: ToolName): Column[] {
  const measures = {
    'First build, ms': firstMs,
    Ripple: ripple,
    'Edits, ms': editsMs,
    'Median edit, ms': medianEditMs,
    'Nothing to do, ms': noOpMs,
    'Undo all, sources': undoCompiled,
    'Undo all, ms': undoMs,
    Wrong: wrong,
  };
  return Object.entries(measures).map(([head, measure]): Column => [head, total(measure, tool), count]);
}

function total(measure: Measure, tool: ToolName): Column[1] {
  return (run, corpora) =>
    sum(corpora.map((corpus) => run.get(corpus)[tool]).map((replay) => (replay ? measure(replay) : NaN)));
}

function ratio(measure: Measure, above: ToolName, below: ToolName): Column[1] {
  return (run, corpora) => total(measure, above)(run, corpora) / total(measure, below)(run, corpora);
}

/** The part of a time that is not the compilers', in the median edit of those that compiled one source. */
function ownShare(wholeOf: (edit: Build) => number): Column[1] {
  return (run, corpora) => {
    const edits = corpora.flatMap((corpus) => run.get(corpus).spelter.edits).filter(({ compiled }) => compiled === 1);
    return median(edits.map((edit) => 1 - edit.reported.compilerMs / wholeOf(edit)));
  };
}

/** Each corpus, then the sum for each language that has several. */
function rowsOf(corpora: Corpus[]): [string, Corpus[]][] {
  const languages = Object.entries({
    '**All Java**': corpora.filter(({ scala }) => !scala),
    '**All Scala**': corpora.filter(({ scala }) => scala),
  });
  return [
    ...corpora.map((corpus): [string, Corpus[]] => [corpus.name, [corpus]]),
    ...languages.filter(([, some]) => some.length > 1),
  ];
}

function cellsOf(columns: Column[], runs: Run[], corpora: Corpus[]) {
  return columns.map(([, figure, format]) => {
    const figures = runs.map((run) => figure(run, corpora));
    return spread(figures, format);
  });
}
