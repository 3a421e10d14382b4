import fs from 'node:fs';
import path from 'node:path';
import { digest } from '../classfile/digest';
import { readIfPresent, writeAtomically } from './sealed-file';
import { statOf } from './stamps';
import { filesUnder } from './walk';

/** An eviction leaves this share of the limit, so that the next is not due at once. */
const LOW_WATER = 0.8;
const ENTRY = /[\\/](ac|cas)[\\/][0-9a-f]{2}[\\/][0-9a-f]{64}$/;

/**
 * Blobs under the SHA-256 of their content (`cas/`), and for each key the blob that answers it (`ac/`). Any number of
 * processes share it. It never fails a build: what is missing or damaged is a miss, and what can't be written is skipped.
 */
export class BuildCache {
  /** Bytes written since the size was last checked. The first write checks it. */
  private unchecked = Infinity;

  constructor(
    private readonly folder: string,
    private readonly limitBytes: number,
  ) {}

  find(key: string): Buffer | undefined {
    const answer = this.read('ac', key)?.toString('latin1');
    return answer !== undefined && /^[0-9a-f]{64}$/.test(answer) ? this.blob(answer) : undefined;
  }

  blob(hash: string): Buffer | undefined {
    const bytes = this.read('cas', hash);
    if (!bytes || digest(bytes) === hash) return bytes;
    this.attempt(() => fs.rmSync(this.fileOf('cas', hash), { force: true }));
    return undefined;
  }

  has(hash: string): boolean {
    return this.attempt(() => statOf(this.fileOf('cas', hash))) !== undefined;
  }

  /** Gives the blob's hash. */
  putBlob(bytes: Buffer): string {
    const hash = digest(bytes);
    if (!this.has(hash)) this.write('cas', hash, bytes);
    return hash;
  }

  put(key: string, answer: Buffer): void {
    this.write('ac', key, Buffer.from(this.putBlob(answer)));
  }

  /** Removes the entries that were used longest ago, if the cache may have outgrown its limit. */
  evict(): void {
    if (this.unchecked < this.limitBytes * (1 - LOW_WATER)) return;
    this.unchecked = 0;
    this.attempt(() => {
      const entries = ['ac', 'cas']
        .flatMap((part) => filesUnder(path.join(this.folder, part)))
        .filter((file) => ENTRY.test(file))
        .map((file) => ({ file, stats: statOf(file) }))
        .map(({ file, stats }) => ({ file, size: stats?.size ?? 0, used: stats?.mtimeMs ?? 0 }));
      let total = entries.reduce((sum, { size }) => sum + size, 0);
      if (total <= this.limitBytes) return;
      for (const { file, size } of entries.sort((a, b) => a.used - b.used)) {
        if (total <= this.limitBytes * LOW_WATER) break;
        fs.rmSync(file, { force: true });
        total -= size;
      }
    });
  }

  private read(part: 'ac' | 'cas', hash: string): Buffer | undefined {
    const file = this.fileOf(part, hash);
    const bytes = this.attempt(() => readIfPresent(file));
    if (bytes) this.attempt(() => fs.utimesSync(file, new Date(), new Date()));
    return bytes;
  }

  private write(part: 'ac' | 'cas', hash: string, bytes: Buffer): void {
    this.unchecked += bytes.length;
    this.attempt(() => writeAtomically(this.fileOf(part, hash), bytes));
  }

  private fileOf(part: 'ac' | 'cas', hash: string): string {
    return path.join(this.folder, part, hash.slice(0, 2), hash);
  }

  private attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch {
      return undefined;
    }
  }
}
