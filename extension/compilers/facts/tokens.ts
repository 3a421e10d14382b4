/** A source cut into tokens, well enough to find its names, imports and definitions. Comments are left out. */
export interface Token {
  kind: 'name' | 'literal' | 'mark';
  text: string;
  line: number;
  /** Of the token's line. */
  indent: number;
  startsLine: boolean;
}

const WORD = /[\p{L}\p{Nl}_$][\p{L}\p{N}\p{M}_$]*/uy;
const OPERATOR = /(?:(?!\/[/*])[!#%&*+\-/:<=>?@\\^|~\p{Sm}\p{So}])+/uy;
const NUMBER_OR_CHARACTER = /\d[\w]*(?:\.\d\w*)?|'(?:\\.[^'\n]*|[^'\\\n])'/y;
const QUOTED_NAME = /`[^`\n]+`/y;
const SPLICED_NAME = /[\p{L}_][\p{L}\p{N}_]*/uy;

const OPENING = new Set(['(', '[', '{']);
export const CLOSING = new Set([')', ']', '}']);

/** Reads Scala, and Java too. Text that neither compiler would take still gives tokens. */
export function tokenize(text: string): Token[] {
  return new Tokenizer(text).all();
}

/** By how much the token changes the depth of brackets. */
export function depthStep({ kind, text }: Token): number {
  if (kind !== 'mark') return 0;
  return OPENING.has(text) ? 1 : CLOSING.has(text) ? -1 : 0;
}

class Tokenizer {
  private readonly tokens: Token[] = [];
  /** For each open brace, the quotes of the string that goes on after it closes, if it is that of a splice. */
  private readonly braces: (string | undefined)[] = [];
  private at = 0;
  private line = 1;
  private lineStart = 0;
  private indent = 0;

  constructor(private readonly text: string) {}

  all(): Token[] {
    while (this.at < this.text.length) this.next();
    return this.tokens;
  }

  private next(): void {
    const character = this.text.charAt(this.at);
    if (character <= ' ') return this.step();
    if (character === '/' && this.sees('//')) return this.skipLine();
    if (character === '/' && this.sees('/*')) return this.skipComment();
    if (character === '"') return this.string(this.openQuotes(), false);
    const word = this.match(WORD);
    if (word !== undefined) return this.word(word);
    const operator = this.match(OPERATOR);
    if (operator !== undefined) return this.take('name', operator);
    const literal = this.match(NUMBER_OR_CHARACTER);
    if (literal !== undefined) return this.take('literal', literal);
    const quoted = this.match(QUOTED_NAME);
    if (quoted !== undefined) return this.take('name', quoted.slice(1, -1), quoted.length);
    this.take('mark', character);
    if (character === '{') this.braces.push(undefined);
    const quotes = character === '}' ? this.braces.pop() : undefined;
    if (quotes !== undefined) this.string(quotes, true);
  }

  private word(word: string): void {
    const suffix = word.length > 1 && word.endsWith('_') ? this.match(OPERATOR, word.length) : undefined;
    this.take('name', word + (suffix ?? ''));
    if (this.sees('"')) this.string(this.openQuotes(), true);
  }

  private openQuotes(): string {
    const quotes = this.sees('"""') ? '"""' : '"';
    this.at += quotes.length;
    return quotes;
  }

  /** Reads to the end of a string, or to the start of a splice in it. */
  private string(quotes: string, interpolated: boolean): void {
    const { line } = this;
    const start = this.at;
    const literal = () => {
      const text = `"${this.text.slice(start, this.at)}`;
      this.tokens.push({ kind: 'literal', text, line, indent: this.indent, startsLine: false });
    };
    while (this.at < this.text.length && !this.sees(quotes) && !(quotes === '"' && this.sees('\n'))) {
      if (interpolated && this.sees('${')) {
        literal();
        this.tokens.push({ kind: 'mark', text: '{', line: this.line, indent: this.indent, startsLine: false });
        this.at += 2;
        this.braces.push(quotes);
        return;
      }
      const spliced = interpolated && this.sees('$') ? this.match(SPLICED_NAME, 1) : undefined;
      if (spliced)
        this.tokens.push({ kind: 'name', text: spliced, line: this.line, indent: this.indent, startsLine: false });
      if ((quotes === '"' && this.sees('\\')) || (interpolated && (this.sees('$$') || this.sees('$"')))) this.step();
      this.step();
    }
    literal();
    if (this.sees(quotes)) this.at += quotes.length;
    while (quotes === '"""' && this.sees('"')) this.at++;
  }

  private skipLine(): void {
    const end = this.text.indexOf('\n', this.at);
    this.at = end < 0 ? this.text.length : end;
  }

  /** Scala's comments nest. A Java comment that seems to open another would run to the end, so it is read flat. */
  private skipComment(): void {
    const marks = /\/\*|\*\//g;
    marks.lastIndex = this.at + 2;
    let depth = 1;
    while (depth > 0) {
      const mark = marks.exec(this.text);
      if (!mark) break;
      depth += mark[0] === '/*' ? 1 : -1;
    }
    const flat = this.text.indexOf('*/', this.at + 2);
    const end = depth === 0 ? marks.lastIndex : flat < 0 ? this.text.length : flat + 2;
    while (this.at < end) this.step();
  }

  private take(kind: Token['kind'], text: string, length = text.length): void {
    const startsLine = this.tokens.at(-1)?.line !== this.line;
    if (startsLine) this.indent = this.at - this.lineStart;
    this.tokens.push({ kind, text, line: this.line, indent: this.indent, startsLine });
    this.at += length;
  }

  private step(): void {
    if (this.text.charCodeAt(this.at++) !== 10) return;
    this.line++;
    this.lineStart = this.at;
  }

  private sees(text: string): boolean {
    return this.text.startsWith(text, this.at);
  }

  private match(pattern: RegExp, ahead = 0): string | undefined {
    pattern.lastIndex = this.at + ahead;
    return pattern.exec(this.text)?.[0];
  }
}
