import fs from 'node:fs';
import { Command, InvalidArgumentError } from 'commander';
import type { Built } from '../../project/tools/built-module';
import { writeOwnFile } from '../../store/own-files';
import { JUNIT_XML_START, junitXmlOf } from '../../testing/junit-xml';
import { DEFAULT_TIMEOUT_SECONDS, modulesToTest, runTests } from '../../testing/run-tests';
import { buildForUse, builtFrom } from '../building';
import type { Context } from '../context';
import { suiteLines, verdictLine } from '../terminal/test-summary';
import { examples, jsonOption, noServerOption, wholeNumber } from './options';

interface Options {
  all?: true;
  watch?: true;
  jobs: number;
  timeout: number;
  junitXml?: string;
  verbose?: true;
  json?: true;
}

/** A timer can't wait longer. */
const LONGEST_MS = 2 ** 31 - 1;

export function testCommand(context: Context): Command {
  return new Command('test')
    .description('build, then run the suites that a change can reach')
    .argument('[pattern...]', 'only suites whose name, or the end of it, matches; "*" is any text')
    .option('--all', 'also run the suites that have passed with this code')
    .option('-w, --watch', 'build and run again after each change')
    .option('-j, --jobs <number>', 'how many suites may run at once', atLeastOne, 1)
    .option('--timeout <seconds>', 'fail a suite that takes longer', atLeastOne, DEFAULT_TIMEOUT_SECONDS)
    .option('--junit-xml <file>', 'also write the results for a CI server')
    .option('-v, --verbose', 'show stack traces, and all that suites printed')
    .addOption(jsonOption('the report'))
    .addOption(noServerOption())
    .addHelpText(
      'after',
      examples({
        'spelter test': 'what the edits since the last run can reach',
        'spelter test "*Cart*" --all': 'these suites, in any case',
        'spelter test --junit-xml tests.xml --no-server': 'in CI',
      }),
    )
    .action(async (patterns: string[], options: Options) => {
      const detail = options.json ? 'silent' : 'prelude';
      const project = await context.projectToBuild([]);
      const modules = modulesToTest(project);
      if (!options.watch) return test(context, await buildForUse(context, project, modules, detail), patterns, options);
      const { watchBuilds } = await import('../watch/watch-builds');
      await watchBuilds(context, {}, detail, async (latest, report) =>
        test(context, await builtFrom(context, latest, report), patterns, options),
      );
    });
}

async function test(context: Context, built: Built, patterns: string[], options: Options): Promise<void> {
  const { out, progress, signal, toolJars } = context;
  const { all = false, jobs, timeout, junitXml, verbose = false, json } = options;
  const report = await runTests(built, {
    patterns,
    all,
    jobs,
    timeoutMs: Math.min(timeout * 1000, LONGEST_MS),
    signal,
    toolJars,
    onStart: ({ name }) => progress.show(`Running ${name}`),
    onEnd: (suite) => json ?? out.lines(suiteLines(context, suite, verbose)),
  });
  if (built.report.ok) {
    const isOwn = (file: string) => fs.readFileSync(file, 'utf8').startsWith(JUNIT_XML_START);
    if (junitXml !== undefined) writeOwnFile(context.resolve(junitXml), junitXmlOf(report.suites), isOwn);
    if (!json) out.line(verdictLine(report));
    context.outcome = { status: report.ok ? 0 : 1 };
  }
  if (json) out.json(report);
}

function atLeastOne(typed: string): number {
  if (wholeNumber(typed) === 0) throw new InvalidArgumentError('Give 1 or more.');
  return Number(typed);
}
