import { ClassFormatError } from './format-error';

/** A position in a stretch of a file. No read goes past the stretch's end. */
export class Input {
  constructor(
    readonly bytes: Buffer,
    readonly file: string,
    public at = 0,
    readonly end = bytes.length,
  ) {}

  get done(): boolean {
    return this.at >= this.end;
  }

  /** The next byte, without moving. */
  peek(): number {
    return this.fork().u1();
  }

  u1(): number {
    return this.bytes[this.skip(1)] ?? 0;
  }

  u2(): number {
    return u2At(this.bytes, this.skip(2));
  }

  u4(): number {
    return this.s4() >>> 0;
  }

  s1(): number {
    return (this.u1() << 24) >> 24;
  }

  s2(): number {
    return (this.u2() << 16) >> 16;
  }

  s4(): number {
    const at = this.skip(4);
    return (u2At(this.bytes, at) << 16) | u2At(this.bytes, at + 2);
  }

  /** Returns where the skipped bytes start. */
  skip(length: number): number {
    const start = this.at;
    if (length > this.end - start) this.fail(`needs ${length} more bytes, but has ${this.end - start}`);
    this.at = start + length;
    return start;
  }

  take(length: number): Buffer {
    return this.bytes.subarray(this.skip(length), this.at);
  }

  /** Moves past some bytes, and gives a reader of only those. */
  stretch(length: number): Input {
    return new Input(this.bytes, this.file, this.skip(length), this.at);
  }

  /** A second reader from here on, which leaves this one where it is. */
  fork(): Input {
    return new Input(this.bytes, this.file, this.at, this.end);
  }

  fail(problem: string, at = this.at): never {
    throw new ClassFormatError(this.file, at, problem);
  }
}

export function u2At(bytes: Uint8Array, at: number): number {
  return ((bytes[at] ?? 0) << 8) | (bytes[at + 1] ?? 0);
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
