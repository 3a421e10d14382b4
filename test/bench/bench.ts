// Spelter beside Zinc on real edits, and on a large project beside a small one. docs/performance.md gives the method.
import { Command, InvalidArgumentError, Option } from 'commander';
import { messageOf } from '../../extension/model/errors';
import { describeMachine } from './parts/figures';
import { benchmarkReplay } from './replay';
import { CORPORA } from './replay/corpus';
import { TOOLS } from './replay/tools';
import { benchmarkScale } from './scale';

const program = new Command('npm run bench --');
const runs = () => new Option('--runs <n>', 'how often to measure').argParser(positive).default(1);
program
  .command('replay', { isDefault: true })
  .description('replay real edits on Spelter and on Zinc')
  .addOption(listOption('--corpus <names>', CORPORA))
  .addOption(listOption('--tools <names>', Object.keys(TOOLS)))
  .option('--steps <n>', 'only the first edits of each corpus', positive)
  .addOption(runs())
  .action(printing(benchmarkReplay));
program
  .command('scale')
  .description('compare a generated project with one of a tenth its size')
  .option('--sources <n>', 'the size of the larger project', positive, 20_000)
  .option('--edits <n>', 'how many edits each takes', positive, 500)
  .addOption(runs())
  .action(printing(benchmarkScale));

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
