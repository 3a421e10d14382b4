import path from 'node:path';
import { Command } from 'commander';
import { mainModules, modulesToRun, runtimeClasspathOf } from '../../project/tools/built-module';
import { BuildFailed, buildForUse, checkModuleNames } from '../building';
import type { Context } from '../context';
import { examples, jsonOption, noServerOption } from './options';

export function classpathCommand(context: Context): Command {
  return new Command('classpath')
    .description('build, then print the classpath that runs a module')
    .argument('[module]', 'by default, the last that holds no tests')
    .addOption(jsonOption('the entries'))
    .addOption(noServerOption())
    .addHelpText('after', examples({ 'java -cp "$(spelter classpath app)" shop.Main': 'with a command of your own' }))
    .action(async (typed: string | undefined, { json }: { json?: true }) => {
      const project = await context.projectToBuild(typed === undefined ? [] : [typed]);
      const module = typed ?? mainModules(project).at(-1)?.name ?? '';
      checkModuleNames(project, [module]);
      const built = await buildForUse(context, project, modulesToRun(project, module), json ? 'silent' : 'prelude');
      if (!built.report.ok) throw new BuildFailed(built.report);
      const classpath = runtimeClasspathOf(built, module);
      if (json) context.out.json({ module, classpath });
      else context.out.write(`${classpath.join(path.delimiter)}\n`);
    });
}
