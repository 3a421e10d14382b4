import type { ClassChange } from '../model/api';
import { classNameOf, decodeOperators } from '../model/class-names';
import { groupBy } from '../model/collections';
import { parseInput } from '../model/compile-time';
import type { Reason } from '../model/reason';
import { isChangeReason } from '../model/reason-text';
import type { ProjectAnalysis } from '../model/source';
import { roughly } from '../model/time-text';
import type { Trial } from '../model/trial';
import { capitalised, code, count, figure, listOf, mention } from '../model/wording';
import { catalogueOf } from './catalogue';
import { namesInReason } from './causes';
import { describeClassChange } from './change-text';
import { compareText, distinct } from './collections';
import { type Impact, nextWaveOf } from './impact';
import { priceOf } from './times/prices';

/** What building a set of edits would cost: the edited sources, and the wave after them. */
export interface Estimate {
  summary: string;
  /** In warm compilers. Absent until the modules have been compiled in this checkout. */
  ms?: number;
  edited: Trial['sources'];
  /** The changes that compile other sources, costliest first. `text` is a clause. */
  causes: { text: string; path: string; sources: Impact['sources']; ms?: number }[];
  /** How many sources that makes, beside the edited ones. */
  others: number;
  sourceCount: number;
  /** Sentences on what could make it cost more. */
  caveats: string[];
}

/** `subject` opens the summary, as `The next build`. `buildFiles` are those that differ too. */
export function estimateOfTrial(
  analysis: ProjectAnalysis,
  trial: Trial,
  subject: string,
  buildFiles: string[] = [],
): Estimate {
  const touched = new Set(trial.sources.map(({ path }) => path));
  const byName = nextWaveOf(analysis, trial.changes, touched);
  const sources = [
    ...byName,
    ...expandersOf(analysis, trial, new Set([...touched, ...byName.map(({ path }) => path)])),
  ];
  const compiled = trial.sources.filter(({ how }) => how !== 'deleted');
  const [first, next] = [priceOf(analysis, compiled), priceOf(analysis, sources)];
  const ms = first === undefined || next === undefined ? undefined : first + next;
  const sourceCount = catalogueOf(analysis).entries.length;
  const caveats = [
    ...(trial.gap === undefined ? [] : [`It may be more, as ${trial.gap}.`]),
    ...(buildFiles.length === 0 ? [] : [`It may be more, as ${listOf(buildFiles.map(code))} changed too.`]),
    ...(sources.length === 0 ? [] : ['More waves follow if those sources change their own signatures.']),
  ];
  const time = ms ? `, in ${roughly(ms)}` : '';
  const others = sources.length === 0 ? 'no other' : count(sources.length, 'other');
  const summary =
    trial.sources.length === 0
      ? `${subject} would compile nothing: no source differs.`
      : `${subject} would compile ${count(compiled.length, 'edited source')} and ${others}, of ${figure(sourceCount)}${time}.`;
  return {
    summary,
    ms,
    edited: trial.sources,
    causes: causesAmong(analysis, sources, trial.changes),
    others: sources.length,
    sourceCount,
    caveats,
  };
}

function causesAmong(
  analysis: ProjectAnalysis,
  sources: Impact['sources'],
  changes: ClassChange[],
): Estimate['causes'] {
  const blamed = sources.flatMap((source) =>
    isChangeReason(source.reason) ? [{ ...source, reason: source.reason }] : [],
  );
  return [
    ...groupBy(blamed, ({ reason }) => `${String(reason.kind === 'ran-changed-code')} ${reason.className}`).values(),
  ]
    .flatMap((some) => {
      const reason = some[0]?.reason;
      if (!reason) return [];
      const change = changes.find(({ className }) => className === reason.className);
      const text =
        reason.kind === 'ran-changed-code' || !change
          ? `code in ${mention(reason.className, ('method' in reason && reason.method) || '')} changed, which runs at compile time`
          : describeClassChange(change, distinct(some.flatMap((each) => namesInReason(each.reason))));
      return { text: capitalised(text), path: reason.origin.path, sources: some, ms: priceOf(analysis, some) };
    })
    .sort((a, b) => (b.ms ?? 0) - (a.ms ?? 0) || b.sources.length - a.sources.length || compareText(a.text, b.text));
}

/** The sources for which a macro ran code that has changed, or looked into a class that has. */
function expandersOf(
  analysis: ProjectAnalysis,
  { changes, changedCode }: Trial,
  taken: ReadonlySet<string>,
): Impact['sources'] {
  const catalogue = catalogueOf(analysis);
  const [methods, classes] = [new Set(changedCode), new Map(changes.map((change) => [change.className, change]))];
  const reasonFor = (input: string, by: string, line: number): Reason[] => {
    const { kind, subject } = parseInput(input);
    const origin = kind === 'type' || kind === 'interface' ? classes.get(subject)?.origin : undefined;
    if (origin) return [{ kind: 'inspected-changed-class', className: subject, origin, by, line }];
    if (kind !== 'run' || !methods.has(subject)) return [];
    const [owner = '', method = ''] = subject.split('#');
    const className = classNameOf(owner);
    const home = catalogue.definitionOf(className)?.entry;
    if (!home) return [];
    const from = { kind: 'source', module: home.module.name, path: home.source.path } as const;
    return [{ kind: 'ran-changed-code', className, origin: from, by, method: decodeOperators(method), line }];
  };
  return catalogue.entries.flatMap(({ module, source: { path, expansions = [] } }) => {
    const [reason] = taken.has(path)
      ? []
      : expansions.flatMap(({ by, line, inputs }) => inputs.flatMap((input) => reasonFor(input, by, line)));
    return reason ? [{ module: module.name, path, reason }] : [];
  });
}
