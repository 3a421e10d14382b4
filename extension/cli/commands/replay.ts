import fs from 'node:fs';
import { Command } from 'commander';
import { headlineOf } from '../../insight/headline';
import { type Observed, observedHotSpots } from '../../insight/hot-spots';
import { differenceTexts } from '../../model/difference-text';
import { SpelterError } from '../../model/errors';
import { count } from '../../model/wording';
import { replayFileOf } from '../../project/replay-file';
import { stateFolder } from '../../store/layout';
import type { Context } from '../context';
import type { Step } from '../replay/replay';
import { checkPageName, writeReportPage } from '../report-page';
import { costRows } from '../terminal/name-costs';
import { linesOf, type Span, styled } from '../terminal/output';
import { examples, jsonOption } from './options';

interface Options {
  verify?: boolean;
  out?: string;
  json?: true;
}

export function replayCommand(context: Context): Command {
  return new Command('replay')
    .description('build each commit of a git range on the side, and rank the names that cost most')
    .argument('<range>', 'such as HEAD~50..HEAD')
    .option('--verify', 'compare each step with a clean build')
    .option('--out <file>', 'also write the explorer for these builds, as one HTML file')
    .addOption(jsonOption('the steps and the ranking'))
    .addHelpText('after', examples({ 'spelter replay v1.0..main --out replay.html': 'what a release cost to compile' }))
    .action(async (range: string, { verify = false, out: page, json }: Options) => {
      if (page !== undefined) checkPageName(page);
      const { replay } = await import('../replay/replay');
      const onStep = (step: Step) => json ?? context.out.lines(linesOfStep(context, step));
      const { steps, snapshot } = await replay(context, range, { verify, onStep });
      const reports = steps.flatMap(({ report }) => report ?? []);
      if (snapshot === undefined || reports.length === 0) {
        throw new SpelterError(`No commit of ${range} could be built. ${steps.at(-1)?.problem ?? ''}`);
      }
      stateFolder(context.root);
      fs.writeFileSync(replayFileOf(context.root), snapshot);
      if (page !== undefined) await writeReportPage(context, snapshot, page);

      const { names, sources } = observedHotSpots(reports, 'sources');
      const ok = steps.every(({ differences = [] }) => differences.length === 0);
      context.outcome = { status: ok ? 0 : 1 };
      if (json) context.out.json({ ok, steps, names, sources });
      else
        context.out.lines([
          '',
          ...ranking(context, names),
          ...(verify && ok ? ['Every step matched a clean build.'] : []),
        ]);
    });
}

function linesOfStep({ out }: Context, { hash, subject, report, problem = '', differences = [] }: Step): Span[] {
  const build = report && report.id > 0 ? styled('dim', ` (build ${report.id})`) : '';
  return [
    [styled('yellow', hash.slice(0, 8)), ` ${subject}`, build],
    ['  ', report ? out.sentence(headlineOf(report)) : `Skipped: ${linesOf(problem)[0] ?? ''}`],
    ...differenceTexts({ differences }).map((text) => ['  ', text]),
  ];
}

function ranking({ out }: Context, names: Observed['names']): Span[] {
  if (names.length === 0) return ['No change to a name compiled another source.'];
  const rows = costRows(names, out, ({ builds }) => `in ${count(builds.length, 'commit')}`);
  return ['Other sources that changes to each name compiled:', ...rows];
}
