import { Command } from 'commander';
import type { BuildRequest } from '../../engine/engine';
import { differenceTexts, otherBuildOf } from '../../model/difference-text';
import type { VerifyReport } from '../../model/report';
import { count } from '../../model/wording';
import type { LoadedProject } from '../../project/load';
import { requestOf, statusOf } from '../building';
import type { Context } from '../context';
import { BuildPrinter } from '../terminal/build-printer';
import { type Span, styled } from '../terminal/output';
import { examples, jsonOption, noServerOption } from './options';

export function verifyCommand(context: Context): Command {
  return new Command('verify')
    .description("compare the outputs with a clean build's")
    .argument('[module...]', 'only these modules, and those that they depend on')
    .option('--against-tool', "let the project's own build tool make that build, in a copy")
    .addOption(jsonOption('the differences'))
    .addOption(noServerOption())
    .addHelpText(
      'after',
      examples({
        'spelter verify': 'exit status 1 if anything differs',
        'spelter verify --against-tool': "every class and resource that is not Maven's, sbt's or Gradle's",
      }),
    )
    .action(async (modules: string[], { json, againstTool }: { json?: true; againstTool?: true }) => {
      const printer = new BuildPrinter(context, json ? 'silent' : 'prelude');
      const project = await context.projectToBuild(modules);
      const request = requestOf(context, { project, modules }, printer);
      const report = againstTool
        ? await compareWithTool(context, project, request)
        : await (await context.engine()).verify(request);
      context.signal.throwIfAborted();
      printer.finish(report.build);
      context.outcome = { status: report.differences.length > 0 ? 1 : statusOf(report.build) };
      if (json) context.out.json(report);
      else context.out.lines([...differenceTexts(report), verdict(report)]);
    });
}

async function compareWithTool(context: Context, project: LoadedProject, request: BuildRequest): Promise<VerifyReport> {
  const { verifyAgainstTool } = await import('../../project/against-tool/verify');
  const { sameProduct } = await import('../../engine/verify-product');
  const engine = await context.engine();
  return verifyAgainstTool(project, context.loadOptions, () => engine.build(request), sameProduct);
}

function verdict(report: VerifyReport): Span {
  const { differences, build, against } = report;
  const other = otherBuildOf(report);
  if (differences.length === 0) {
    const same = against ? ` from ${other}, in ${count(against.compared, 'file')}.` : ` from ${other}'s outputs.`;
    const failed = against?.compared
      ? `${same} Where Spelter fails, so does ${against.title}.`
      : `: ${other} fails too.`;
    return [styled('green', 'No differences'), build.ok ? same : failed];
  }
  const cure = against
    ? `"spelter import" asks ${against.title} again.`
    : '"spelter build --rebuild" mends the outputs.';
  return [styled('red', count(differences.length, 'difference')), ` from ${other}. ${cure}`];
}
