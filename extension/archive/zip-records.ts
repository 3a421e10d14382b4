import { deflateRawSync } from 'node:zlib';
import { type Directory, recordLength } from './central-directory';
import {
  CENTRAL_HEADER,
  crc32,
  DEFLATED,
  endRecords,
  LOCAL_HEADER,
  MAX_U32,
  STORED,
  ZIP64_EXTRA_ID,
  ZIP64_VERSION,
  type ZipEntry,
} from './zip-format';

/** An entry's content as it is stored, before it has a place in a file. */
export interface Compressed extends Omit<ZipEntry, 'offset'> {
  data: Uint8Array;
}

const VERSION = 20;
const UTF8_NAMES = 0x0800;
/** Every entry is dated 1 February 1980, which no time zone moves to before the format's epoch. */
const DOS_DATE_AND_TIME = 0x0041_0000;
const ZIP64_EXTRA_SIZE = 12;

export function compress(content: Uint8Array): Compressed {
  const deflated = content.length === 0 ? content : deflateRawSync(content, { chunkSize: content.length + 64 });
  const [method, data] = deflated.length < content.length ? [DEFLATED, deflated] : [STORED, content];
  return { crc: crc32(content), size: content.length, compressedSize: data.length, method, data };
}

export function localHeader(name: string, entry: Omit<ZipEntry, 'offset'>): Buffer {
  const header = Buffer.alloc(LOCAL_HEADER.size + Buffer.byteLength(name));
  header.writeUInt32LE(LOCAL_HEADER.signature, 0);
  writeShared(header, 4, entry, header.write(name, LOCAL_HEADER.size));
  return header;
}

/** The central directory and the end records, to be written at `offset`. */
export function directoryOf(entries: [string, ZipEntry][], offset: number): Buffer {
  const extraSize = (entry: ZipEntry) => (entry.offset < MAX_U32 ? 0 : ZIP64_EXTRA_SIZE);
  let size = 0;
  for (const [name, entry] of entries) size += CENTRAL_HEADER.size + Buffer.byteLength(name) + extraSize(entry);
  const end = endRecords({ offset, size, count: entries.length });
  const bytes = Buffer.alloc(size + end.length);
  let at = 0;
  for (const [name, entry] of entries) {
    const nameLength = bytes.write(name, at + CENTRAL_HEADER.size);
    const extra = extraSize(entry);
    bytes.writeUInt32LE(CENTRAL_HEADER.signature, at);
    bytes.writeUInt16LE(extra === 0 ? VERSION : ZIP64_VERSION, at + 4);
    writeShared(bytes, at + 6, entry, nameLength);
    bytes.writeUInt16LE(extra, at + 30);
    bytes.writeUInt32LE(Math.min(entry.offset, MAX_U32), at + 42);
    at += CENTRAL_HEADER.size + nameLength;
    if (extra === 0) continue;
    bytes.writeUInt16LE(ZIP64_EXTRA_ID, at);
    bytes.writeUInt16LE(ZIP64_EXTRA_SIZE - 4, at + 2);
    at = bytes.writeBigUInt64LE(BigInt(entry.offset), at + 4);
  }
  end.copy(bytes, at);
  return bytes;
}

/** Whether the entries have headers as they are written here, so that a new central directory will agree with them. */
export function isOwnFormat({ bytes, shift }: Directory): boolean {
  for (let at = 0; at < bytes.length; at += recordLength(bytes, at)) {
    if (!hasOwnMarks(bytes, at + 6)) return false;
  }
  return shift === 0;
}

export function isOwnHeader(local: Buffer): boolean {
  return local.readUInt32LE(0) === LOCAL_HEADER.signature && hasOwnMarks(local, 4);
}

function hasOwnMarks(bytes: Buffer, at: number): boolean {
  return bytes.readUInt16LE(at + 2) === UTF8_NAMES && bytes.readUInt32LE(at + 6) === DOS_DATE_AND_TIME;
}

/** The fields that a local header and a record of the central directory have in common. */
function writeShared(bytes: Buffer, at: number, entry: Omit<ZipEntry, 'offset'>, nameLength: number): void {
  bytes.writeUInt16LE(VERSION, at);
  bytes.writeUInt16LE(UTF8_NAMES, at + 2);
  bytes.writeUInt16LE(entry.method, at + 4);
  bytes.writeUInt32LE(DOS_DATE_AND_TIME, at + 6);
  bytes.writeUInt32LE(entry.crc, at + 10);
  bytes.writeUInt32LE(entry.compressedSize, at + 14);
  bytes.writeUInt32LE(entry.size, at + 18);
  bytes.writeUInt16LE(nameLength, at + 22);
}
