import { headlineOf } from '../../insight/headline';
import { tallyOf } from '../../insight/tally';
import { leadOf } from '../../insight/times/lead';
import { groupBy } from '../../model/collections';
import { describeReason, labelOfReason, lineOfReason } from '../../model/reason-text';
import type { BuildReport, ModuleReport, Wave } from '../../model/report';
import { count, duration, fileNameOf, figure, listOf } from '../../model/wording';
import { type Output, type Span, styled } from './output';

/** A wave with more sources than this gets a line for each reason, in place of one for each source. */
const LISTED_SOURCES = 5;
const LISTED_REASONS = 4;
/** From here on, people ask where the time went. */
const SLOW_MS = 3000;

/** What was compiled, why, and how long it took. */
export function buildSummary(report: BuildReport, output: Output, verbose: boolean): Span[] {
  const modules = report.modules.flatMap((module) => moduleSummary(module, output, verbose));
  const hasSpread = report.modules.some(({ waves, spared }) => waves.length > 1 || spared.length > 0);
  const lead = report.ms >= SLOW_MS ? leadOf(report) : undefined;
  return [
    ...modules,
    ...(report.ok && hasSpread ? [output.sentence(headlineOf(report))] : []),
    ...(lead === undefined ? [] : [output.sentence(lead)]),
    verdict(report, modules.length > 0),
  ];
}

export function moduleSummary(module: ModuleReport, output: Output, verbose: boolean): Span[] {
  const { name, waves, restored, deleted, spared, sourceCount } = module;
  const compiled = new Set(waves.flatMap(({ sources }) => sources.map(({ path }) => path))).size;
  const share = `${compiled === sourceCount ? '' : `${figure(compiled)} of `}${count(sourceCount, 'source')}`;
  const verb = { succeeded: 'compiled', failed: 'failed on', cancelled: 'cancelled on', blocked: '' }[module.outcome];
  const facts = [
    compiled > 0 && `${verb} ${share}${waves.length > 1 ? ` in ${waves.length} waves` : ''}`,
    restored.length > 0 && `restored ${count(restored.length, 'source')} from the cache`,
    deleted.length > 0 && `removed the output of ${listOf(deleted.map(fileNameOf))}`,
    spared.length > 0 && module.outcome === 'succeeded' && `spared ${figure(spared.length)}`,
    module.outcome === 'blocked' && 'not built',
  ].filter((fact) => fact !== false);
  if (facts.length === 0) return [];

  const isFirst = waves.every(({ sources }) => sources.every(({ reasons }) => reasons[0]?.kind === 'first-build'));
  if (compiled > 0 && isFirst && !verbose) return [[styled('bold', name), `: ${facts.join(', ')} (first build)`]];

  const rows = waves.flatMap((wave, index) =>
    rowsOf(wave, verbose).map((row, at) => ({ ...row, label: at === 0 ? `wave ${index + 1}` : '' })),
  );
  const labelWidth = `wave ${waves.length}`.length;
  const width = rows.reduce((widest, { subject }) => Math.max(widest, subject.length), 0);
  return [
    [styled('bold', name), `: ${facts.join(', ')}`],
    ...rows.map(({ label, subject, reason, line }) => [
      styled('dim', `  ${label.padEnd(labelWidth)}  `),
      `${subject.padEnd(width)}  `,
      output.sentence(reason),
      line ? styled('dim', ` (line ${line})`) : '',
    ]),
  ];
}

interface Row {
  subject: string;
  reason: string;
  line?: number;
}

function rowsOf({ sources }: Wave, verbose: boolean): Row[] {
  const firsts = sources.flatMap(({ path, reasons: [reason] }) => (reason ? [{ path, reason }] : []));
  if (verbose || firsts.length <= LISTED_SOURCES) {
    return firsts.map(({ path, reason }) => ({
      subject: verbose ? path : fileNameOf(path),
      reason: describeReason(reason),
      line: lineOfReason(reason),
    }));
  }
  const bySentence = groupBy(firsts, ({ reason }) => describeReason(reason));
  const isVaried = bySentence.size > LISTED_REASONS;
  const groups = isVaried ? groupBy(firsts, ({ reason }) => labelOfReason(reason.kind)) : bySentence;
  return [...groups]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([reason, group]) =>
      group.length === 1
        ? { subject: fileNameOf(group[0]?.path ?? ''), reason }
        : { subject: count(group.length, 'source'), reason: isVaried ? reason : `each ${reason}` },
    );
}

function verdict(report: BuildReport, didWork: boolean): Span {
  const { sources, errors, warnings } = tallyOf(report);
  const time = duration(report.ms);
  const problems = [errors > 0 && count(errors, 'error'), warnings > 0 && count(warnings, 'warning')];
  const standing = problems.some(Boolean) ? `, with ${listOf(problems.filter((text) => text !== false))}.` : '.';
  if (report.outcome === 'cancelled') return [styled('yellow', 'Cancelled'), ` after ${time}.`];
  if (!report.ok) return [styled('red', 'Failed'), ` in ${time}${standing}`];
  if (didWork) return [styled('green', 'Built'), ` in ${time}${standing}`];
  if (sources === 0) return [styled('yellow', 'Nothing to build'), ': no source folder holds a .scala or .java file.'];
  return [styled('green', 'Up to date'), `: checked ${count(sources, 'source')} in ${time}${standing}`];
}
