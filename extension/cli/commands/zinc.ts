import { Command, Option } from 'commander';
import { exportGraph, GRAPH_FORMATS, type GraphOptions } from '../../insight/graph-export';
import { encodeSnapshot } from '../../insight/snapshot';
import { SpelterError } from '../../model/errors';
import type { BuildReport } from '../../model/report';
import type { ZincHistory } from '../../project/zinc/zinc-history';
import { recordsOfZinc } from '../../project/zinc/zinc-records';
import type { Context } from '../context';
import { checkPageName, writeReportPage } from '../report-page';
import { describeZincAnalysis, describeZincBuild, zincAnalysisJson } from '../terminal/zinc-summary';
import { examples, jsonOption } from './options';

interface Options {
  watch?: true;
  format?: GraphOptions['format'];
  out?: string;
  json?: true;
}

export function zincCommand(context: Context): Command {
  return new Command('zinc')
    .description('explain the builds of sbt, Mill or Bloop, from the analysis that Zinc leaves')
    .argument('[analysis]', 'an analysis file, or a folder to search', '.')
    .argument('[later-analysis]', 'a later one: shows what changed, and what was compiled for it')
    .option('-w, --watch', 'explain each build as the tool finishes it')
    .addOption(
      new Option('--format <format>', 'print the graph; "text" has every name hash')
        .choices(GRAPH_FORMATS)
        .conflicts(['json', 'watch']),
    )
    .option('--out <file>', 'also write the explorer for it, as one HTML file')
    .addOption(jsonOption('the analysis, or the build between two,'))
    .addHelpText(
      'after',
      examples({
        'spelter zinc': 'every module under this folder, and its hot spots',
        'spelter zinc --watch': 'while sbt runs in another terminal',
        'spelter zinc before.zip after.zip': 'what one compile did',
      }),
    )
    .action(async (first: string, later: string | undefined, { watch, format, out: page, json }: Options) => {
      if (page !== undefined) checkPageName(page);
      const { ZincHistory, stampOfAnalyses } = await import('../../project/zinc/zinc-history');
      const { out } = context;
      const history = new ZincHistory(context.root);
      const latest = context.resolve(later ?? first);
      const stamp = stampOfAnalyses(latest);
      history.read(context.resolve(first));
      const build = later === undefined ? undefined : (history.read(latest) ?? unchanged(history));
      const print = (report: BuildReport) => (json ? out.json(report) : out.lines(describeZincBuild(report, out)));

      if (format) out.write(exportGraph(history.analysis, { format }));
      else if (build) print(build);
      else if (json) out.json(zincAnalysisJson(history));
      else out.lines(describeZincAnalysis(history, out));
      if (page !== undefined)
        await writeReportPage(context, await encodeSnapshot(recordsOfZinc(history), context.root), page);
      if (watch) await follow(context, history, latest, stamp, print);
    });
}

/** For one file given twice. */
function unchanged({ builds: [first] }: ZincHistory): BuildReport | undefined {
  return first && { ...first, inferred: undefined, modules: first.modules.map((module) => ({ ...module, waves: [] })) };
}

async function follow(
  { signal, err }: Context,
  history: ZincHistory,
  location: string,
  since: string,
  print: (report: BuildReport) => void,
): Promise<void> {
  const { nextChange } = await import('../../project/zinc/follow');
  err.line('Watching for builds. Ctrl-C ends it.');
  for (let stamp = since; ;) {
    try {
      stamp = await nextChange(location, stamp, signal);
      const build = history.read(location);
      if (build) print(build);
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof SpelterError)) throw error;
      err.line(error.message);
    }
  }
}
