import * as zlib from 'node:zlib';

export const LOCAL_HEADER = { signature: 0x04034b50, size: 30 };
export const CENTRAL_HEADER = { signature: 0x02014b50, size: 46 };
export const END = { signature: 0x06054b50, size: 22 };
export const END64 = { signature: 0x06064b50, size: 56 };
export const END64_LOCATOR = { signature: 0x07064b50, size: 20 };

export const STORED = 0;
export const DEFLATED = 8;

/** A field with one of these values has its real value in a ZIP64 record. */
export const MAX_U16 = 0xffff;
export const MAX_U32 = 0xffffffff;
export const ZIP64_VERSION = 45;
export const ZIP64_EXTRA_ID = 1;

/** What the central directory says of an entry. */
export interface ZipEntry {
  crc: number;
  size: number;
  compressedSize: number;
  method: number;
  /** Where its local header is in the file. */
  offset: number;
}

/** Where a central directory lies. */
export interface Extent {
  offset: number;
  size: number;
  count: number;
}

/** What follows the central directory: an end record, after ZIP64's if the numbers need them. */
export function endRecords({ offset, size, count }: Extent): Buffer {
  const end = Buffer.alloc(END.size);
  end.writeUInt32LE(END.signature, 0);
  end.writeUInt16LE(Math.min(count, MAX_U16), 8);
  end.writeUInt16LE(Math.min(count, MAX_U16), 10);
  end.writeUInt32LE(Math.min(size, MAX_U32), 12);
  end.writeUInt32LE(Math.min(offset, MAX_U32), 16);
  if (count < MAX_U16 && size < MAX_U32 && offset < MAX_U32) return end;

  const end64 = Buffer.alloc(END64.size);
  end64.writeUInt32LE(END64.signature, 0);
  end64.writeBigUInt64LE(BigInt(END64.size - 12), 4);
  end64.writeUInt16LE(ZIP64_VERSION, 12);
  end64.writeUInt16LE(ZIP64_VERSION, 14);
  [count, count, size, offset].forEach((value, i) => end64.writeBigUInt64LE(BigInt(value), 24 + 8 * i));
  const locator = Buffer.alloc(END64_LOCATOR.size);
  locator.writeUInt32LE(END64_LOCATOR.signature, 0);
  locator.writeBigUInt64LE(BigInt(offset + size), 8);
  locator.writeUInt32LE(1, 16);
  return Buffer.concat([end64, locator, end]);
}

export function crc32(bytes: Uint8Array): number {
  if ((zlib as Partial<typeof zlib>).crc32) return zlib.crc32(bytes);
  // Before Node 20.15 zlib gives its checksum only in the trailer of a gzip stream.
  const stream = zlib.gzipSync(bytes, { level: 0 });
  return stream.readUInt32LE(stream.length - 8);
}
