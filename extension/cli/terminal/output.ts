import pico from 'picocolors';
import type { Environment } from '../../model/project';
import { stretchesOf } from '../../model/wording';

export type Style = 'bold' | 'dim' | 'red' | 'green' | 'yellow' | 'cyan';
/** A stretch of a line. Whatever it holds is shown as text, and never acts on the terminal. */
export type Span = string | { text: string; style: Style } | Span[];

export function styled(style: Style, text: string): Span {
  return { text, style };
}

/** Standard output or standard error. */
export class Output {
  /** The terminal's width. Absent for a pipe, a file, or a terminal that can't redraw a line. */
  readonly columns?: number;
  private readonly colours: ReturnType<typeof pico.createColors>;

  constructor(
    /** Writes text as it is, for formats that do their own escaping. */
    readonly write: (text: string) => void,
    columns: number | undefined,
    env: Environment,
  ) {
    this.columns = env.TERM === 'dumb' ? undefined : columns;
    this.colours = pico.createColors(this.columns !== undefined && !env.NO_COLOR);
  }

  line(...spans: Span[]): void {
    this.lines([spans]);
  }

  lines(lines: Span[]): void {
    if (lines.length > 0) this.write(lines.map((line) => `${this.render(line)}\n`).join(''));
  }

  json(value: unknown): void {
    this.write(`${JSON.stringify(value)}\n`);
  }

  /** One of the model's sentences. Its code is set apart by colour where there is colour, and else by backticks. */
  sentence(text: string): Span {
    if (!this.colours.isColorSupported) return text;
    return stretchesOf(text).map((stretch) => (stretch.code ? styled('cyan', stretch.text) : stretch.text));
  }

  private render(span: Span): string {
    if (typeof span === 'string') return harmless(span);
    if (Array.isArray(span)) return span.map((part) => this.render(part)).join('');
    return this.colours[span.style](harmless(span.text));
  }
}

/** Spells out control characters, and those that reverse the direction of text. Tabs stay. */
export function harmless(text: string): string {
  // A listing has a million lines, and nearly all are plain ASCII.
  if (!/[^ -~]/.test(text)) return text;
  return text.replace(
    /(?!\t)[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function linesOf(text: string): string[] {
  return text.trimEnd().split(/\r?\n/);
}
