import { digest } from '../classfile/digest';
import type { Digest } from './action-result';
import { damage, ServerTrouble, type CacheServer } from './cache-server';

export interface RemoteEntry {
  answer: Buffer;
  /** The blobs that the answer names, by hash. Nothing if the server has dropped one. */
  blobs(hashes: string[]): Promise<Map<string, Buffer> | undefined>;
}

/** A blob that the server is known to have, or the way to make one. */
export type Upload = Digest | (() => Buffer);

const ANSWER = 'snapshot.json';
/** The protocol has no way to delete an entry, so one that holds just this file takes its place. */
const WITHDRAWN = 'withdrawn';
const AT_ONCE = 16;
const MAX_RESULT_BYTES = 32 << 20;
const MAX_ENTRY_BYTES = 1 << 30;

/**
 * One build's use of a cache that speaks Bazel's HTTP protocol. An entry is an `ActionResult` that lists every blob that
 * it needs, so that a server can keep or drop them together. Nothing here rejects: the first trouble is noted, and from
 * then on everything is a miss.
 */
export class RemoteCache {
  trouble?: ServerTrouble;
  private stopped = false;
  private readonly uploads: Promise<unknown>[] = [];

  constructor(
    private readonly server: CacheServer,
    /** Tells one cache from another, and holds no credentials. */
    readonly address: string,
    readonly writes: boolean,
  ) {}

  /** Whether the server's word that it has a blob is in doubt. */
  get isDamaged(): boolean {
    return this.trouble?.kind === 'damaged';
  }

  find(key: string): Promise<RemoteEntry | undefined> {
    return this.attempt(async () => {
      const bytes = await this.server.get(`ac/${key}`, MAX_RESULT_BYTES);
      if (!bytes) return undefined;
      const files = (await import('./action-result')).decodeActionResult(bytes) ?? [];
      if (files[0]?.path === WITHDRAWN) return undefined;
      const named = files.find(({ path }) => path === ANSWER);
      if (!named || files.reduce((sum, file) => sum + file.digest.sizeBytes, 0) > MAX_ENTRY_BYTES) throw damage();
      const sizes = new Map(files.map(({ digest: { hash, sizeBytes } }) => [hash, sizeBytes]));
      const answer = (await this.download([named.digest.hash], sizes))?.get(named.digest.hash);
      return answer && { answer, blobs: (hashes) => this.attempt(() => this.download(hashes, sizes)) };
    });
  }

  /** For data that matched its digest, and is still not what it should be. */
  reportDamage(): void {
    this.note(damage());
  }

  /** Gives the blobs' digests, if all went well. The entry goes last, so that nobody finds it before its blobs. */
  put(key: string, answer: Buffer, blobs: Upload[]): Promise<Digest[] | undefined> {
    return this.attempt(async () => {
      const digests = await inParallel(blobs, async (blob) => (typeof blob === 'function' ? this.store(blob()) : blob));
      const files = [
        ...[...new Map(digests.map((each) => [each.hash, each])).values()]
          .map((each) => ({ path: `packs/${each.hash}`, digest: each }))
          .sort((a, b) => (a.path < b.path ? -1 : 1)),
        { path: ANSWER, digest: await this.store(answer) },
      ];
      await this.server.put(`ac/${key}`, (await import('./action-result')).encodeActionResult(files));
      return digests;
    });
  }

  /** Starts work that `finish` waits for. */
  inBackground(work: () => Promise<void>): void {
    this.uploads.push(this.attempt(work));
  }

  /** Starts to make an entry a miss for everyone. */
  withdraw(key: string): void {
    this.inBackground(async () => {
      const files = [{ path: WITHDRAWN, digest: await this.store(Buffer.from(WITHDRAWN)) }];
      await this.server.put(`ac/${key}`, (await import('./action-result')).encodeActionResult(files));
    });
  }

  async finish(): Promise<void> {
    await Promise.all(this.uploads);
    this.stop();
  }

  /** Nothing more is asked of the server, and what it does from now on is no trouble. */
  stop(trouble?: ServerTrouble): void {
    if (!this.stopped) this.trouble ??= trouble;
    this.stopped = true;
    this.server.close();
  }

  private async download(hashes: string[], sizes: Map<string, number>): Promise<Map<string, Buffer> | undefined> {
    const blobs = new Map<string, Buffer>();
    let whole = true;
    await inParallel([...new Set(hashes)], async (hash) => {
      const size = sizes.get(hash);
      if (size === undefined) throw damage();
      const bytes = whole ? await this.server.get(`cas/${hash}`, size) : undefined;
      if (bytes && digest(bytes) !== hash) throw damage();
      if (bytes) blobs.set(hash, bytes);
      else whole = false;
    });
    return hashes.every((hash) => blobs.has(hash)) ? blobs : undefined;
  }

  private async store(bytes: Buffer): Promise<Digest> {
    const hash = digest(bytes);
    if (this.isDamaged || !(await this.server.has(`cas/${hash}`))) await this.server.put(`cas/${hash}`, bytes);
    return { hash, sizeBytes: bytes.length };
  }

  private async attempt<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return this.stopped ? undefined : await work();
    } catch (error) {
      // Anything else is a product that changed before it could be sent, which costs only that upload.
      if (error instanceof ServerTrouble) this.note(error);
      return undefined;
    }
  }

  /** One damaged entry says nothing of the others, and an upload can mend it. */
  private note(trouble: ServerTrouble): void {
    if (trouble.kind === 'damaged') this.trouble ??= trouble;
    else this.stop(trouble);
  }
}

/** In the order of the items. After a failure it starts no more. */
async function inParallel<T, R>(items: T[], work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  // A generator, unlike an array's iterator, ends for all its readers when one of them throws.
  const queue = (function* () {
    yield* items.entries();
  })();
  const drain = async () => {
    for (const [index, item] of queue) results[index] = await work(item);
  };
  await Promise.all(Array.from({ length: AT_ONCE }, drain));
  return results;
}
