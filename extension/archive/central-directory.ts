import { fstatSync } from 'node:fs';
import { type Entry, fromRandomAccessReader, RandomAccessReader } from 'yauzl';
import { readAt } from './files';
import {
  CENTRAL_HEADER,
  END,
  END64,
  END64_LOCATOR,
  endRecords,
  type Extent,
  MAX_U16,
  type ZipEntry,
} from './zip-format';

export interface Directory extends Extent {
  /** The length of a launcher script in front, if the offsets in the archive don't count it. */
  shift: number;
  bytes: Buffer;
  /** Where the archive ends, after its end record and comment. */
  end: number;
}

const SEARCH_WINDOW = 1 << 16;

/** Throws a plain error that says what is wrong, for the caller to add which file it is. */
export function readDirectory(fd: number): Directory {
  const { size: fileSize } = fstatSync(fd);
  // Few archives have a comment after the end record, so a short look usually finds it.
  for (const reach of [1024, MAX_U16 + END.size]) {
    const start = Math.max(0, fileSize - reach);
    const tail = readAt(fd, start, fileSize - start);
    for (let at = tail.length - END.size; at >= 0; at--) {
      if (tail.readUInt32LE(at) !== END.signature) continue;
      const directory = directoryBefore(fd, start + at, tail.subarray(at));
      if (directory) return directory;
    }
  }
  throw new Error('it has no central directory, so it is cut short or is no jar');
}

/** Looks further back than `readDirectory`, past whatever an interrupted update has added to the file. */
export function lastWholeDirectory(fd: number): Directory | undefined {
  const { size: fileSize } = fstatSync(fd);
  const signature = endRecords({ offset: 0, size: 0, count: 0 }).subarray(0, 4);
  for (let limit = fileSize; limit > 0; limit -= SEARCH_WINDOW) {
    const start = Math.max(0, limit - SEARCH_WINDOW);
    const window = readAt(fd, start, limit - start + signature.length - 1);
    for (let at = window.lastIndexOf(signature); at >= 0; at = window.subarray(0, at).lastIndexOf(signature)) {
      const end = readAt(fd, start + at, END.size + MAX_U16);
      const directory = end.length < END.size ? undefined : directoryBefore(fd, start + at, end);
      // One with shifted offsets is that of a jar that is stored within this one.
      if (directory?.shift === 0) return directory;
    }
  }
  return undefined;
}

/** Of two entries with one name the later counts, as it does for the JVM. */
export function listEntries({ bytes, count, shift }: Directory): Map<string, ZipEntry> {
  const entries = new Map<string, ZipEntry>();
  const archive = Buffer.concat([bytes, endRecords({ offset: 0, size: bytes.length, count })]);
  // Names stay undecoded: Java reads them as UTF-8 whatever the flags say, and accepts those that yauzl would not.
  const options = { lazyEntries: true, decodeStrings: false, validateEntrySizes: false, autoClose: false };
  fromRandomAccessReader(new ImmediateReader(archive), archive.length, options, (error, zip) => {
    if (error) throw error;
    zip.on('error', (cause: Error) => {
      throw cause;
    });
    zip.on('entry', (entry: Entry) => {
      entries.set(entry.fileNameRaw.toString(), {
        crc: entry.crc32,
        size: entry.uncompressedSize,
        compressedSize: entry.compressedSize,
        method: entry.compressionMethod,
        offset: entry.relativeOffsetOfLocalHeader + shift,
      });
    });
    for (let i = 0; i < count; i++) zip.readEntry();
  });
  return entries;
}

/** The length of the record that starts at an offset of a central directory. */
export function recordLength(directory: Buffer, at: number): number {
  const variable = directory.readUInt16LE(at + 28) + directory.readUInt16LE(at + 30) + directory.readUInt16LE(at + 32);
  return CENTRAL_HEADER.size + variable;
}

function directoryBefore(fd: number, endAt: number, end: Buffer): Directory | undefined {
  if (END.size + end.readUInt16LE(20) > end.length) return undefined;
  let [size, stated, limit] = [end.readUInt32LE(12), end.readUInt32LE(16), endAt];
  const end64At = endAt - END64_LOCATOR.size - END64.size;
  if (end64At >= 0) {
    const end64 = readAt(fd, end64At, END64.size + END64_LOCATOR.size);
    if (end64.readUInt32LE(0) === END64.signature && end64.readUInt32LE(END64.size) === END64_LOCATOR.signature) {
      [size, stated, limit] = [Number(end64.readBigUInt64LE(40)), Number(end64.readBigUInt64LE(48)), end64At];
    }
  }
  const offset = limit - size;
  if (offset < stated) return undefined;
  const bytes = readAt(fd, offset, size);
  // The records are counted, since old tools let the stated count wrap round at 65,536.
  let count = 0;
  let at = 0;
  for (; at + CENTRAL_HEADER.size <= size && bytes.readUInt32LE(at) === CENTRAL_HEADER.signature; count++) {
    at += recordLength(bytes, at);
  }
  if (at !== size || (count === 0 && end.readUInt16LE(10) !== 0)) return undefined;
  return { offset, size, count, shift: offset - stated, bytes, end: endAt + END.size + end.readUInt16LE(20) };
}

/** Answers at once, which spares yauzl two turns of the event loop for each entry. */
class ImmediateReader extends RandomAccessReader {
  constructor(private readonly bytes: Buffer) {
    super();
  }

  override read(
    target: Buffer,
    offset: number,
    length: number,
    position: number,
    callback: (error: Error | null, bytesRead?: number) => void,
  ): void {
    callback(null, this.bytes.copy(target, offset, position, position + length));
  }
}
