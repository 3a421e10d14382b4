import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { digest } from '../classfile/digest';
import { inFolder, readIfPresent, writeAtomically } from './sealed-file';
import { statOf } from './stamps';
import { filesUnder } from './walk';

/** An eviction leaves this share of the limit, so that the next is not due at once. */
const LOW_WATER = 0.8;
const HASH = /^[0-9a-f]{64}$/;
/** Also what a killed process left half written. */
const ENTRY = /[\\/](ac|cas)[\\/][0-9a-f]{2}[\\/][0-9a-f]{64}(\.\d+-\d+\.tmp)?$/;

type Part = 'ac' | 'cas';
type Note = 'epoch' | 'tally';

/**
 * Blobs under the SHA-256 of their content (`cas/`), and for each key the blob that answers it, or a log (`ac/`). Any number of
 * processes share it. It never fails a build: what is missing or damaged is a miss, and what can't be written is skipped.
 */
export class BuildCache {
  /** Bytes written that the tally doesn't hold yet. */
  private untallied = 0;

  constructor(
    private readonly folder: string,
    private readonly limitBytes: number,
  ) {}

  /** Changes whenever an entry is known to have gone. While it stands, a blob that was seen needs no second look. */
  get epoch(): string {
    if (!this.note('epoch')) this.setNote('epoch', randomUUID());
    return this.note('epoch') ?? '';
  }

  has(key: string): boolean {
    return fs.existsSync(this.fileOf('ac', key));
  }

  find(key: string): Buffer | undefined {
    const answer = this.read('ac', key)?.toString('latin1');
    return answer === undefined ? undefined : this.blob(answer);
  }

  /** For a blob that an entry names, and that should therefore be there. */
  blob(hash: string): Buffer | undefined {
    if (!HASH.test(hash)) return undefined;
    const bytes = this.read('cas', hash);
    if (bytes && digest(bytes) === hash) return bytes;
    this.remove(this.fileOf('cas', hash));
    this.endEpoch();
    return undefined;
  }

  /** Marks a blob as used, and gives whether it is there. */
  touch(hash: string): boolean {
    return touched(this.fileOf('cas', hash));
  }

  /** Gives the blob's hash. */
  putBlob(bytes: Buffer): string {
    const hash = digest(bytes);
    this.write('cas', hash, bytes);
    return hash;
  }

  put(key: string, answer: Buffer): void {
    this.write('ac', key, Buffer.from(this.putBlob(answer)));
  }

  /** A log has no checksum, so that adding to it is one small write. Its reader must put up with anything. */
  log(key: string): Buffer | undefined {
    return this.read('ac', key);
  }

  /** Gives the log's new size. */
  appendToLog(key: string, bytes: Buffer): number {
    const file = this.fileOf('ac', key);
    this.untallied += bytes.length;
    attempt(() => inFolder(file, () => fs.appendFileSync(file, bytes)));
    return attempt(() => statOf(file)?.size) ?? 0;
  }

  replaceLog(key: string, bytes: Buffer): void {
    this.write('ac', key, bytes);
  }

  withdraw(key: string): void {
    this.remove(this.fileOf('ac', key));
  }

  /** Removes the entries that were used longest ago, once the tally says that the cache has outgrown its limit. */
  evict(): void {
    if (this.untallied === 0) return;
    const tally = Number(this.note('tally') || NaN) + this.untallied;
    this.untallied = 0;
    this.setNote('tally', String(tally >= 0 && tally <= this.limitBytes ? tally : attempt(() => this.shrink())));
  }

  /** Gives the size that is left. */
  private shrink(): number {
    const entries = ['ac', 'cas']
      .flatMap((part) => filesUnder(path.join(this.folder, part)))
      .filter((file) => ENTRY.test(file))
      .map((file) => ({ file, stats: statOf(file) }))
      .map(({ file, stats }) => ({ file, size: stats?.size ?? 0, used: stats?.mtimeMs ?? 0 }));
    let total = entries.reduce((sum, { size }) => sum + size, 0);
    if (total <= this.limitBytes) return total;
    for (const { file, size } of entries.sort((a, b) => a.used - b.used)) {
      if (total <= this.limitBytes * LOW_WATER) break;
      this.remove(file);
      total -= size;
    }
    this.endEpoch();
    return total;
  }

  private read(part: Part, hash: string): Buffer | undefined {
    const file = this.fileOf(part, hash);
    return touched(file) ? attempt(() => readIfPresent(file)) : undefined;
  }

  private write(part: Part, hash: string, bytes: Buffer): void {
    if (this.read(part, hash)?.equals(bytes)) return;
    this.untallied += bytes.length;
    attempt(() => writeAtomically(this.fileOf(part, hash), bytes));
  }

  private remove(file: string): void {
    attempt(() => fs.rmSync(file, { force: true }));
  }

  private endEpoch(): void {
    this.remove(this.noteFileOf('epoch'));
  }

  private note(name: Note): string | undefined {
    return attempt(() => readIfPresent(this.noteFileOf(name)))?.toString();
  }

  private setNote(name: Note, text: string): void {
    attempt(() => writeAtomically(this.noteFileOf(name), text));
  }

  private noteFileOf(name: Note): string {
    return path.join(this.folder, `spelter-${name}`);
  }

  private fileOf(part: Part, hash: string): string {
    return path.join(this.folder, part, hash.slice(0, 2), hash);
  }
}

/** Whether the file is there. One of another user's can be read, though its times can't be set. */
function touched(file: string): boolean {
  if (!fs.existsSync(file)) return false;
  attempt(() => fs.utimesSync(file, new Date(), new Date()));
  return true;
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
