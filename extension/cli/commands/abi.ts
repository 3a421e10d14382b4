import { Command } from 'commander';
import type { Context } from '../context';
import { examples, jsonOption } from './options';

export function abiCommand(context: Context): Command {
  return new Command('abi')
    .description('write a jar of signatures only, to compile against')
    .argument('<in.jar>', 'a jar, or a folder of classes')
    .argument('<out.jar>')
    .addOption(jsonOption('what was written'))
    .addHelpText('after', examples({ 'spelter abi core.jar core-abi.jar': 'the same bytes after an edit to a body' }))
    .action(async (from: string, to: string, { json }: { json?: true }) => {
      const { writeAbi } = await import('../class-files/write-abi');
      writeAbi(context, from, to, json === true);
    });
}
