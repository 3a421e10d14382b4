import { digest } from '../classfile/digest';
import { getOrCreate } from '../model/collections';
import type { BuildCache } from './build-cache';
import { emptySketch, groupOf, sketchGroup, type Sketch } from './sketch';

/** How an entry of the local cache names a module's packs: itself, or through blobs that list them, one a line. */
export interface PackIndex {
  packs: string[];
  lists?: string[];
}

interface List {
  hash: string;
  bytes: Buffer;
  stored: boolean;
}

/** Up to this many, naming each pack costs less than a file more. */
export const MAX_PACKS_NAMED = 512;

/**
 * A module's packs, dealt into lists by their sources' paths. An edit changes one list, so the entry for a large module
 * shares all the others with the entry before it.
 */
export class PackLists {
  private readonly groups = new Map<number, Map<string, string>>();
  private readonly lists = new Map<number, List>();
  private readonly sketched = emptySketch();
  private readonly unsketched = new Set<number>();

  has(source: string): boolean {
    return this.groups.get(groupOf(source))?.has(source) ?? false;
  }

  set(source: string, pack: string | undefined): void {
    const group = groupOf(source);
    const packs = getOrCreate(this.groups, group, () => new Map<string, string>());
    if (pack === undefined) packs.delete(source);
    else packs.set(source, pack);
    if (packs.size === 0) this.groups.delete(group);
    this.lists.delete(group);
    this.unsketched.add(group);
  }

  /** Of the sources that have a pack. A source's hash doesn't change unless its pack does. */
  sketch(hashOf: (source: string) => string): Sketch {
    for (const group of this.unsketched) {
      const sources = [...(this.groups.get(group)?.keys() ?? [])];
      sketchGroup(
        this.sketched,
        group,
        sources.map((source) => [source, hashOf(source)]),
      );
    }
    this.unsketched.clear();
    return this.sketched.slice();
  }

  /** Puts the lists into the cache. `trusted` says that it still holds those that were put there before. */
  indexIn(cache: BuildCache, trusted: boolean): PackIndex {
    const groups = [...this.groups.values()];
    if (!trusted) this.lists.clear();
    if (groups.reduce((sum, { size }) => sum + size, 0) <= MAX_PACKS_NAMED) {
      return { packs: groups.flatMap((packs) => [...packs.values()]).sort() };
    }
    const lists = this.current();
    for (const list of lists) {
      if (!list.stored) cache.putBlob(list.bytes);
      list.stored = true;
    }
    return { packs: [], lists: lists.map(({ hash }) => hash).sort() };
  }

  /** Nothing if a list is neither this module's own nor in the cache. */
  packsOf({ packs, lists }: PackIndex, cache: BuildCache): string[] | undefined {
    if (!lists) return packs;
    const own = new Map(this.current().map(({ hash, bytes }) => [hash, bytes]));
    const found = lists.map((hash) => own.get(hash) ?? cache.blob(hash));
    if (!found.every((bytes) => bytes !== undefined)) return undefined;
    return found.flatMap((bytes) => bytes.toString('latin1').split('\n'));
  }

  private current(): List[] {
    return [...this.groups].map(([group, packs]) =>
      getOrCreate(this.lists, group, () => {
        const bytes = Buffer.from([...packs.values()].sort().join('\n'));
        return { hash: digest(bytes), bytes, stored: false };
      }),
    );
  }
}
