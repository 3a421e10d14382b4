import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { whenFree } from './sharing';

export function withFile<T>(path: string, flags: string, use: (fd: number) => T): T {
  const fd = whenFree(() => openSync(path, flags));
  try {
    return use(fd);
  } finally {
    closeSync(fd);
  }
}

/** Gives fewer bytes only where the file ends. */
export function readAt(fd: number, position: number, length: number, bytes = Buffer.allocUnsafe(length)): Buffer {
  let filled = 0;
  for (let read = -1; read !== 0 && filled < length; filled += read) {
    read = readSync(fd, bytes, filled, length - filled, position + filled);
  }
  return filled === bytes.length ? bytes : bytes.subarray(0, filled);
}

export function writeAt(fd: number, position: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) done += writeSync(fd, bytes, done, bytes.length - done, position + done);
}

/** Gives the bytes at a position of some file, and fewer only where it ends. */
export type ReadAt = (position: number, length: number) => Buffer;

/** Takes one entry of many. The bytes may be overwritten once it returns. */
export type EachEntry = (bytes: Uint8Array, name: string) => void;

const READ_AHEAD = 256 * 1024;

/**
 * For many small reads that mostly follow each other, each of which may overwrite the last. It holds a stretch of the
 * file, but never the file open.
 */
export function readingAhead(path: string): ReadAt {
  const buffer = Buffer.allocUnsafe(READ_AHEAD);
  let [start, stretch]: [number, Buffer] = [0, Buffer.alloc(0)];
  return (position, length) => {
    if (length > READ_AHEAD) return withFile(path, 'r', (fd) => readAt(fd, position, length));
    if (position < start || position + length > start + stretch.length) {
      stretch = withFile(path, 'r', (fd) => readAt(fd, position, READ_AHEAD, buffer));
      start = position;
    }
    return stretch.subarray(position - start, position - start + length);
  };
}

export function readingFrom(fd: number): ReadAt {
  return (position, length) => readAt(fd, position, length);
}
