import { Command } from 'commander';
import { modulesToRun } from '../../project/tools/built-module';
import { chooseMainClass, mainClassesCalled, mainClassesOf, runLaunch } from '../../project/tools/run';
import { BuildFailed, buildForUse, checkModuleNames } from '../building';
import type { Context } from '../context';
import { examples, noServerOption } from './options';

interface Options {
  module?: string;
  jvmOption?: string[];
}

export function runCommand(context: Context): Command {
  return new Command('run')
    .description('build, then run a main class')
    .argument('[main]', 'its name, or the end of it; not needed if there is only one')
    .argument('[arguments...]', 'for the program')
    .option('-m, --module <name>', 'look for main classes only in this module')
    .option('-J, --jvm-option <option>', 'for the JVM; may be repeated', (next, all?: string[]) => [
      ...(all ?? []),
      next,
    ])
    .addOption(noServerOption())
    .passThroughOptions()
    .addHelpText(
      'after',
      examples({
        'spelter run': 'the only main class',
        'spelter run Main --port 80': "all that follows the class is the program's",
        'spelter run -- Ada': 'arguments for the only main class',
        'spelter run -J-Xmx2g Main': 'with an option for the JVM',
      }),
    )
    .action(async (first: string | undefined, rest: string[], options: Options) => {
      const words = first === undefined ? [] : [first, ...rest];
      const isUnnamed = context.call.argv.at(-words.length - 1) === '--';
      if (isUnnamed) await run(context, undefined, words, options);
      else await run(context, first, rest[0] === '--' ? rest.slice(1) : rest, options);
    });
}

async function run(context: Context, typed: string | undefined, args: string[], options: Options): Promise<void> {
  const { module, jvmOption } = options;
  const project = await context.projectToBuild(module === undefined ? [] : [module]);
  if (module !== undefined) checkModuleNames(project, [module]);
  const built = await buildForUse(context, project, module === undefined ? undefined : modulesToRun(project, module));
  const { report } = built;
  const known = mainClassesOf(built.analysis, typed).filter((main) => main.module === (module ?? main.module));
  if (!report.ok) {
    // A module that the program doesn't need, such as its tests, may be broken.
    const passed = new Set(report.modules.filter(({ outcome }) => outcome === 'succeeded').map(({ name }) => name));
    const [main, ...rivals] = typed === undefined ? [] : mainClassesCalled(known, typed);
    const canRun = main && rivals.length === 0 && modulesToRun(project, main.module).every((name) => passed.has(name));
    if (!canRun || report.outcome === 'cancelled') throw new BuildFailed(report);
  }
  const launch = runLaunch(built, chooseMainClass(known, typed), args, jvmOption);
  context.outcome = { status: 0, launch: { ...launch, cwd: context.call.cwd } };
}
