import { Command } from 'commander';
import type { Context } from '../context';
import { jsonOption, noServerOption } from './options';

export function cleanCommand(context: Context): Command {
  return new Command('clean')
    .description('remove what Spelter built, and forget its state')
    .addOption(jsonOption('the result'))
    .addOption(noServerOption())
    .action(async ({ json }: { json?: true }) => {
      const project = await context.project();
      await (await context.engine()).clean(project);
      if (json) context.out.json({ ok: true });
      else context.out.line('Removed the outputs and the saved state.');
    });
}
