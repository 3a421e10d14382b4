import { Command, Option } from 'commander';
import type { InspectOptions } from '../class-files/options';
import type { Context } from '../context';
import { examples, jsonOption } from './options';

/** Each of these replaces the listing. */
const VIEWS = ['api', 'list', 'names', 'diff'];

export function inspectCommand(context: Context): Command {
  const view = (flags: string, description: string) => {
    const option = new Option(flags, description);
    return option.conflicts([...VIEWS.filter((other) => other !== option.name()), 'verbose', 'graph', 'method']);
  };
  return new Command('inspect')
    .description('print the bytecode of a class or a jar')
    .argument('<class-or-jar...>', 'a file, a folder, a class of the project or the JDK, or jrt:/MODULE')
    .option('-c, --class <text>', 'only the classes whose names hold this')
    .option('-m, --method <name>', 'only the methods of this name, and their lambdas')
    .option('-v, --verbose', 'source lines, every attribute and the constant pool too')
    .option('--graph', 'each method as its blocks and edges, with the methods that it calls')
    .addOption(view('--api', 'only the declarations that other classes can see'))
    .addOption(view('--list', 'only the names of the entries, as a tree'))
    .addOption(view('--names', 'the name hashes, and the sources that use each name'))
    .addOption(view('--diff <later>', 'how the API of a later version differs, and what that would compile'))
    .addOption(jsonOption('the answer'))
    .addHelpText(
      'after',
      examples({
        'spelter inspect shop.Cart -m total -v': 'one method, with its source lines',
        'spelter inspect lib/x.jar --list -c Parser': 'search a jar',
        'spelter inspect x-1.jar --diff x-2.jar': 'what an upgrade changes',
      }),
    )
    .action(async (subjects: string[], options: InspectOptions) => {
      const { inspect } = await import('../class-files/inspect');
      await inspect(context, subjects, options);
    });
}
