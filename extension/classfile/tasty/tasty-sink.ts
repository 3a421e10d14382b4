import { ByteSink } from '../byte-sink';

const SLOT_SIZE = 4;

/** Output in TASTy's numbers: base 128, highest digit first, with the top bit on the last. */
export class TastySink extends ByteSink {
  /** In two's complement, which for a natural number is at worst a leading zero, and readers allow those. */
  number(value: number): void {
    const digits = [0x80 | (value & 0x7f)];
    for (let rest = value; rest < -64 || rest > 63; digits.unshift(rest & 0x7f)) rest >>= 7;
    for (const digit of digits) this.u1(digit);
  }

  /** Leaves room for a number that isn't known yet, and gives the function that fills it in. */
  slot(): (value: number) => void {
    const at = this.reserve(SLOT_SIZE);
    return (value) =>
      this.result().set([(value >> 21) & 0x7f, (value >> 14) & 0x7f, (value >> 7) & 0x7f, value | 0x80], at);
  }

  override sized(write: () => void): void {
    const fill = this.slot();
    const start = this.length;
    write();
    fill(this.length - start);
  }
}
