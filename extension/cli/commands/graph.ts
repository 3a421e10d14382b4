import { Command, Option } from 'commander';
import { exportGraph, GRAPH_FORMATS, GRAPH_LEVELS, type GraphOptions } from '../../insight/graph-export';
import { analysisOf, checkModuleNames } from '../building';
import type { Context } from '../context';
import { examples, jsonOption, noServerOption } from './options';

export function graphCommand(context: Context): Command {
  return new Command('graph')
    .description('print the dependency graph')
    .argument('[module...]', "only these modules' sources, and what they depend on")
    .addOption(new Option('--format <format>', '"text" is the whole analysis').choices(GRAPH_FORMATS).default('text'))
    .addOption(new Option('--level <level>', 'what a node stands for').choices(GRAPH_LEVELS).default('sources'))
    .option('--libraries', 'include libraries')
    .addOption(jsonOption('the graph').implies({ format: 'json' }))
    .addOption(noServerOption())
    .addHelpText(
      'after',
      examples({
        'spelter graph --format dot | dot -Tsvg > graph.svg': 'a picture, by Graphviz',
        'spelter graph --format mermaid --level packages': 'for a Markdown page',
      }),
    )
    .action(async (modules: string[], options: GraphOptions) => {
      checkModuleNames(await context.project(), modules);
      const analysis = await analysisOf(context);
      context.out.write(exportGraph(analysis, { ...options, modules: modules.length > 0 ? modules : undefined }));
    });
}
