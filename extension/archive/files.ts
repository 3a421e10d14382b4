import { closeSync, openSync, readSync, writeSync } from 'node:fs';

export function withFile<T>(path: string, flags: string, use: (fd: number) => T): T {
  const fd = openSync(path, flags);
  try {
    return use(fd);
  } finally {
    closeSync(fd);
  }
}

/** Gives fewer bytes only where the file ends. */
export function readAt(fd: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  let filled = 0;
  while (filled < length) {
    const read = readSync(fd, bytes, filled, length - filled, position + filled);
    if (read === 0) return bytes.subarray(0, filled);
    filled += read;
  }
  return bytes;
}

export function writeAt(fd: number, position: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) done += writeSync(fd, bytes, done, bytes.length - done, position + done);
}

/** Gives the bytes at a position of some file, and fewer only where it ends. */
export type ReadAt = (position: number, length: number) => Buffer;

const READ_AHEAD = 256 * 1024;

/** For many small reads that mostly follow each other. It holds a stretch of the file, but never the file open. */
export function readingAhead(path: string): ReadAt {
  let [start, stretch]: [number, Buffer] = [0, Buffer.alloc(0)];
  return (position, length) => {
    if (position < start || position + length > start + stretch.length) {
      stretch = withFile(path, 'r', (fd) => readAt(fd, position, Math.max(length, READ_AHEAD)));
      start = position;
    }
    return stretch.subarray(position - start, position - start + length);
  };
}

export function readingFrom(fd: number): ReadAt {
  return (position, length) => readAt(fd, position, length);
}
