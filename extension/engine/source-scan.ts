import path from 'node:path';
import { SpelterError } from '../model/errors';
import type { Module } from '../model/project';
import { storedPath } from '../store/layout';
import { statOf, type Stamps } from '../store/stamps';
import { distinctFiles, isWithin } from '../store/walk';
import { termOf } from './module-state';

/** Editors keep their locks and backups under names that start with a dot or a hash. */
const SOURCE = /[\\/][^.#\\/][^\\/]*\.(scala|java)$/;
const MOST_SOURCE_MB = 64;

/** A module's sources as they are on disk, with their hashes. */
export class SourceScan {
  private readonly hashes = new Map<string, string>();
  private sum = 0n;
  private folders = '';
  /** What a watcher has reported since the last scan, or nothing if that is not the whole story. */
  private reported?: Set<string>;
  private lastRead: string[] = [];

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

  /** The sources that the last update read on a watcher's word, with their hashes. */
  get edited(): Map<string, string> {
    return new Map(this.lastRead.map((source) => [source, this.hashes.get(source) ?? '']));
  }

  /** Every build says what changed before it, or that it doesn't know, also one that then skips this module. */
  expect(changedPaths: string[] | undefined): void {
    if (!changedPaths) this.reported = undefined;
    else for (const file of changedPaths) this.reported?.add(file);
  }

  /** Gives whether a watcher's word spared it the walk. `outputs` hold generated sources, which are not inputs. */
  update(module: Module, outputs: string[]): boolean {
    const folders = JSON.stringify([module.sources, outputs]);
    const reported = this.folders === folders ? this.reported : undefined;
    const inside = [...(reported ?? [])].filter((file) =>
      module.sources.some((top) => isWithin(file, top) || isWithin(top, file)),
    );
    const onlyEdits =
      reported !== undefined && inside.every((file) => this.hashes.has(storedPath(this.root, file)) && statOf(file));
    this.reported = undefined;
    this.lastRead = onlyEdits ? inside.map((file) => storedPath(this.root, file)) : [];
    if (onlyEdits) {
      for (const source of this.lastRead) this.refresh(source);
    } else {
      // No package's name starts with a dot, and tools keep copies of sources in such folders.
      const skips = (folder: string, name: string) => name.startsWith('.') || outputs.includes(folder);
      const gone = new Set(this.hashes.keys());
      for (const file of distinctFiles(module.sources, SOURCE, skips)) {
        const source = storedPath(this.root, file);
        gone.delete(source);
        this.set(source, this.stamps.hashOf(file, checkSize));
      }
      for (const source of gone) this.set(source, undefined);
    }
    this.folders = folders;
    this.reported = new Set();
    return onlyEdits;
  }

  /** Gives the source's hash as of now. */
  refresh(source: string): string | undefined {
    const hash = this.stamps.hashOf(this.fileOf(source), checkSize);
    this.set(source, hash);
    return hash;
  }

  fileOf(source: string): string {
    return path.resolve(this.root, source);
  }

  private set(source: string, hash: string | undefined): void {
    const before = this.hashes.get(source);
    if (before === hash) return;
    this.sum ^= termOf(source, before) ^ termOf(source, hash);
    if (hash === undefined) this.hashes.delete(source);
    else this.hashes.set(source, hash);
  }
}

function checkSize(file: string, size: number): void {
  if (size <= MOST_SOURCE_MB * 2 ** 20) return;
  throw new SpelterError(`${file} is over ${MOST_SOURCE_MB} MB, the limit for a source. Split it, or move it away.`);
}
