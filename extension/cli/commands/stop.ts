import { Command } from 'commander';
import type { Context } from '../context';
import { homeOf, thisHost } from '../server/address';
import { stopServer } from '../server/claim';
import { jsonOption } from './options';

export function stopCommand(context: Context): Command {
  return new Command('stop')
    .description('end the background server and its compilers')
    .option('--force', 'cancel running builds, in place of waiting for them')
    .addOption(jsonOption('the result'))
    .action(async ({ force = false, json }: { force?: boolean; json?: true }) => {
      const home = homeOf(context.services.engines.installation, thisHost(context.call.env));
      const stopped = await stopServer(home, { force }, (note) => context.err.line(note.toString().trimEnd()));
      if (json) context.out.json({ ok: true, stopped });
      else context.out.line(stopped ? 'Stopped the server.' : 'No server is running.');
    });
}
