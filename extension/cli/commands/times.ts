import { Command } from 'commander';
import { type Comparison, comparisonOf } from '../../insight/times/comparison';
import { leadOf } from '../../insight/times/lead';
import { isTrace, traceOf } from '../../insight/times/trace';
import { timelineOf } from '../../insight/views/timeline';
import type { BuildReport } from '../../model/report';
import { describeSpot } from '../../model/time-text';
import { duration } from '../../model/wording';
import type { Context } from '../context';
import { buildFromHistory } from '../recorded-build';
import { writeAskedFile } from '../report-page';
import { type Span, styled } from '../terminal/output';
import { examples, jsonOption, wholeNumber } from './options';

interface Options {
  build?: number;
  against?: number;
  trace?: string;
  json?: true;
}

const SOURCES = 10;
const SPOTS = 3;

export function timesCommand(context: Context): Command {
  return new Command('times')
    .description("where the last build's time went")
    .option('--build <number>', 'an earlier build from the history', wholeNumber)
    .option('--against <number>', 'what made it slower or quicker than this build', wholeNumber)
    .option('--trace <file>', 'also write it as a Chrome trace, for Perfetto')
    .addOption(jsonOption('the answer'))
    .addHelpText('after', examples({ 'spelter times --build 7 --against 6': 'why build 7 took longer' }))
    .action(({ build: id, against, trace, json }: Options) => {
      const { root, out } = context;
      const build = buildFromHistory(root, id);
      const other = against === undefined ? undefined : buildFromHistory(root, against);
      if (trace !== undefined) writeAskedFile(context, '--trace', trace, traceOf(build), isTrace);
      if (other && json) out.json(comparisonOf(build, other, Infinity));
      else if (other) out.lines(comparisonLines(comparisonOf(build, other, SOURCES), context));
      else if (json) out.json(jsonOf(build));
      else out.lines(timeLines(build, context));
    });
}

function jsonOf(build: BuildReport): object {
  const { costs, criticalPath, sources, processors } = timelineOf(build, Infinity);
  return { build: build.id, ms: build.ms, summary: leadOf(build), costs, criticalPath, sources, processors };
}

function timeLines(build: BuildReport, { out, shownPath }: Context): Span[] {
  const { costs, criticalPath, sources, processors } = timelineOf(build, SOURCES);
  const row = (ms: number, ...text: Span[]) => [`${duration(ms).padStart(10)}  `, ...text];
  return [
    out.sentence(leadOf(build) ?? `Build ${build.id} has no times on record.`),
    ...costs
      .filter(({ ms }) => ms * 100 >= build.ms)
      .map(({ ms, label, cause }) => row(ms, out.sentence(cause === undefined ? label : `${label}, as ${cause}`))),
    ...section('The critical path', criticalPath ? [row(criticalPath.ms, criticalPath.modules.join(' > '))] : []),
    ...section(
      'Processors',
      processors.map(({ ms, name }) => row(ms, name)),
    ),
    ...section(
      'The slowest sources',
      sources.flatMap(({ ms, path, spots }) => [
        row(ms, styled('bold', shownPath(path))),
        ...spots
          .filter((spot) => spot.ms * 10 >= ms)
          .slice(0, SPOTS)
          .map((spot) => [
            ' '.repeat(4),
            row(spot.ms, out.sentence(describeSpot(spot)), spot.line > 0 ? `, line ${spot.line}` : ''),
          ]),
      ]),
    ),
  ];
}

function comparisonLines(
  { build, other, ms, otherMs, summary, costs, sources }: Comparison,
  { out, shownPath }: Context,
): Span[] {
  const cell = (time: number | undefined) => (time ? duration(time) : '-').padStart(10);
  const row = (times: { ms?: number; otherMs?: number }, text: Span) => [
    cell(times.ms),
    cell(times.otherMs),
    '  ',
    text,
  ];
  return [
    out.sentence(summary),
    styled('dim', `#${build}`.padStart(10) + `#${other}`.padStart(10)),
    ...costs
      .filter((cost) => Math.abs(cost.ms - cost.otherMs) * 100 >= Math.max(ms, otherMs))
      .map((cost) => row(cost, out.sentence(cost.label))),
    ...section(
      'The sources that differ most',
      sources.map((source) => row(source, shownPath(source.path))),
    ),
  ];
}

function section(title: string, rows: Span[]): Span[] {
  return rows.length === 0 ? [] : [`${title}:`, ...rows];
}
