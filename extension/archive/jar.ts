import { codeOf, messageOf, SpelterError } from '../model/errors';
import { listEntries, readDirectory } from './central-directory';
import { readDeflated, readEntry } from './entry-data';
import { type EachEntry, readingAhead, readingFrom, withFile } from './files';
import { DEFLATED, type ZipEntry } from './zip-format';

const MIB = 1024 * 1024;
/** No entry is inflated past this size. */
export const MAX_ENTRY_SIZE = 256 * MIB;
const BATCH_SIZE = MIB / 2;

/** A jar to read from. It holds no file open between reads, so the jar can be replaced or deleted at any time. */
export class Jar {
  private constructor(
    readonly path: string,
    /** By name, in the order of the central directory. The names of folders end in a slash. */
    readonly entries: ReadonlyMap<string, ZipEntry>,
  ) {}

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

  /** Passes on what `read` would for each name in turn. Another thread inflates a batch while the last is used. */
  async readEach(names: string[], use: EachEntry): Promise<void> {
    const read = readingAhead(this.path);
    const inflating = (batch?: Batch) => batch?.entries && readDeflated(read, batch.entries).catch(() => undefined);
    const batches = this.batchesOf(names);
    let next = inflating(batches[0]);
    for (const [position, batch] of batches.entries()) {
      const contents = await next;
      next = inflating(batches[position + 1]);
      // A damaged batch is read one by one, so that the error names the entry.
      batch.names.forEach((name, i) => use(contents?.[i] ?? this.read(name), name));
    }
  }

  private batchesOf(names: string[]): Batch[] {
    const batches: Batch[] = [];
    let room = 0;
    for (const name of names) {
      const entry = this.entries.get(name);
      const size = entry?.method === DEFLATED ? entry.size + entry.compressedSize : Infinity;
      const last = batches.at(-1);
      if (entry && last?.entries && size <= room) {
        last.names.push(name);
        last.entries.push(entry);
        room -= size;
      } else {
        batches.push({ names: [name], entries: entry && size <= BATCH_SIZE ? [entry] : undefined });
        room = BATCH_SIZE - size;
      }
    }
    return batches;
  }
}

/** Without `entries`, it is one that is missing, large or not deflated. */
interface Batch {
  names: string[];
  entries?: ZipEntry[];
}

function unreadable(what: string, cause: unknown): SpelterError {
  if (codeOf(cause) === 'ENOENT') return new SpelterError(`${what} does not exist. Check the path.`, { cause });
  if (cause instanceof Error && 'syscall' in cause) {
    return new SpelterError(`${what} can't be read (${cause.message}). Check the path and its permissions.`, { cause });
  }
  return new SpelterError(`${what} is damaged: ${messageOf(cause)}. Build or download the jar again.`, { cause });
}
