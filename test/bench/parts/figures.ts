import os from 'node:os';
import { findJdk } from '../../../extension/compilers/jdk';

export const NO_FIGURE = '–';

export function sum(values: number[]) {
  return values.reduce((total, value) => total + value, 0);
}

export function median(values: number[]) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const count = (value: number) => Math.round(value).toLocaleString('en-US');
export const times = (value: number) => value.toFixed(value < 10 ? 2 : 1);
export const percent = (value: number) => `${Math.round(value * 100)}%`;
export const megabytes = (bytes: number) => (bytes < 1e8 ? (bytes / 1e6).toFixed(1) : count(bytes / 1e6));

/** The median of one figure over the runs, with its least and its most where those read differently. */
export function spread(values: number[], format: (value: number) => string) {
  if (values.length === 0 || !values.every(Number.isFinite)) return NO_FIGURE;
  const [least, most] = [format(Math.min(...values)), format(Math.max(...values))];
  return least === most ? least : `${format(median(values))} (${least} to ${most})`;
}

/** Laid out as the formatter would, so that it can be pasted into the docs as it is. */
export function markdownTable(title: string, head: string[], rows: string[][]) {
  const widths = head.map((_, column) => Math.max(3, ...[head, ...rows].map((row) => row[column].length)));
  const line = (cells: string[]) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  const rule = widths.map((width) => '-'.repeat(width));
  return [`### ${title}`, '', ...[head, rule, ...rows].map(line), ''].join('\n');
}

/** Call it before measuring: the load is then that of other programs. */
export function describeMachine(runs: number) {
  const processor = os.cpus()[0]?.model.trim() ?? os.arch();
  const memory = Math.round(os.totalmem() / 2 ** 30);
  return (
    `${os.availableParallelism()} cores of ${processor}, ${memory} GiB, ${os.type()} ${os.arch()}, ` +
    `Node ${process.versions.node}, JDK ${findJdk(process.env).version}. ` +
    `Load average at the start: ${os.loadavg()[0].toFixed(1)}. ` +
    (runs === 1 ? 'One run.' : `Median (least to most) of ${runs} runs.`) +
    '\n'
  );
}

/** Goes to standard error, which leaves standard output to the tables. */
export function progress(text: string) {
  console.error(text);
}
