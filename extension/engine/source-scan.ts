import path from 'node:path';
import { SpelterError } from '../model/errors';
import type { Module } from '../model/project';
import { selectorOf } from '../store/file-set';
import { storedPath } from '../store/layout';
import { statOf, type Stamps } from '../store/stamps';
import { distinctFiles, isWithin } from '../store/walk';
import { termOf } from './module-state';

/** Editors keep their locks and backups under names that start with a dot or a hash. */
export const SOURCE = /[\\/][^.#\\/][^\\/]*\.(scala|java)$/;
const MAX_SOURCE_MB = 64;

/** How the disk differs from a scan. */
export interface Look {
  module: Module;
  sourcePath: string[];
  outputs: ReadonlySet<string>;
  /** The hash of each source that is new or has another, and nothing for one that has gone. */
  changed: Map<string, string | undefined>;
  onSourcePath: string[];
  /** Set if only these sources were read, on a watcher's word. */
  reported?: string[];
}

/** A module's sources as they are on disk, with their hashes. */
export class SourceScan {
  private readonly hashes = new Map<string, string>();
  private sum = 0n;
  private last?: Pick<Look, 'module' | 'outputs'>;
  /** The paths that a watcher has reported since the last scan. Absent if it may have missed some. */
  private reported?: Set<string>;
  private tops: string[] = [];
  private lastRead: string[] = [];
  /** The Java sources that are not selected, in the folders where javac looks by itself. */
  private onSourcePath: string[] = [];
  private findable = new Set<string>();

  constructor(
    private readonly root: string,
    private readonly stamps: Stamps,
  ) {}

  /** By stored path. */
  get sources(): ReadonlyMap<string, string> {
    return this.hashes;
  }

  get digest(): string {
    return this.sum.toString(16);
  }

  /** The sources that javac compiles if another needs them. Those that it has compiled are among `sources` too. */
  get unselected(): ReadonlySet<string> {
    return this.findable;
  }

  /** The sources that the last update read on a watcher's word, with their hashes. */
  get edited(): Map<string, string> {
    return new Map(this.lastRead.map((source) => [source, this.hashes.get(source) ?? '']));
  }

  /** Whether a watcher has told of all that changed since the last update. */
  get isWatched(): boolean {
    return this.reported !== undefined;
  }

  get hasReportedChanges(): boolean {
    return Boolean(this.reported?.size);
  }

  holdsScala(): boolean {
    for (const source of this.hashes.keys()) if (source.endsWith('.scala')) return true;
    return false;
  }

  /** Every build says what changed before it, or that it doesn't know, also one that then skips this module. */
  expect(changedPaths: string[] | undefined): void {
    if (!changedPaths) this.reported = undefined;
    for (const file of changedPaths ?? []) {
      if (this.tops.some((top) => isWithin(file, top) || isWithin(top, file))) this.reported?.add(file);
    }
  }

  /** It changes nothing. `outputs` hold generated sources, which are not inputs. */
  look(module: Module, sourcePath: string[], outputs: ReadonlySet<string>): Look {
    const changed = new Map<string, string | undefined>();
    const read = (source: string, file: string) => {
      const hash = this.stamps.hashOf(file, checkSize);
      if (hash !== this.hashes.get(source)) changed.set(source, hash);
    };
    const reported = this.last?.module === module && this.last.outputs === outputs ? this.reportedEdits() : undefined;
    if (reported) {
      for (const source of reported) read(source, this.fileOf(source));
      return { module, sourcePath, outputs, changed, onSourcePath: this.onSourcePath, reported };
    }
    // No package's name starts with a dot, and tools keep copies of sources in such folders.
    const skips = (folder: string, name: string) => name.startsWith('.') || outputs.has(folder);
    const gone = new Set(this.hashes.keys());
    const isSelected = selectorOf(module);
    const isUnder = (some: string[], file: string) => some.some((top) => isWithin(file, top));
    const onSourcePath: string[] = [];
    for (const file of distinctFiles(topsOf({ module, sourcePath }), SOURCE, skips)) {
      const source = storedPath(this.root, file);
      if (isUnder(module.sources, file) && isSelected(file)) {
        gone.delete(source);
        read(source, file);
      } else if (file.endsWith('.java') && isUnder(sourcePath, file)) onSourcePath.push(source);
    }
    for (const source of gone) changed.set(source, undefined);
    return { module, sourcePath, outputs, changed, onSourcePath: onSourcePath.sort() };
  }

  update(look: Look): void {
    for (const [source, hash] of look.changed) this.set(source, hash);
    this.last = { module: look.module, outputs: look.outputs };
    this.tops = topsOf(look);
    this.onSourcePath = look.onSourcePath;
    this.lastRead = look.reported ?? [];
    this.reported = new Set();
  }

  /**
   * After an update, takes in the unselected sources that were `compiled`. One that is `upstream` is found as a class.
   */
  noteUnselected(compiled: (source: string) => boolean, upstream: (source: string) => boolean): void {
    this.findable = new Set(this.onSourcePath.filter((source) => !upstream(source)));
    for (const source of this.onSourcePath) {
      if (this.findable.has(source) && compiled(source)) this.refresh(source);
      else this.drop(source);
    }
  }

  /** Gives the source's hash as of now, and counts it among the sources. */
  refresh(source: string): string | undefined {
    const hash = this.hashOf(source);
    this.set(source, hash);
    return hash;
  }

  drop(source: string): void {
    this.set(source, undefined);
  }

  hashOf(source: string): string | undefined {
    return this.stamps.hashOf(this.fileOf(source), checkSize);
  }

  fileOf(source: string): string {
    return path.resolve(this.root, source);
  }

  /** The sources that a watcher has reported. Nothing if it may have missed some, or if a file has come or gone. */
  private reportedEdits(): string[] | undefined {
    if (!this.reported) return undefined;
    const inside = [...this.reported];
    const onlyEdits = inside.every((file) => this.hashes.has(storedPath(this.root, file)) && statOf(file));
    return onlyEdits ? inside.map((file) => storedPath(this.root, file)) : undefined;
  }

  private set(source: string, hash: string | undefined): void {
    const before = this.hashes.get(source);
    if (before === hash) return;
    this.sum ^= termOf(source, before) ^ termOf(source, hash);
    if (hash === undefined) this.hashes.delete(source);
    else this.hashes.set(source, hash);
  }
}

function topsOf({ module, sourcePath }: Pick<Look, 'module' | 'sourcePath'>): string[] {
  return [...new Set([...module.sources, ...sourcePath])];
}

function checkSize(file: string, size: number): void {
  if (size <= MAX_SOURCE_MB * 2 ** 20) return;
  throw new SpelterError(`${file} is over ${MAX_SOURCE_MB} MB, the limit for a source. Split it, or move it away.`);
}
