import { Command, Option } from 'commander';
import { findSubject, impactOf, type NameCost, nameCostsOf, type Subject } from '../../insight/impact';
import { SpelterError } from '../../model/errors';
import type { ProjectAnalysis } from '../../model/source';
import { describeImpact } from '../../model/time-text';
import { count } from '../../model/wording';
import { printBranchEstimate } from '../branch-estimate';
import { analysisOf } from '../building';
import type { Context } from '../context';
import { costliestNames, costRows, impactRows } from '../terminal/name-costs';
import { styled } from '../terminal/output';
import { examples, jsonOption, noServerOption, wholeNumber } from './options';

interface Options {
  max?: number;
  since?: string;
  markdown?: true;
  json?: true;
}

export function impactCommand(context: Context): Command {
  return new Command('impact')
    .description('what a change to a source, a class or a member would compile')
    .argument('[file-or-name]', 'without one, the names whose change would cost most')
    .option('--max <sources>', 'fail if a change to some name would compile more than this', wholeNumber)
    .addOption(
      new Option('--since <ref>', 'estimate what the changes since a git branch or commit cost to build').conflicts(
        'max',
      ),
    )
    .addOption(new Option('--markdown', 'with --since, print it for a pull request').conflicts('json'))
    .addOption(jsonOption('the answer'))
    .addOption(noServerOption())
    .addHelpText(
      'after',
      examples({
        'spelter impact Money.plus': 'one member',
        'spelter impact Money.scala': 'every signature in a source',
        'spelter impact --max 200': 'a check for CI',
        'spelter impact --since main': 'what this branch costs whoever pulls it',
      }),
    )
    .action(async (typed: string | undefined, { max, since, markdown, json }: Options) => {
      if (since !== undefined && typed !== undefined)
        throw new SpelterError('Give either a file or a name, or --since.');
      if (since !== undefined)
        return printBranchEstimate(context, since, json ? 'json' : markdown ? 'markdown' : 'text');
      if (markdown)
        throw new SpelterError('--markdown goes with --since, as in "spelter impact --since main --markdown".');
      // A check must judge the sources as they are now.
      const analysis = await analysisOf(context, { fresh: max !== undefined });
      const subject = typed === undefined ? undefined : subjectOf(context, analysis, typed);
      if (max !== undefined) printCheck(context, nameCostsOf(analysis, subject), max, json);
      else if (subject) printImpact(context, analysis, subject, json);
      else printCostliest(context, nameCostsOf(analysis), json);
    });
}

function subjectOf(context: Context, analysis: ProjectAnalysis, typed: string): Subject {
  const path = context.reportedPath(typed);
  return findSubject(analysis, analysis.modules.some(({ sources }) => sources.has(path)) ? path : typed);
}

function printImpact({ out, shownPath }: Context, analysis: ProjectAnalysis, subject: Subject, json?: true): void {
  const impact = impactOf(analysis, subject);
  if (json) out.json(impact);
  else out.lines([out.sentence(describeImpact(impact)), ...impactRows(impact.sources, out, shownPath)]);
}

function printCostliest({ out, shownPath }: Context, costs: NameCost[], json?: true): void {
  if (json) out.json({ names: costs });
  else out.lines(costliestNames(costs, out, shownPath));
}

function printCheck(context: Context, costs: NameCost[], max: number, json?: true): void {
  const { out, shownPath } = context;
  const over = costs.filter(({ sources }) => sources > max);
  const limit = count(max, 'other source');
  const heading = styled('red', `${count(over.length, 'name')} would compile more than ${limit} if changed:`);
  context.outcome = { status: over.length > 0 ? 1 : 0 };
  if (json) out.json({ ok: over.length === 0, max, names: over });
  else if (over.length === 0) out.line(`No change to a name would compile more than ${limit}.`);
  else out.lines([heading, ...costRows(over, out, ({ path }) => shownPath(path))]);
}
