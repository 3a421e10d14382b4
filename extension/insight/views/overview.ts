import { groupBy } from '../../model/collections';
import type { Diagnostic } from '../../model/diagnostic';
import { STRATEGIES, type Strategy } from '../../model/project';
import { isEditReason } from '../../model/reason-text';
import type { BuildReport, ModuleReport } from '../../model/report';
import { fileNameOf, shortNameOf, stretchesOf } from '../../model/wording';
import { causesOf, changesOf } from '../causes';
import { causeOfError, type ErrorCause } from '../error-causes';
import { headlineOf } from '../headline';
import type { Selection } from '../questions';
import { estimateOf, tallyOf, type Tally } from '../tally';
import { leadOf } from '../times/lead';
import type { LinesOf } from './why';

export interface Overview extends Pick<
  BuildReport,
  'id' | 'startedAt' | 'ms' | 'trigger' | 'strategy' | 'outcome' | 'inferred'
> {
  /** On its largest cost. The headline follows it. */
  lead?: string;
  headline: string;
  /** What the code in the headline stands for. */
  mentions: [text: string, selection: Selection][];
  tally: Tally;
  /** Of the compiled sources, those that the user edited or added. */
  edited: number;
  /** Whether it took whole modules, for a reason other than an edit. */
  wholesale: boolean;
  estimates: { strategy: Strategy; sources: number }[];
  /** The first few. */
  errors: (Pick<Diagnostic, 'path' | 'line' | 'message'> & { cause?: ErrorCause })[];
  modules: Pick<ModuleReport, 'name' | 'outcome'>[];
}

export function overviewOf(build: BuildReport, lines: LinesOf): Overview {
  const { id, startedAt, ms, trigger, strategy, outcome, inferred } = build;
  const edits = [...causesOf(build).byPath.values()]
    .map(([first]) => first?.reasons.find(isEditReason)?.kind)
    .filter((kind) => kind !== undefined);
  const edited = edits.filter((kind) => kind === 'edited' || kind === 'added').length;
  const [lead, headline] = [leadOf(build), headlineOf(build)];
  return {
    id,
    startedAt,
    ms,
    trigger,
    strategy,
    outcome,
    inferred,
    lead,
    headline,
    mentions: mentionsIn(`${lead ?? ''} ${headline}`, build),
    tally: tallyOf(build),
    edited,
    wholesale: edits.some((kind) => !['edited', 'added', 'regenerated', 'product-changed'].includes(kind)),
    estimates: STRATEGIES.flatMap((other) => {
      const sources = other === strategy ? undefined : estimateOf(build, other);
      return sources === undefined ? [] : [{ strategy: other, sources }];
    }),
    errors: build.diagnostics
      .filter(({ severity }) => severity === 'error')
      .slice(0, 20)
      .map((error) => {
        const { path, line, message } = error;
        return { path, line, message, cause: causeOfError(build, error, path === '' ? [] : lines(path)) };
      }),
    modules: build.modules.map((module) => ({ name: module.name, outcome: module.outcome })),
  };
}

/** Leaves out a short name that two things of the build share. */
function mentionsIn(headline: string, build: BuildReport): Overview['mentions'] {
  const wanted = new Set(stretchesOf(headline).map(({ text }) => text));
  const candidates: Overview['mentions'] = [];
  for (const path of causesOf(build).byPath.keys()) candidates.push([fileNameOf(path), { kind: 'source', path }]);
  for (const { className, origin, names } of changesOf(build)) {
    const [owner, { path }] = [shortNameOf(className), origin];
    candidates.push([owner, { kind: 'class', path, className }]);
    for (const { name } of names) candidates.push([`${owner}.${name}`, { kind: 'name', path, className, name }]);
  }
  return [
    ...groupBy(
      candidates.filter(([text]) => wanted.has(text)),
      ([text]) => text,
    ).values(),
  ]
    .filter((same) => new Set(same.map(([, { path }]) => path)).size === 1)
    .flatMap((same) => same.slice(0, 1));
}
