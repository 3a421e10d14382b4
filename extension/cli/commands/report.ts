import fs from 'node:fs/promises';
import path from 'node:path';
import { Command } from 'commander';
import { reportPageOf } from '../../insight/report-page';
import { packSnapshot } from '../../insight/snapshot';
import { messageOf, SpelterError } from '../../model/errors';
import { count } from '../../model/wording';
import { recordsOf } from '../../store/records';
import { analysisOf } from '../building';
import type { Context } from '../context';
import { examples, jsonOption, noServerOption } from './options';

export function reportCommand(context: Context): Command {
  return new Command('report')
    .description('write the explorer as one HTML file, to share')
    .option('--out <file>', 'the file to write', 'spelter-report.html')
    .addOption(jsonOption('the path and the number of builds'))
    .addOption(noServerOption())
    .addHelpText('after', examples({ 'spelter report --out builds.html': 'opens in any browser, offline' }))
    .action(async ({ out, json }: { out: string; json?: true }) => {
      if (!/\.html?$/i.test(out))
        throw new SpelterError(`A report is a web page. Give --out a name that ends in .html, not "${out}".`);
      // A project whose only builds failed has no analysis, and still has a story to tell.
      const { root } = context;
      const records = recordsOf(root, async () => (await context.engine()).analysis(await context.project()));
      if (records.builds().length === 0) await analysisOf(context);

      const bundle = (type: string) =>
        fs.readFile(path.join(context.services.engines.installation, 'webview', `report.${type}`), 'utf8');
      const snapshot = await packSnapshot(records, root);
      const page = reportPageOf({
        name: path.basename(root),
        snapshot,
        script: await bundle('js'),
        style: await bundle('css'),
      });
      const file = context.resolve(out);
      try {
        await fs.mkdir(path.dirname(file), { recursive: true });
        await fs.writeFile(file, page);
      } catch (error) {
        throw new SpelterError(`Could not write ${out} (${messageOf(error)}). Give --out another place.`);
      }
      const builds = records.builds().length;
      if (json) context.out.json({ ok: true, path: file, builds });
      else context.out.line(`Wrote ${out}, with ${count(builds, 'build')}.`);
    });
}
