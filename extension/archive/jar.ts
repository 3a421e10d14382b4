import { codeOf, messageOf, SpelterError } from '../model/errors';
import { listEntries, readDirectory } from './central-directory';
import { readEntry } from './entry-data';
import { withFile } from './files';
import type { ZipEntry } from './zip-format';

const MIB = 1024 * 1024;
/** No entry is inflated past this size. */
export const MAX_ENTRY_SIZE = 256 * MIB;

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
      return withFile(this.path, 'r', (fd) => readEntry(fd, entry));
    } catch (error) {
      throw unreadable(`${name} in ${this.path}`, error);
    }
  }

  close(): void {
    // Nothing is held.
  }
}

function unreadable(what: string, cause: unknown): SpelterError {
  if (codeOf(cause) === 'ENOENT') return new SpelterError(`${what} does not exist. Check the path.`, { cause });
  if (cause instanceof Error && 'syscall' in cause) {
    return new SpelterError(`${what} can't be read (${cause.message}). Check the path and its permissions.`, { cause });
  }
  return new SpelterError(`${what} is damaged: ${messageOf(cause)}. Build or download the jar again.`, { cause });
}
