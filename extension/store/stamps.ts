import fs from 'node:fs';
import { shortDigest } from '../classfile/digest';
import { codeOf } from '../model/errors';
import { readIfPresent } from './sealed-file';

type Stamp = Pick<fs.Stats, 'size' | 'ino' | 'mtimeMs' | 'ctimeMs'> & { hash: string };

/** A file written this shortly before it was read could be written again without its times moving. */
const FINE_CLOCK_MS = 20;
const COARSE_CLOCK_MS = 2000;

/**
 * Content hashes, read again only when a file's size, inode or times have moved. The time of the last status change
 * is among those, and no tool can set it back. Nothing of this is saved: a new process reads every file once.
 */
export class Stamps {
  private readonly known = new Map<string, Stamp>();

  /** Nothing if it is not a file. */
  hashOf(file: string, beforeReading?: (file: string, size: number) => void): string | undefined {
    const stats = statOf(file);
    if (!stats?.isFile()) return undefined;
    const known = this.known.get(file);
    if (known && isAsStamped(stats, known)) return known.hash;
    beforeReading?.(file, stats.size);
    const isReliable = hasReliableTimes(stats);
    const bytes = readIfPresent(file);
    if (!bytes) return undefined;
    const hash = shortDigest(bytes);
    if (isReliable) this.known.set(file, stampOf(stats, hash));
    return hash;
  }

  /** For a file that Spelter has just written. */
  remember(file: string, hash: string): void {
    this.known.set(file, stampOf(fs.statSync(file), hash));
  }

  forget(file: string): void {
    this.known.delete(file);
  }
}

/** Changes whenever the file or folder does, and is empty if there is none. */
export function statusAt(file: string): string {
  const stats = statOf(file);
  return stats ? statusOf(stats) : '';
}

export function hasReliableTimes({ ctimeMs }: fs.Stats): boolean {
  return Date.now() - ctimeMs > (ctimeMs % 1000 === 0 ? COARSE_CLOCK_MS : FINE_CLOCK_MS);
}

export function statusOf({ size, ino, mtimeMs, ctimeMs }: fs.Stats): string {
  return `${size} ${ino} ${mtimeMs} ${ctimeMs}`;
}

/** Follows links. Nothing for a link that leads nowhere, or in a circle. */
export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch (error) {
    if (codeOf(error) === 'ELOOP' || codeOf(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** For a file that exists. Some of Windows' drives, such as RAM disks, can't tell, and are asked link by link. */
export function linksResolved(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch (error) {
    if (codeOf(error) === 'UNKNOWN' || codeOf(error) === 'EISDIR') return fs.realpathSync(file);
    throw error;
  }
}

function stampOf({ size, ino, mtimeMs, ctimeMs }: fs.Stats, hash: string): Stamp {
  return { size, ino, mtimeMs, ctimeMs, hash };
}

/** Every build asks this of every source and product, and numbers compare faster than they print. */
function isAsStamped(stats: fs.Stats, { size, ino, mtimeMs, ctimeMs }: Stamp): boolean {
  return stats.ctimeMs === ctimeMs && stats.mtimeMs === mtimeMs && stats.size === size && stats.ino === ino;
}
