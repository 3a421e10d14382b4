import path from 'node:path';
import { type Estimate, estimateOfTrial } from '../insight/estimate';
import { markdownOf } from '../insight/estimate-markdown';
import { roughly } from '../model/time-text';
import { code, count } from '../model/wording';
import { changesSince, gitOf } from '../store/git';
import { analysisOf } from './building';
import type { Context } from './context';
import { impactRows } from './terminal/name-costs';
import { type Span, styled } from './terminal/output';

const CURE = 'Inside a git repository, give --since a branch or a commit, such as main or HEAD~3.';

/** What the changes since the branch left `ref`, uncommitted ones too, cost someone who has built that. */
export async function printBranchEstimate(
  context: Context,
  ref: string,
  format: 'text' | 'markdown' | 'json',
): Promise<void> {
  const { root, out, signal } = context;
  const { env } = context.call;
  const { paths, texts } = await changesSince(gitOf(env, CURE, signal), root, ref);
  const analysis = await analysisOf(context, { fresh: true });
  const project = await context.project();
  context.progress.show(`Compiling the changed sources as they were at ${ref}`);
  const trial = await (await context.engine()).trial({ project, env, signal, texts, areEarlier: true });
  const buildFiles = paths.filter((file) => project.origin.files.includes(path.resolve(root, file)));
  const estimate = estimateOfTrial(analysis, trial, `The changes since ${code(ref)}`, buildFiles);
  if (format === 'json') out.json({ since: ref, ...estimate });
  else if (format === 'markdown') out.write(markdownOf(estimate));
  else out.lines(linesOf(estimate, context));
}

function linesOf(estimate: Estimate, { out, shownPath }: Context): Span[] {
  return [
    [styled('bold', 'Estimate: '), out.sentence(estimate.summary)],
    ...estimate.causes.flatMap((cause) => [
      [
        out.sentence(cause.text),
        styled('dim', `: ${count(cause.sources.length, 'source')}${cause.ms ? `, ${roughly(cause.ms)}` : ''}`),
      ],
      ...impactRows(cause.sources, out, shownPath),
    ]),
    ...estimate.caveats.map((caveat) => out.sentence(caveat)),
  ];
}
