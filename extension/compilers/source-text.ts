import fs from 'node:fs';
import { getOrCreate } from '../model/collections';
import type { Range } from '../model/diagnostic';

/** The text of sources as a compiler reads them. Each is read once. */
export class SourceTexts {
  private readonly texts = new Map<string, string>();
  private readonly lineStarts = new Map<string, number[]>();

  constructor(private readonly encoding = 'UTF-8') {}

  /** Empty for a file that has gone. */
  of(file: string): string {
    return getOrCreate(this.texts, file, () =>
      fs.existsSync(file) ? decode(fs.readFileSync(file), this.encoding) : '',
    );
  }

  rangeOf(file: string, start: number, end: number): Range | undefined {
    if (start < 0 || this.of(file) === '') return undefined;
    const starts = getOrCreate(this.lineStarts, file, () => [
      0,
      ...[...this.of(file).matchAll(/\r\n?|\n/g)].map((found) => found.index + found[0].length),
    ]);
    const place = (offset: number) => {
      const line = starts.findLastIndex((lineStart) => lineStart <= offset);
      return [line + 1, offset - (starts[line] ?? 0) + 1] as const;
    };
    const [startLine, startColumn] = place(start);
    const [endLine, endColumn] = place(Math.max(start, end));
    return { startLine, startColumn, endLine, endColumn };
  }
}

function decode(bytes: Buffer, encoding: string): string {
  const littleEndian = bytes[0] === 0xff && bytes[1] === 0xfe;
  const label = /^utf-?16$/i.test(encoding)
    ? `utf-16${littleEndian ? 'le' : 'be'}`
    : encoding.replace(/^cp(?=125\d)/i, 'windows-').replace(/^ms932$/i, 'shift_jis');
  try {
    return new TextDecoder(label).decode(bytes);
  } catch {
    // The JVM knows more code pages than Node does. Nearly all of those have one byte for each character.
    return bytes.toString('latin1');
  }
}
