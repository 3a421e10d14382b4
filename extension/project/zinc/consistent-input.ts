/** The values of Zinc's consistent format: big-endian numbers, counted lists, and strings that are spelled only once. */
export class ConsistentInput {
  private at = 0;
  private readonly strings: string[] = [];

  constructor(private readonly bytes: Buffer) {}

  get isAtEnd(): boolean {
    return this.at === this.bytes.length;
  }

  byte(): number {
    return this.bytes.readUInt8(this.advance(1));
  }

  int(): number {
    return this.bytes.readInt32BE(this.advance(4));
  }

  long(): bigint {
    return this.bytes.readBigInt64BE(this.advance(8));
  }

  /** A length, or a reference to an earlier string counting down from -2. Null comes as -1, and reads as empty. */
  string(): string {
    const mark = this.int();
    if (mark === 0 || mark === -1) return '';
    if (mark < 0) return this.strings[-2 - mark] ?? this.fail('a reference to no string');
    const text = this.bytes.toString('utf8', this.advance(mark), this.at);
    this.strings.push(text);
    return text;
  }

  /** The count is of values, of which an item may take several. */
  list<T>(read: () => T, valuesPerItem = 1): T[] {
    const length = Math.max(0, this.int()) / valuesPerItem;
    if (!Number.isInteger(length) || length > this.bytes.length - this.at) this.fail('a list of impossible length');
    return Array.from({ length }, read);
  }

  texts(): string[] {
    return this.list(() => this.string());
  }

  map<T>(read: () => T, valuesPerValue = 1): Map<string, T> {
    return new Map(this.list(() => [this.string(), read()] as const, valuesPerValue + 1));
  }

  fail(what: string): never {
    throw new Error(`${what} at byte ${this.at}`);
  }

  private advance(length: number): number {
    if (length > this.bytes.length - this.at) this.fail('an early end');
    return (this.at += length) - length;
  }
}
