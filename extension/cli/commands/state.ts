import { Command } from 'commander';
import { SpelterError } from '../../model/errors';
import { listOf } from '../../model/wording';
import { writeOwnFile } from '../../store/own-files';
import { readIfPresent } from '../../store/sealed-file';
import { build, BuildFailed } from '../building';
import type { Context } from '../context';
import { examples, jsonOption } from './options';

export function stateCommand(context: Context): Command {
  const state = new Command('state').description("export a module's analysis and products, or import some").addHelpText(
    'after',
    examples({
      'spelter state export core': 'builds core, and writes core.spelter',
      'spelter state import core.spelter app.spelter': 'the next build goes on from these',
    }),
  );
  // Subcommands report bad usage as their parent does, whose settings are known only once it runs.
  state.hook('preSubcommand', (parent, child) => void child.copyInheritedSettings(parent));
  return state.addCommand(exportCommand(context)).addCommand(importCommand(context));
}

function exportCommand(context: Context): Command {
  return new Command('export')
    .description('build a module, and write its analysis and products to one file')
    .argument('<module>')
    .option('--out <file>', 'the file to write, by default MODULE.spelter')
    .addOption(jsonOption('the path'))
    .action(async (module: string, { out, json }: { out?: string; json?: true }) => {
      const project = await context.project();
      const report = await build(context, { project, modules: [module] }, 'prelude');
      if (!report.ok) throw new BuildFailed(report);
      const name = out ?? `${module.replace(/[^\p{L}\p{N}._-]/gu, '_')}.spelter`;
      const file = context.resolve(name);
      const { isExport } = await import('../../engine/module-export');
      writeOwnFile(file, await (await context.engine()).exportModule(project, module), isExport);
      if (json) context.out.json({ ok: true, path: file });
      else context.out.line(`Wrote ${name}.`);
    });
}

function importCommand(context: Context): Command {
  return new Command('import')
    .description('put exported modules in place, and leave the others as they are')
    .argument('<files...>')
    .addOption(jsonOption('the modules'))
    .action(async (names: string[], { json }: { json?: true }) => {
      const files = names.map((name) => ({ name, bytes: readIfPresent(context.resolve(name)) ?? noFile(name) }));
      const modules = await (await context.engine()).importModules(await context.project(), files);
      if (json) context.out.json({ ok: true, modules });
      else context.out.line(`Imported ${listOf(modules, Infinity)}.`);
    });
}

function noFile(name: string): never {
  throw new SpelterError(`There is no file ${name}. Name one that "spelter state export" wrote.`);
}
