import { Command } from 'commander';
import { type Step, type Why, whyOf } from '../../insight/why';
import { SpelterError } from '../../model/errors';
import type { BuildReport } from '../../model/report';
import type { ProjectAnalysis } from '../../model/source';
import { suiteSummary } from '../../model/test-text';
import { code, fileNameOf, listOf } from '../../model/wording';
import { suggest } from '../../project/suggest';
import { lastSuitesOf } from '../../testing/records';
import type { Context } from '../context';
import { buildFromHistory } from '../recorded-build';
import { type Span, styled } from '../terminal/output';
import { examples, jsonOption, noServerOption, wholeNumber } from './options';

export function whyCommand(context: Context): Command {
  return new Command('why')
    .description('why the last build compiled a source, or spared it')
    .argument('<file>', "a source's path or a suite's name, or the end of it")
    .option('--build <number>', 'an earlier build from the history', wholeNumber)
    .addOption(jsonOption('the answer'))
    .addOption(noServerOption())
    .addHelpText('after', examples({ 'spelter why Cart.scala': 'the chain from an edit to this source' }))
    .action(async (file: string, options: { build?: number; json?: true }) => {
      const project = await context.project();
      const report = buildFromHistory(project.root, options.build);
      const analysis = await (await context.engine()).analysis(project);
      const tested = options.build === undefined ? (lastSuitesOf(project.root).read() ?? []) : [];
      const source = tested.find(({ name }) => `.${name}`.endsWith(`.${file}`))?.path;
      const path = source ?? findSource(context, file, report, analysis);
      const why = whyOf(report, path, analysis);
      const suites = tested.filter((suite) => suite.path === path);
      const { out } = context;
      if (options.json) return out.json({ build: report.id, ...why, ...(suites.length > 0 && { suites }) });
      out.lines([out.sentence(why.summary), ...detailsOf(context, why)]);
      out.lines(suites.map((suite) => out.sentence(suiteSummary(suite))));
    });
}

function findSource(context: Context, typed: string, report: BuildReport, analysis: ProjectAnalysis): string {
  const known = new Set([
    ...analysis.modules.flatMap(({ sources }) => [...sources.keys()]),
    ...report.modules.flatMap(({ waves, deleted }) => [
      ...deleted,
      ...waves.flatMap(({ sources }) => sources.map(({ path }) => path)),
    ]),
  ]);
  if (known.has(context.reportedPath(typed))) return context.reportedPath(typed);
  const ending = `/${typed.replaceAll('\\', '/')}`;
  const matches = [...known].filter((path) => ['', '.scala', '.java'].some((end) => `/${path}`.endsWith(ending + end)));
  if (matches.length > 1) throw new SpelterError(`"${typed}" could mean ${listOf(matches, 6)}. Give one in full.`);
  if (matches[0] !== undefined) return matches[0];
  const hint = suggest(fileNameOf(ending), [...new Set([...known].map(fileNameOf))]);
  throw new SpelterError(`"${typed}" is not a source that has been built. ${hint}`);
}

function detailsOf({ out, shownPath }: Context, why: Why): Span[] {
  const row = (path: string, line: number, text: string, effect?: string): Span[] => [
    ['  ', styled('bold', shownPath(path) + (line > 0 ? `:${line}` : '')), ' ', out.sentence(text)],
    ...(effect ? [[styled('dim', '    -> '), out.sentence(effect)]] : []),
  ];
  const stepRow = ({ path, line, text, effect }: Step) => row(path, line, text, effect);
  if (why.kind === 'spared') {
    return why.classes.map(({ text, used }) => {
      const uses = used.length > 0 ? `; this source uses only ${listOf(used.map(code), 6)}` : '';
      return ['  ', out.sentence(`${text}${uses}`)];
    });
  }
  if (why.kind !== 'compiled') return [];
  const { start, chain, others } = why;
  const summarySaysAll = !start && chain.length === 1;
  return [
    ...(start ? row(start.path, 0, start.text, start.effect) : []),
    ...(summarySaysAll ? [] : chain.flatMap(stepRow)),
    ...(others.length > 0 ? ['It had other reasons too:', ...others.flatMap(stepRow)] : []),
  ];
}
