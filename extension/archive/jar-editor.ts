import { existsSync, fstatSync, ftruncateSync, truncateSync } from 'node:fs';
import { codeOf, messageOf, SpelterError } from '../model/errors';
import { lastWholeDirectory, listEntries } from './central-directory';
import { readCompressed, readEntry } from './entry-data';
import { foldersOf, inJarOrder, isFolder, isSafeName } from './entry-names';
import { readingAhead, readingFrom, withFile } from './files';
import { appendEntries, checkedName, draftOf, FOLDER, replaceJar, type Staying, type Written } from './write-jar';
import { isLocked, remove } from './sharing';
import { CENTRAL_HEADER, crc32, END, LOCAL_HEADER, type ZipEntry } from './zip-format';
import { compress, type Compressed, isOwnFormat } from './zip-records';

/** A jar is compacted once more than this share of it is garbage. */
const GARBAGE_THRESHOLD = 0.5;

/**
 * Changes a jar without rewriting it. An update goes after the end of the file: new entries, then a new central
 * directory. No byte of the earlier jar is touched, so cutting the file back undoes the update, however far it got.
 */
export class JarEditor {
  private readonly added = new Map<string, Uint8Array>();
  private readonly removed = new Set<string>();
  private current: Written;

  private constructor(
    readonly path: string,
    /** As it was opened or last committed. Its length is 0 if there was no file. */
    private committed: Written,
  ) {
    this.current = committed;
  }

  /** Cuts off what an interrupted update left. A jar that is missing, or damaged beyond that, starts empty. */
  static open(path: string): JarEditor {
    remove(draftOf(path));
    const found = existsSync(path) ? withFile(path, 'r+', repair) : undefined;
    const editor = new JarEditor(path, found ?? { entries: new Map(), length: 0, directoryAt: 0 });
    if (found?.foreign) editor.rewrite();
    return editor;
  }

  /** As of the last `flush`, folders included. */
  get entries(): ReadonlyMap<string, ZipEntry> {
    return this.current.entries;
  }

  /** The share of the file that belongs to no entry. */
  get garbage(): number {
    let live = END.size;
    for (const [name, entry] of this.current.entries) {
      live += LOCAL_HEADER.size + CENTRAL_HEADER.size + 2 * Buffer.byteLength(name) + entry.compressedSize;
    }
    return Math.max(0, 1 - live / this.current.length);
  }

  has(name: string): boolean {
    return this.added.has(name) || (this.current.entries.has(name) && !this.removed.has(name));
  }

  /** Gives nothing for an entry that is missing or damaged. */
  read(name: string): Uint8Array | undefined {
    return this.added.get(name) ?? (this.removed.has(name) ? undefined : this.readFlushed(name));
  }

  put(name: string, content: Uint8Array): void {
    const entry = this.current.entries.get(checkedName(this.path, name));
    const old = entry?.size === content.length && entry.crc === crc32(content) ? this.readFlushed(name) : undefined;
    this.removed.delete(name);
    if (old?.equals(content)) this.added.delete(name);
    else this.added.set(name, content);
  }

  remove(name: string): void {
    this.added.delete(name);
    if (this.current.entries.has(name)) this.removed.add(name);
  }

  /** Makes the file a jar of the present entries, for others to read. It can still be rolled back. */
  flush(): void {
    if (this.added.size === 0 && this.removed.size === 0 && this.current.length > 0) return;
    const entries = new Map(this.current.entries);
    for (const name of this.removed) entries.delete(name);
    const sources = new Map<string, () => Compressed>();
    for (const [name, content] of this.added) sources.set(name, () => compress(content));
    const folders = foldersOf([...entries.keys(), ...sources.keys()]);
    for (const name of entries.keys()) if (isFolder(name) && !folders.has(name)) entries.delete(name);
    for (const folder of folders) if (!entries.has(folder)) sources.set(folder, () => FOLDER);

    const { length } = this.current;
    this.current = this.writing(() =>
      length === 0
        ? replaceJar(this.path, sources)
        : withFile(this.path, 'r+', (fd) => appendOrUndo(fd, { entries, length }, sources)),
    );
    this.added.clear();
    this.removed.clear();
  }

  /** A jar that is new is left compact, however many steps it took to fill it. */
  commit(): void {
    this.flush();
    if (this.current === this.committed) return;
    const wasEmpty = this.committed.entries.size === 0;
    this.committed = this.current;
    if (!wasEmpty && this.garbage <= GARBAGE_THRESHOLD) return;
    // Windows doesn't let a jar be replaced while a program runs from it. A later commit will compact it.
    if (!wasEmpty && isLocked(this.path)) return;
    try {
      this.compact();
    } catch (error) {
      if (!(error instanceof Error && ['EPERM', 'EBUSY'].includes(codeOf(error.cause) ?? ''))) throw error;
    }
  }

  rollback(): void {
    this.added.clear();
    this.removed.clear();
    if (this.current === this.committed) return;
    if (this.committed.length === 0) remove(this.path);
    else truncateSync(this.path, this.committed.length);
    this.current = this.committed;
  }

  /** Commits, and leaves the bytes that `writeJar` would write for these entries. Nothing is compressed again. */
  compact(): void {
    this.flush();
    if (!this.isCompact()) this.rewrite();
    this.committed = this.current;
  }

  private rewrite(): void {
    const read = readingAhead(this.path);
    const sources = new Map<string, () => Compressed>();
    for (const [name, entry] of this.current.entries) {
      if (isSafeName(name)) sources.set(name, () => ({ ...entry, data: Buffer.from(readCompressed(read, entry)) }));
    }
    this.committed = this.current = this.writing(() => replaceJar(this.path, sources));
  }

  private isCompact(): boolean {
    let offset = 0;
    for (const [name, entry] of inJarOrder(this.current.entries)) {
      if (entry.offset !== offset) return false;
      offset += LOCAL_HEADER.size + Buffer.byteLength(name) + entry.compressedSize;
    }
    return offset === this.current.directoryAt;
  }

  private readFlushed(name: string): Buffer | undefined {
    const entry = this.current.entries.get(name);
    try {
      return entry && withFile(this.path, 'r', (fd) => readEntry(readingFrom(fd), entry));
    } catch {
      return undefined;
    }
  }

  private writing(write: () => Written): Written {
    try {
      return write();
    } catch (cause) {
      const cure = isLocked(this.path)
        ? 'Another program has it open. Close that, and build again.'
        : 'Check that the disk has room and that the folder is writable, or delete the jar.';
      throw new SpelterError(`${this.path} can't be written: ${messageOf(cause)}. ${cure}`, { cause });
    }
  }
}

function repair(fd: number): (Written & { foreign: boolean }) | undefined {
  const directory = lastWholeDirectory(fd);
  if (!directory) return undefined;
  let entries;
  try {
    entries = listEntries(directory);
  } catch {
    return undefined;
  }
  if (directory.end < fstatSync(fd).size) ftruncateSync(fd, directory.end);
  return { entries, length: directory.end, directoryAt: directory.offset, foreign: !isOwnFormat(directory) };
}

function appendOrUndo(fd: number, staying: Staying, sources: Map<string, () => Compressed>): Written {
  try {
    return appendEntries(fd, staying, sources);
  } catch (error) {
    ftruncateSync(fd, staying.length);
    throw error;
  }
}
