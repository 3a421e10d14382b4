import { Command } from 'commander';
import { mainModules, modulesToRun } from '../../project/tools/built-module';
import { consoleLaunch } from '../../project/tools/console';
import { BuildFailed, buildForUse, checkModuleNames } from '../building';
import type { Context } from '../context';
import { examples, noServerOption } from './options';

export function consoleCommand(context: Context): Command {
  return new Command('console')
    .description("build, then open the Scala REPL or JShell on a module's classpath")
    .argument('[module]', 'by default the last in the order of building, tests aside')
    .addOption(noServerOption())
    .addHelpText('after', examples({ 'spelter console core': 'try out the classes of core' }))
    .action(async (typed: string | undefined) => {
      const project = await context.project();
      const name = typed ?? mainModules(project).at(-1)?.name ?? '';
      checkModuleNames(project, [name]);
      const built = await buildForUse(context, project, modulesToRun(project, name));
      if (!built.report.ok) throw new BuildFailed(built.report);
      context.outcome = { status: 0, launch: await consoleLaunch(built, name) };
    });
}
