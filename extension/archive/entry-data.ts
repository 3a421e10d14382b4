import { promisify } from 'node:util';
import { constants, gunzip, inflateRawSync } from 'node:zlib';
import { codeOf } from '../model/errors';
import type { ReadAt } from './files';
import { crc32, DEFLATED, LOCAL_HEADER, STORED, type ZipEntry } from './zip-format';

/** Room for the name and extra fields of most local headers, so that one read gets the header and the data. */
const USUAL_HEADER_SIZE = 256;

/** The content of an entry, checked against the central directory. Throws a plain error that says what is wrong. */
export function readEntry(read: ReadAt, entry: ZipEntry): Buffer {
  const stored = readCompressed(read, entry);
  if (entry.method !== STORED && entry.method !== DEFLATED) {
    throw new Error(`compression method ${entry.method} is not one that Java reads`);
  }
  const content = entry.method === STORED ? stored : inflate(stored, entry.size);
  if (content.length !== entry.size || crc32(content) !== entry.crc) throw new Error('its checksum is wrong');
  return content;
}

const GZIP_HEADER = Buffer.from([0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0]);

/**
 * Setting zlib up costs more than inflating a class does. Framed as the members of one gzip stream, many deflated
 * entries take one call, which also checks the size and the checksum of each.
 */
export async function readDeflated(read: ReadAt, entries: ZipEntry[]): Promise<Buffer[]> {
  const FRAME = GZIP_HEADER.length + 8;
  const members = Buffer.allocUnsafe(entries.reduce((sum, entry) => sum + FRAME + entry.compressedSize, 0));
  let [framed, size] = [0, 0];
  for (const entry of entries) {
    members.set(GZIP_HEADER, framed);
    members.set(readCompressed(read, entry), framed + GZIP_HEADER.length);
    framed += FRAME + entry.compressedSize;
    members.writeUInt32LE(entry.crc, framed - 8);
    members.writeUInt32LE(entry.size, framed - 4);
    size += entry.size;
  }
  const room = Math.max(size + 1, constants.Z_MIN_CHUNK);
  const all = await promisify(gunzip)(members, { chunkSize: room, maxOutputLength: room });
  if (all.length !== size) throw new Error('the entries are not as large as they say');
  let at = 0;
  return entries.map((entry) => all.subarray(at, (at += entry.size)));
}

export function readCompressed(read: ReadAt, { offset, compressedSize }: ZipEntry): Buffer {
  const block = read(offset, USUAL_HEADER_SIZE + compressedSize);
  if (block.length < LOCAL_HEADER.size || block.readUInt32LE(0) !== LOCAL_HEADER.signature) {
    throw new Error('it is not where the central directory says');
  }
  const start = LOCAL_HEADER.size + block.readUInt16LE(26) + block.readUInt16LE(28);
  const data =
    start <= USUAL_HEADER_SIZE ? block.subarray(start, start + compressedSize) : read(offset + start, compressedSize);
  if (data.length < compressedSize) throw new Error('it is cut short');
  return data;
}

function inflate(compressed: Buffer, size: number): Buffer {
  const room = Math.max(size + 1, constants.Z_MIN_CHUNK);
  try {
    return inflateRawSync(compressed, { chunkSize: room, maxOutputLength: room });
  } catch (error) {
    if (codeOf(error) !== 'ERR_BUFFER_TOO_LARGE') throw error;
    throw new Error(`it inflates past its stated size of ${size} bytes`, { cause: error });
  }
}
