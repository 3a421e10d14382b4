import { Argument, Command } from 'commander';
import { SpelterError } from '../../model/errors';
import type { Module } from '../../model/project';
import { BUILD_TOOLS, type BuildTool } from '../../project/config-file';
import { toolsIn } from '../../project/importers/build-tools';
import { resourceFoldersOf } from '../../project/init';
import type { Context } from '../context';
import { styled } from '../terminal/output';
import { examples, jsonOption } from './options';

export function importCommand(context: Context): Command {
  return new Command('import')
    .description('ask the build tool for the modules again, or choose another tool')
    .addArgument(new Argument('[tool]', 'the tool to use from now on').choices(BUILD_TOOLS))
    .addOption(jsonOption('the modules'))
    .addHelpText(
      'after',
      examples({
        'spelter import': 'after a change that no build file shows',
        'spelter import gradle': 'in a folder that has a pom.xml too',
      }),
    )
    .action(async (tool: BuildTool | undefined, { json }: { json?: true }) => {
      const { origin, modules, warnings } = await context.project({ reimport: tool ?? true });
      if (origin.kind === 'folders')
        throw new SpelterError('There is no build file to import. "spelter build" needs none.');
      if (origin.kind === 'spelter.json') {
        throw new SpelterError('spelter.json describes the modules. Take "modules" out of it to use a build tool.');
      }
      if (json) {
        context.out.json({
          ok: true,
          tool: origin.kind,
          tools: toolsIn(context.root),
          modules: modules.map(listed),
          warnings,
        });
        return;
      }
      context.warn(warnings);
      context.out.lines(
        modules.map(({ name, scala, dependsOn }) => [
          styled('bold', name),
          `: ${scala ? `Scala ${scala}` : 'Java'}${dependsOn.length > 0 ? `, depends on ${dependsOn.join(', ')}` : ''}`,
        ]),
      );
    });
}

/** `resources` names every folder whose files are copied as they lie, also where `resourceSets` leaves some out. */
function listed(module: Module): Module {
  return { ...module, resources: resourceFoldersOf(module) };
}
