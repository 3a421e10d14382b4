import { CONSTRUCTOR, HEADER } from '../../model/api';
import { simpleNameOf } from '../../model/class-names';
import type { Reason } from '../../model/reason';
import { isChangeReason, lineOfReason } from '../../model/reason-text';
import type { BuildReport } from '../../model/report';
import type { ProjectAnalysis } from '../../model/source';
import { capitalised, count, mention, partOf } from '../../model/wording';
import { changesOf, namesInReason } from '../causes';
import { describeClassChange } from '../change-text';
import { citationOf, type Citation } from '../declaration';
import type { Selection } from '../questions';
import { whyOf, type Why } from '../why';
import { blameOf, keyOfName } from './blame';

export type LinesOf = (path: string) => readonly (string | undefined)[];

export interface WhyView {
  why: Why;
  /** For each step of a chain, the line that it points at, if the source still has it. */
  citations: (Citation | null)[];
}

export function whyViewOf(build: BuildReport, path: string, analysis: ProjectAnalysis, lines: LinesOf): WhyView {
  const why = whyOf(build, path, analysis);
  if (why.kind !== 'compiled') return { why, citations: [] };
  return {
    why: { ...why, others: why.others.slice(0, 30) },
    citations: why.chain.map((step) => cite(step.path, step.reason, lines) ?? null),
  };
}

/** The text of the line that a reason points at. */
export function cite(path: string, reason: Reason, lines: LinesOf): Citation | undefined {
  const line = lineOfReason(reason);
  if (line === 0 || !isChangeReason(reason)) return undefined;
  const names = 'name' in reason ? [reason.name] : namesInReason(reason);
  const classes = ['via' in reason ? reason.via : undefined, reason.className].flatMap((name) =>
    name ? [simpleNameOf(name)] : [],
  );
  const spelled = names.filter((name) => partOf(name) === undefined);
  const isAboutClass =
    reason.kind === 'inherits' || spelled.length === 0 || names.includes(CONSTRUCTOR) || names.includes(HEADER);
  const words = [...spelled, ...(isAboutClass ? classes : []), ...(names.includes(CONSTRUCTOR) ? ['super'] : [])];
  return citationOf(lines(path), line, words);
}

/** One sentence on what a build meant for a source, a class or a name. */
export function summaryOf(build: BuildReport, selection: Selection, analysis: ProjectAnalysis): string {
  if (selection.kind === 'source') return whyOf(build, selection.path, analysis).summary;
  const { className } = selection;
  const name = selection.kind === 'name' ? selection.name : undefined;
  const change = changesOf(build).find(
    (found) =>
      found.className === className && (name === undefined || found.names.some((moved) => moved.name === name)),
  );
  if (change === undefined) {
    if (name === undefined) return whyOf(build, selection.path, analysis).summary;
    return `${capitalised(mention(className, name))} did not change in this build.`;
  }
  const users = blameOf(build).get(keyOfName(className, name))?.size ?? 0;
  const cost = users === 0 ? '' : `, which compiled ${count(users, 'other source')}`;
  return `${capitalised(describeClassChange(change, name === undefined ? [] : [name]))}${cost}.`;
}
