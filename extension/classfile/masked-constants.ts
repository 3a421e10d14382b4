import { SIZES, Tag } from './constant-pool';

const POOL_COUNT_OFFSET = 8;

export interface Mask {
  /** Gets and gives a string's bytes, one to a character. */
  text: (raw: string) => string;
  long: (value: bigint) => bigint;
}

/** The same class with other values for its constants, so that two can be compared but for those. */
export function withMaskedConstants(bytes: Buffer, mask: Mask): Buffer {
  let at = POOL_COUNT_OFFSET + 2;
  const pieces = [bytes.subarray(0, at)];
  for (let index = 1; index < bytes.readUInt16BE(POOL_COUNT_OFFSET); index++) {
    const tag = bytes.readUInt8(at);
    const end = at + 1 + (SIZES[tag] ?? 0) + (tag === Tag.Utf8 ? bytes.readUInt16BE(at + 1) : 0);
    let constant = Buffer.from(bytes.subarray(at, end));
    if (tag === Tag.Long) constant.writeBigInt64BE(mask.long(constant.readBigInt64BE(1)), 1);
    if (tag === Tag.Utf8) {
      constant = Buffer.from(`\x01\0\0${mask.text(constant.toString('latin1', 3))}`, 'latin1');
      constant.writeUInt16BE(constant.length - 3, 1);
    }
    pieces.push(constant);
    if (tag === Tag.Long || tag === Tag.Double) index++;
    at = end;
  }
  return Buffer.concat([...pieces, bytes.subarray(at)]);
}
