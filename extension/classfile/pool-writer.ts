import { ByteSink } from './byte-sink';
import { type ConstantPool, Tag } from './constant-pool';

/** The constant pool of a class that is being written from one that was read. */
export interface PoolWriter {
  /** Takes an index into the pool that was read. */
  indexOf(original: number): number;
  /** For the name of an attribute, which is ASCII and may be new to the class. */
  indexOfName(name: string): number;
  finish(): { count: number; bytes: Buffer };
}

/** Every constant at the index that it had, which instructions and unknown attributes rely on. */
export function samePool(pool: ConstantPool): PoolWriter {
  return {
    indexOf: (original) => original,
    indexOfName(name) {
      for (let index = 1; index < pool.count; index++) {
        if (pool.tag(index) === Tag.Utf8 && pool.utf8(index) === name) return index;
      }
      throw new Error(`The constant pool has no name ${name}.`);
    },
    finish() {
      const sink = new ByteSink();
      for (let index = 1; index < pool.count; index++) {
        if (pool.tag(index) === 0) continue;
        const { plain, refers } = pool.parts(index);
        sink.bytes(plain);
        for (const other of refers) sink.u2(other);
      }
      return { count: pool.count, bytes: sink.result() };
    },
  };
}

/** Only the constants that are used, once each, in the order of their first use. It holds no dynamic constant. */
export class FreshPool implements PoolWriter {
  /** The strings that have been used so far. */
  readonly strings = new Set<string>();
  private readonly byContent = new Map<string, number>();
  private readonly sink = new ByteSink();
  private count = 1;

  constructor(private readonly pool: ConstantPool) {}

  indexOf(original: number): number {
    if (this.pool.tag(original) === Tag.Utf8) this.strings.add(this.pool.utf8(original));
    const { plain, refers } = this.pool.parts(original);
    return this.intern(
      plain,
      refers.map((other) => this.indexOf(other)),
    );
  }

  indexOfName(name: string): number {
    return this.intern(Buffer.from([Tag.Utf8, 0, name.length, ...Buffer.from(name, 'latin1')]), []);
  }

  finish(): { count: number; bytes: Buffer } {
    return { count: this.count, bytes: this.sink.result() };
  }

  private intern(plain: Buffer, refers: number[]): number {
    const content = plain.toString('latin1') + refers.join();
    let index = this.byContent.get(content);
    if (index === undefined) {
      this.byContent.set(content, (index = this.count));
      this.count += plain[0] === Tag.Long || plain[0] === Tag.Double ? 2 : 1;
      this.sink.bytes(plain);
      for (const other of refers) this.sink.u2(other);
    }
    return index;
  }
}
