import { Command } from 'commander';
import { encodeSnapshot } from '../../insight/snapshot';
import { count } from '../../model/wording';
import { recordsOf } from '../../store/records';
import { analysisOf } from '../building';
import type { Context } from '../context';
import { checkPageName, writeReportPage } from '../report-page';
import { examples, jsonOption } from './options';

export function reportCommand(context: Context): Command {
  return new Command('report')
    .description('write the explorer as one HTML file, to share')
    .option('--out <file>', 'the file to write', 'spelter-report.html')
    .addOption(jsonOption('the path and the number of builds'))
    .addHelpText('after', examples({ 'spelter report --out builds.html': 'opens in any browser, offline' }))
    .action(async ({ out, json }: { out: string; json?: true }) => {
      checkPageName(out);
      // A project whose only builds failed has no analysis, and still has a story to tell.
      const { root } = context;
      const records = recordsOf(root, async () => (await context.engine()).analysis(await context.project()));
      if (records.builds().length === 0) await analysisOf(context);

      const file = await writeReportPage(context, await encodeSnapshot(records, root), out);
      const builds = records.builds().length;
      if (json) context.out.json({ ok: true, path: file, builds });
      else context.out.line(`Wrote ${out}, with ${count(builds, 'build')}.`);
    });
}
