// Real edits, replayed on Spelter, on Zinc and on the bare compilers, one after another.
import { count, progress, sum } from './parts/figures';
import { type Corpus, loadCorpus } from './replay/corpus';
import { replayOn } from './replay/measure';
import { buildPeer } from './replay/peer';
import { replayTables, type Run, wrongIn } from './replay/tables';
import type { ToolName } from './replay/tools';

export async function benchmarkReplay(options: { corpus: string[]; tools: ToolName[]; steps?: number; runs: number }) {
  const { tools } = options;
  if (tools.some((tool) => tool !== 'spelter')) await buildPeer();
  const corpora: Corpus[] = [];
  for (const name of options.corpus) corpora.push(await loadCorpus(name, options.steps));
  corpora.sort((a, b) => Number(!!a.scala) - Number(!!b.scala) || a.before.size - b.before.size);

  const runs: Run[] = [];
  while (runs.length < options.runs) {
    // No tool is always first.
    const order = tools.map((_, at) => tools[(at + runs.length) % tools.length]);
    runs.push(await runOnce(corpora, order));
  }
  if (runs.some((run) => corpora.some((corpus) => wrongIn(run, corpus, 'spelter') > 0))) {
    progress("Spelter's class files differ from a clean compile's: see the column Wrong.");
    process.exitCode = 1;
  }
  return replayTables(runs, corpora, tools);
}

async function runOnce(corpora: Corpus[], tools: ToolName[]) {
  const run: Run = new Map(corpora.map((corpus) => [corpus, {}]));
  for (const [corpus, replays] of run) {
    for (const tool of tools) {
      const { first, edits } = (replays[tool] = await replayOn(tool, corpus));
      const editsMs = sum(edits.map(({ ms }) => ms));
      progress(
        `${corpus.name}, ${tool}: first build ${count(first.ms)} ms, ${edits.length} edits ${count(editsMs)} ms`,
      );
    }
  }
  return run;
}
