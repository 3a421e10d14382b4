import { getOrCreate } from '../model/collections';
import { appendSealed, readSealed, writeSealed } from './sealed-file';
import { statOf, statusAt } from './stamps';

type Row<Schema> = { [T in keyof Schema]: [table: T, key: string, value?: Schema[T]] }[keyof Schema];
export type Observer<Schema> = <T extends keyof Schema>(
  table: T,
  key: string,
  before?: Schema[T],
  after?: Schema[T],
) => void;

/** The log is written anew once it has grown to this many times its last size. */
const GROWTH = 2;
const SMALL_BYTES = 256 << 10;

/**
 * Maps of JSON values that change together and are saved at one point. A commit appends only what changed, so its cost
 * doesn't grow with the module. A damaged file gives an earlier commit, or nothing.
 */
export class Tables<Schema> {
  /** How the file was found. After `damaged`, the tables are empty. */
  readonly found: 'absent' | 'whole' | 'cut' | 'damaged';
  private readonly tables = new Map<keyof Schema, Map<string, unknown>>();
  /** The value of each changed row as of the last commit. */
  private readonly undo = new Map<string, Row<Schema>>();
  private status: string;
  private bytes: number;
  private compactBytes: number;
  private appendable: boolean;

  constructor(
    private readonly file: string,
    private readonly observe: Observer<Schema>,
  ) {
    this.status = statusAt(file);
    this.compactBytes = this.bytes = statOf(file)?.size ?? 0;
    const read = readSealed(file);
    const batches = read?.batches ?? [];
    this.found = !read ? 'absent' : batches.length === 0 ? 'damaged' : read.whole ? 'whole' : 'cut';
    this.appendable = this.found === 'whole';
    for (const batch of batches) for (const [table, key, value] of batch as Row<Schema>[]) this.put(table, key, value);
    // A process that does one build and ends would otherwise never see the log grow.
    const rows = batches.reduce((sum, batch) => sum + batch.length, 0);
    if (rows > 0) this.compactBytes *= this.rows().length / rows;
  }

  /** False once someone else has written or removed the file. */
  get current(): boolean {
    return statusAt(this.file) === this.status;
  }

  get changed(): boolean {
    return this.undo.size > 0;
  }

  table<T extends keyof Schema>(table: T): ReadonlyMap<string, Schema[T]> {
    return this.mapOf(table) as Map<string, Schema[T]>;
  }

  set<T extends keyof Schema>(table: T, key: string, value: Schema[T] | undefined): void {
    const before = this.table(table).get(key);
    if (before === value) return;
    const id = `${String(table)} ${key}`;
    if (!this.undo.has(id)) this.undo.set(id, [table, key, before] as Row<Schema>);
    this.put(table, key, value);
  }

  commit(): void {
    if (!this.changed) return;
    const append = this.appendable && this.bytes < Math.max(SMALL_BYTES, this.compactBytes * GROWTH);
    // If the write fails half way, nothing may be added after it.
    this.appendable = false;
    if (append) {
      const rows = [...this.undo.values()].map(([table, key]) => {
        const value = this.table(table).get(key);
        return value === undefined ? [table, key] : [table, key, value];
      });
      this.bytes += appendSealed(this.file, rows);
    } else {
      this.compactBytes = this.bytes = writeSealed(this.file, [this.rows()]);
    }
    this.appendable = true;
    this.status = statusAt(this.file);
    this.undo.clear();
  }

  rollback(): void {
    for (const [table, key, value] of this.undo.values()) this.put(table, key, value);
    this.undo.clear();
  }

  private rows(): unknown[] {
    return [...this.tables].flatMap(([table, rows]) => [...rows].map(([key, value]) => [table, key, value]));
  }

  private put<T extends keyof Schema>(table: T, key: string, value: Schema[T] | undefined): void {
    const before = this.table(table).get(key);
    if (value === undefined) this.mapOf(table).delete(key);
    else this.mapOf(table).set(key, value);
    this.observe(table, key, before, value);
  }

  private mapOf(table: keyof Schema): Map<string, unknown> {
    return getOrCreate(this.tables, table, () => new Map<string, unknown>());
  }
}
