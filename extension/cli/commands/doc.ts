import path from 'node:path';
import { Command } from 'commander';
import { hasDocumentation, mainModules } from '../../project/tools/built-module';
import { type Documentation, writeDocumentation } from '../../project/tools/doc';
import { BuildFailed, buildForUse } from '../building';
import type { Context } from '../context';
import { linesOf, styled } from '../terminal/output';
import { examples, jsonOption, noServerOption } from './options';

export function docCommand(context: Context): Command {
  return new Command('doc')
    .description('build, then write Scaladoc or Javadoc')
    .argument('[module...]', 'by default all but tests')
    .option('--out <folder>', 'where to write, with a folder for each module if there are several')
    .addOption(jsonOption('the places of the pages'))
    .addOption(noServerOption())
    .addHelpText(
      'after',
      examples({ 'spelter doc': 'into .spelter/docs', 'spelter doc core --out site/api': 'one module, to publish' }),
    )
    .action(async (typed: string[], { out, json }: { out?: string; json?: true }) => {
      const project = await context.project();
      const names = typed.length > 0 ? typed : mainModules(project).map(({ name }) => name);
      const built = await buildForUse(context, project, names, json ? 'silent' : 'prelude');
      if (!built.report.ok) throw new BuildFailed(built.report);

      const results: Documentation[] = [];
      for (const name of names.filter((module) => hasDocumentation(built, module))) {
        context.progress.show(`${name}: writing the documentation`);
        const folder = out && path.join(context.resolve(out), names.length > 1 ? name : '');
        const result = await writeDocumentation(built, name, { folder, signal: context.signal });
        if (!json) print(context, result);
        results.push(result);
      }
      const ok = results.every((result) => result.ok);
      context.outcome = { status: ok ? 0 : 1 };
      if (json) context.out.json({ ok, modules: results });
    });
}

function print(context: Context, { module, ok, index, output }: Documentation): void {
  if (output.trim() !== '') context.err.lines(linesOf(output));
  const page = context.shownPath(context.reportedPath(index));
  context.out.line(styled('bold', module), ': ', ok ? page : styled('red', 'failed'));
}
