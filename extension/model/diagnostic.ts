export type Severity = 'error' | 'warning' | 'info';

export interface Diagnostic extends SourcePosition {
  severity: Severity;
  message: string;
  /** Such as `E007` or `compiler.err.cant.resolve`. */
  code?: string;
  /** Scala 3's longer account, given under `-explain`. */
  explanation?: string;
  related?: (SourcePosition & { message: string })[];
  fixes?: QuickFix[];
}

export interface SourcePosition {
  /** Empty for a message about no file. */
  path: string;
  /** From 1, or 0 for a message about no line. */
  line: number;
  range?: Range;
}

/** Lines and columns count from 1, columns in UTF-16 units. The end is exclusive. */
export interface Range {
  startLine: number;
  startColumn: number;
  endLine: number;
  endColumn: number;
}

export interface QuickFix {
  title: string;
  edits: { path: string; range: Range; text: string }[];
}
