import { codeOf, messageOf, SpelterError } from '../model/errors';
import { listEntries, readDirectory } from './central-directory';
import { readDeflated, readEntry } from './entry-data';
import { type ReadAt, readingAhead, readingFrom, withFile } from './files';
import { DEFLATED, type ZipEntry } from './zip-format';

const MIB = 1024 * 1024;
/** No entry is inflated past this size. */
export const MAX_ENTRY_SIZE = 256 * MIB;
const BATCH_SIZE = MIB;

/** A jar to read from. It holds no file open between reads, so the jar can be replaced or deleted at any time. */
export class Jar {
  private constructor(
    readonly path: string,
    /** By name, in the order of the central directory. The names of folders end in a slash. */
    readonly entries: ReadonlyMap<string, ZipEntry>,
  ) {}

  static open(path: string): Promise<Jar> {
    return new Promise((resolve) => resolve(Jar.openSync(path)));
  }

  static openSync(path: string): Jar {
    try {
      return new Jar(path, listEntries(withFile(path, 'r', readDirectory)));
    } catch (error) {
      throw unreadable(path, error);
    }
  }

  read(name: string): Uint8Array {
    const entry = this.entries.get(name);
    if (!entry) throw new SpelterError(`${this.path} has no entry ${name}.`);
    if (Math.max(entry.size, entry.compressedSize) > MAX_ENTRY_SIZE) {
      throw new SpelterError(
        `${name} in ${this.path} is larger than ${MAX_ENTRY_SIZE / MIB} MiB, the limit for one entry. ` +
          'Check where the jar came from, or take the entry out.',
      );
    }
    try {
      return withFile(this.path, 'r', (fd) => readEntry(readingFrom(fd), entry));
    } catch (error) {
      throw unreadable(`${name} in ${this.path}`, error);
    }
  }

  close(): void {
    // Nothing is held.
  }

  /** Gives what `read` would for each name in turn, several times as fast. */
  *readEach(names: Iterable<string>): Generator<Uint8Array, void> {
    const read = readingAhead(this.path);
    let batch: [string, ZipEntry][] = [];
    let size = 0;
    for (const name of names) {
      const entry = this.entries.get(name);
      const fits = entry?.method === DEFLATED && entry.size + entry.compressedSize < BATCH_SIZE;
      if (!fits || size > BATCH_SIZE) {
        yield* this.readBatch(read, batch);
        [batch, size] = [[], 0];
      }
      if (!fits) {
        yield this.read(name);
        continue;
      }
      batch.push([name, entry]);
      size += entry.size + entry.compressedSize;
    }
    yield* this.readBatch(read, batch);
  }

  private readBatch(read: ReadAt, batch: [string, ZipEntry][]): Uint8Array[] {
    const entries = batch.map(([, entry]) => entry);
    try {
      return entries.length === 0 ? [] : readDeflated(read, entries);
    } catch {
      // One by one, so that the error names the entry.
      return batch.map(([name]) => this.read(name));
    }
  }
}

function unreadable(what: string, cause: unknown): SpelterError {
  if (codeOf(cause) === 'ENOENT') return new SpelterError(`${what} does not exist. Check the path.`, { cause });
  if (cause instanceof Error && 'syscall' in cause) {
    return new SpelterError(`${what} can't be read (${cause.message}). Check the path and its permissions.`, { cause });
  }
  return new SpelterError(`${what} is damaged: ${messageOf(cause)}. Build or download the jar again.`, { cause });
}
