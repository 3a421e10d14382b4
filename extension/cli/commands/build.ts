import { Command, Option } from 'commander';
import { STRATEGIES, type Strategy } from '../../model/project';
import { build } from '../building';
import type { Context } from '../context';
import { examples, jsonOption, noServerOption } from './options';

interface Options {
  watch?: true;
  rebuild?: true;
  pack?: true;
  strategy?: Strategy;
  verbose?: true;
  json?: true;
}

export function buildCommand(context: Context): Command {
  return new Command('build')
    .description('compile what is out of date')
    .argument('[module...]', 'only these modules, and those that they depend on')
    .option('-w, --watch', 'build again after each change')
    .option('--rebuild', 'compile every source')
    .option('--pack', 'compact the jar outputs, for publishing')
    .addOption(new Option('--strategy <name>', 'the rules that decide what to compile').choices(STRATEGIES))
    .option('-v, --verbose', 'list every source and warning, and what the compilers printed')
    .addOption(jsonOption('the report'))
    .addOption(noServerOption())
    .addHelpText(
      'after',
      examples({
        'spelter build': 'every module',
        'spelter build core --watch': 'core, after each change',
        'spelter build --json --no-server': 'in CI',
      }),
    )
    .action(async (modules: string[], { watch, rebuild, pack, strategy, verbose, json }: Options) => {
      const detail = json ? 'silent' : verbose ? 'verbose' : 'summary';
      if (watch) {
        const { watchBuilds } = await import('../watch/watch-builds');
        return watchBuilds(context, { modules, strategy, rebuild, compactJars: pack }, detail);
      }
      const report = await build(
        context,
        { project: await context.projectToBuild(modules), modules, strategy, rebuild, compactJars: pack },
        detail,
      );
      if (json) context.out.json(report);
      if (report.outcome === 'cancelled') context.err.line('spelter: The build was cancelled.');
    });
}
