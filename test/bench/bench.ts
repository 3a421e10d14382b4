// Spelter beside Zinc on real edits and through a working day, and on a large project beside a small one.
// docs/performance.md gives the method.
import { Command, InvalidArgumentError, Option } from 'commander';
import { messageOf } from '../../extension/model/errors';
import { benchmarkModules } from './modules';
import { describeMachine } from './parts/figures';
import { benchmarkReplay, DEFAULT_TOOLS } from './replay';
import { CORPORA } from './replay/corpus';
import { TOOLS } from './replay/tools';
import { benchmarkScale } from './scale';
import { benchmarkWorkday, KINDS_OF_EDIT } from './workday';

const program = new Command('npm run bench --');
const runs = () => new Option('--runs <n>', 'how often to measure').argParser(positive).default(1);
program
  .command('replay', { isDefault: true })
  .description('replay real edits on Spelter and on Zinc')
  .addOption(listOption('--corpus <names>', CORPORA))
  .addOption(listOption('--tools <names>', Object.keys(TOOLS)).default(DEFAULT_TOOLS, DEFAULT_TOOLS.join()))
  .option('--steps <n>', 'only the first edits of each corpus', positive)
  .addOption(runs())
  .option('--details', 'print every figure, as other tools than the default ones do')
  .action(printing(benchmarkReplay));
program
  .command('workday')
  .description('make the edits of a working day, on Spelter and on Zinc in turn')
  .addOption(listOption('--corpus <names>', CORPORA))
  .addOption(listOption('--only <kinds>', KINDS_OF_EDIT))
  .option('--warm-up <n>', 'how many edits come before the first round; 300 stand for hours of use', positive, 10)
  .option('--rounds <n>', 'how often each edit is made in a run', positive, 3)
  .addOption(runs())
  .option('--details', 'print the times and the sources compiled too')
  .action(printing(benchmarkWorkday));
program
  .command('scale')
  .description('compare a generated project with one of a tenth its size')
  .option('--sources <n>', 'the size of the larger project', positive, 20_000)
  .option('--edits <n>', 'how many edits each takes', positive, 500)
  .addOption(runs())
  .action(printing(benchmarkScale));
program
  .command('modules')
  .description('compare a project of many modules with one of a tenth as many')
  .option('--modules <n>', 'the size of the larger project', positive, 200)
  .option('--edits <n>', 'how many edits each takes', positive, 15)
  .addOption(runs())
  .action(printing(benchmarkModules));

try {
  await program.parseAsync();
} catch (error) {
  console.error(messageOf(error));
  process.exit(1);
}

function printing(benchmark: (options) => Promise<string[]>) {
  return async (options) => {
    const machine = describeMachine(options.runs);
    console.log([machine, ...(await benchmark(options))].join('\n'));
  };
}

function listOption(flags: string, known: string[]) {
  return new Option(flags, `some of ${known.join(',')}`).default(known, 'all').argParser((text) => {
    const names = text.split(',');
    if (names.every((name) => known.includes(name))) return known.filter((name) => names.includes(name));
    throw new InvalidArgumentError(`Choose from ${known.join(', ')}, with commas between.`);
  });
}

function positive(text: string) {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1 up.');
}
