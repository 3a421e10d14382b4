import { Command } from 'commander';
import { differenceText } from '../../model/difference-text';
import type { Difference } from '../../model/report';
import { count } from '../../model/wording';
import { requestOf, statusOf } from '../building';
import type { Context } from '../context';
import { BuildPrinter } from '../terminal/build-printer';
import { type Span, styled } from '../terminal/output';
import { examples, jsonOption, noServerOption } from './options';

export function verifyCommand(context: Context): Command {
  return new Command('verify')
    .description("compare the outputs with a clean build's")
    .argument('[module...]', 'only these modules, and those that they depend on')
    .addOption(jsonOption('the differences'))
    .addOption(noServerOption())
    .addHelpText('after', examples({ 'spelter verify': 'exit status 1 if anything differs' }))
    .action(async (modules: string[], { json }: { json?: true }) => {
      const printer = new BuildPrinter(context, json ? 'silent' : 'prelude');
      const request = requestOf(context, { project: await context.project(), modules }, printer);
      const report = await (await context.engine()).verify(request);
      context.signal.throwIfAborted();
      printer.finish(report.build);
      const { differences } = report;
      context.outcome = { status: differences.length > 0 ? 1 : statusOf(report.build) };
      if (json) context.out.json(report);
      else context.out.lines([...differences.map(differenceText), verdict(differences, report.build.ok)]);
    });
}

function verdict(differences: Difference[], passes: boolean): Span {
  if (differences.length === 0) {
    return [
      styled('green', 'No differences'),
      passes ? " from a clean build's outputs." : ': a clean build fails too.',
    ];
  }
  const cure = '"spelter build --rebuild" mends the outputs.';
  return [styled('red', count(differences.length, 'difference')), ` from a clean build. ${cure}`];
}
