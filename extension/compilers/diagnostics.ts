import { sep } from 'node:path';
import { groupBy, sortedSet } from '../model/collections';
import type { Diagnostic, SourcePosition } from '../model/diagnostic';
import { literally } from '../model/patterns';
import type { Message, Span } from './protocol';
import type { SourceTexts } from './source-text';

export const UNCLAIMED = 'compiler.warn.proc.annotations.without.processors';

const FEATURE = /scala\.language\.|language feature|-language:/;
const DEPRECATION = /deprecat/i;

export function diagnosticOf(message: Message, texts: SourceTexts, pathOf: (file: string) => string): Diagnostic {
  const positionOf = ({ file, line, start, end }: Span): SourcePosition => {
    if (file === '' || file.startsWith('<')) return { path: '', line: 0 };
    const range = texts.rangeOf(file, start, end);
    return { path: pathOf(file), line, ...(range && { range }) };
  };
  const related = message.related.map(({ span, text }) => ({ ...positionOf(span), message: text }));
  const fixes = message.fixes.map(({ title, edits }) => ({
    title,
    edits: edits.flatMap(({ span, text }) => {
      const { path, range } = positionOf(span);
      return range ? [{ path, range, text }] : [];
    }),
  }));
  const code = codeOf(message.code);
  const explanation = message.explanation?.trim();
  return {
    severity: message.severity,
    ...positionOf(message.span),
    message: message.text.trimEnd(),
    ...(code !== undefined && { code }),
    ...(explanation && !message.text.includes(explanation) && { explanation }),
    ...(related.length > 0 && { related }),
    ...(fixes.length > 0 && { fixes }),
  };
}

/** A message is saved, and may be shown in another checkout. So it names the project's files as reports do. */
export function withoutRoot(message: Message, root: string): Message {
  const prefix = new RegExp(`(?<![\\w./\\\\-])${literally(root + sep)}`, 'g');
  const related = message.related.map((each) => ({ ...each, text: each.text.replace(prefix, '') }));
  return {
    ...message,
    text: message.text.replace(prefix, ''),
    explanation: message.explanation?.replace(prefix, ''),
    related,
  };
}

/** What a run says of itself rather than of the code, and a run of other sources would say differently. */
export function isAboutTheRun({ severity, text, code }: Message): boolean {
  if (severity === 'error') return false;
  if (code?.match(/^compiler\.note\.(deprecated|unchecked|removal|preview|varargs)\./)) return true;
  return /^(Found top level imports but no class|No class, trait or object)/.test(text);
}

/** The kind under which a warning is only counted, if it is. `spelledOut` are kinds that the user didn't ask to see. */
export function countedKindOf(message: Message, spelledOut: string[]): string | undefined {
  if (message.severity !== 'warning') return undefined;
  const kind = FEATURE.test(message.text) ? 'feature' : DEPRECATION.test(message.text) ? 'deprecation' : undefined;
  const unasked = kind !== undefined && spelledOut.includes(kind) && codeOf(message.code) === undefined;
  return unasked && message.span.line > 0 ? kind : undefined;
}

/** The source that holds the code which a warning of Scala 3 is about, if that was inlined. */
export function inlinedFromOf({ related }: Diagnostic): string | undefined {
  return related?.findLast(({ message }) => message.includes('inlined from'))?.path;
}

/** javac lists all the unclaimed annotations of a round in one warning. Each source keeps its own, as `ROUND NAME`. */
export function unclaimedKindOf(annotation: string): { kind: string } {
  return { kind: `${UNCLAIMED} ${annotation}` };
}

export function summariesOf(counted: string[]): Diagnostic[] {
  const warning = { severity: 'warning', path: '', line: 0 } as const;
  const unclaimed = sortedSet(counted.filter((kind) => kind.startsWith(UNCLAIMED))).map((kind) => kind.split(' '));
  return [
    ...[...groupBy(unclaimed, ([, round]) => round).values()].map((names) => ({
      ...warning,
      message: `No processor claimed any of these annotations: ${names.map(([, , name]) => name).join()}`,
      code: UNCLAIMED,
    })),
    ...[...groupBy(counted.filter((kind) => !kind.startsWith(UNCLAIMED)).sort(), (kind) => kind)].map(
      ([kind, { length }]) => ({
        ...warning,
        message: `${length} ${kind} warning${length === 1 ? '' : 's'}; re-run with -${kind} for details`,
      }),
    ),
  ];
}

/** Scala 3 sends the bare number of an error, and -1 for a message that has none. */
function codeOf(code: string | undefined): string | undefined {
  if (code === undefined || code.startsWith('-')) return undefined;
  return /^\d+$/.test(code) ? `E${code.padStart(3, '0')}` : code;
}
