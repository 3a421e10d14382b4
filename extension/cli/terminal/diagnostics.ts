import fs from 'node:fs';
import path from 'node:path';
import type { Diagnostic, SourcePosition, Severity } from '../../model/diagnostic';
import { decodeText } from '../../project/decode-text';
import { harmless, linesOf, type Span, type Style, styled } from './output';

/** The lines of a source, or nothing if it can't be read. */
export type SourceReader = (path: string) => string[] | undefined;
type ShownPath = (path: string) => string;

const STYLES: Record<Severity, Style> = { error: 'red', warning: 'yellow', info: 'cyan' };
/** Generated code can have lines of any length, of which only the part around the fault is shown. */
const EXCERPT_WIDTH = 200;

/** All that the compiler said: place, code, message, the line with a mark under the fault, and its further help. */
export function wholeDiagnostic(diagnostic: Diagnostic, read: SourceReader, shownPath: ShownPath): Span[] {
  const { severity, message, explanation, related = [], fixes = [] } = diagnostic;
  const indented = (lines: string[]) => lines.map((line) => (line === '' ? '' : `  ${line}`));
  return [
    briefDiagnostic(diagnostic, shownPath),
    ...indented(linesOf(message).slice(1)),
    ...excerpt(diagnostic, read, STYLES[severity]),
    ...related.flatMap((other) => {
      const [first = '', ...rest] = linesOf(other.message);
      return [['  ', positionOf(other, shownPath), first], ...indented(rest), ...excerpt(other, read, 'cyan')];
    }),
    ...(explanation ? indented(['', ...linesOf(explanation)]) : []),
    ...fixes.map(({ title }) => ['  ', styled('green', 'fix: '), linesOf(title).join(' ')]),
  ];
}

/** One line, in the form that editors and CI systems turn into a link. */
export function briefDiagnostic(diagnostic: Diagnostic, shownPath: ShownPath): Span {
  const { severity, message, code } = diagnostic;
  return [
    positionOf(diagnostic, shownPath),
    styled(STYLES[severity], `${severity}:`),
    ` ${linesOf(message)[0] ?? ''}`,
    code ? styled('dim', ` [${code}]`) : '',
  ];
}

export function sourceReader(root: string): SourceReader {
  const read = new Map<string, string[] | undefined>();
  return (source) => {
    if (!read.has(source)) read.set(source, readLines(path.resolve(root, source)));
    return read.get(source);
  };
}

function readLines(file: string): string[] | undefined {
  try {
    return decodeText(fs.readFileSync(file)).split(/\r\n?|\n/);
  } catch {
    return undefined;
  }
}

function positionOf({ path, line, range }: SourcePosition, shownPath: ShownPath): Span {
  if (path === '') return '';
  const column = range?.startLine === line ? range.startColumn : 0;
  const numbers = line > 0 ? [line, column].filter((number) => number > 0) : [];
  return [styled('bold', `${[shownPath(path), ...numbers].join(':')}:`), ' '];
}

function excerpt({ path, line, range }: SourcePosition, read: SourceReader, style: Style): Span[] {
  const text = path === '' ? undefined : read(path)?.[line - 1];
  if (text === undefined || text.trim() === '') return [];
  const gutter = (label: string) => styled('dim', `  ${label.padStart(String(line).length)} | `);
  if (!range || line < range.startLine || line > range.endLine) {
    return [[gutter(String(line)), text.slice(0, EXCERPT_WIDTH)]];
  }
  const start = range.startLine === line ? range.startColumn - 1 : text.search(/\S/);
  const end = range.endLine === line ? range.endColumn - 1 : text.length;
  const from = text.length > EXCERPT_WIDTH ? Math.max(0, start - EXCERPT_WIDTH / 2) : 0;
  const to = from + EXCERPT_WIDTH;
  const padding = harmless(text.slice(from, start)).replace(/[^\t]/gu, ' ');
  const marks = harmless(text.slice(start, Math.min(end, to))).replace(/./gsu, '^') || '^';
  return [
    [gutter(String(line)), text.slice(from, to)],
    [gutter(''), padding, styled(style, marks)],
  ];
}
