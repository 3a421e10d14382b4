// Real edits, replayed on Spelter and on Zinc, one after the other, and on the bare compilers if asked.
import { count, progress, sum } from './parts/figures';
import { type Corpus, loadCorpora } from './replay/corpus';
import { type Classes, cleanClassesOf, replayOn } from './replay/measure';
import { buildPeer } from './replay/peer';
import { detailedTables, type Run, summaryTable } from './replay/tables';
import type { ToolName } from './replay/tools';

interface Options {
  corpus: string[];
  tools: ToolName[];
  steps?: number;
  runs: number;
  details?: boolean;
}

export const DEFAULT_TOOLS: ToolName[] = ['spelter', 'zinc'];

export async function benchmarkReplay(options: Options) {
  const { tools } = options;
  await buildPeer();
  const corpora = await loadCorpora(options.corpus, options.steps);
  const expected = new Map<Corpus, Classes>();
  for (const corpus of corpora) expected.set(corpus, await cleanClassesOf(corpus));

  const runs: Run[] = [];
  while (runs.length < options.runs) {
    // No tool is always first.
    const order = tools.map((_, at) => tools[(at + runs.length) % tools.length]);
    runs.push(await runOnce(expected, order));
  }
  if (runs.some((run) => corpora.some((corpus) => run.get(corpus).spelter?.wrong > 0))) {
    progress("Spelter's class files differ from a clean compile's: see the column Wrong.");
    process.exitCode = 1;
  }
  const isBrief = !options.details && tools.join() === DEFAULT_TOOLS.join();
  return isBrief ? [summaryTable(runs, corpora)] : detailedTables(runs, corpora, tools);
}

async function runOnce(expected: Map<Corpus, Classes>, tools: ToolName[]) {
  const run: Run = new Map([...expected.keys()].map((corpus) => [corpus, {}]));
  for (const [corpus, replays] of run) {
    for (const tool of tools) {
      const { first, edits } = (replays[tool] = await replayOn(tool, corpus, expected.get(corpus)));
      const editsMs = sum(edits.map(({ ms }) => ms));
      progress(
        `${corpus.name}, ${tool}: first build ${count(first.ms)} ms, ${edits.length} edits ${count(editsMs)} ms`,
      );
    }
  }
  return run;
}
