import { Command } from 'commander';
import { count } from '../../model/wording';
import type { Context } from '../context';
import { examples, jsonOption } from './options';

export function initCommand(context: Context): Command {
  return new Command('init')
    .description('write a spelter.json from the build tool, or from the folders')
    .addOption(jsonOption('the result'))
    .addHelpText('after', examples({ 'spelter init': 'never overwrites a spelter.json' }))
    .action(async ({ json }: { json?: true }) => {
      const { initProject } = await import('../../project/init');
      const { file, modules, warnings } = await initProject(context.call.cwd, context.loadOptions);
      if (json) {
        context.out.json({ ok: true, path: file, modules, warnings });
        return;
      }
      context.warn(warnings);
      context.out.line(`Wrote spelter.json with ${count(modules.length, 'module')}: ${modules.join(', ')}.`);
    });
}
