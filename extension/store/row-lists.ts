import { digest } from '../classfile/digest';
import { groupBy } from '../model/collections';
import type { BuildCache } from './build-cache';
import { groupOf, GROUPS } from './sketch';

export type Row = [key: string, value: unknown];

/** One blob of rows. Its bytes are made when they are needed, since a module's rows can come to many megabytes. */
export interface RowList {
  hash: string;
  rows: Row[];
}

const ROWS_IN_A_LIST = 32;

/**
 * A table of the analysis, dealt into blobs by its keys. Most edits change no row, and then cost one pass over the table
 * and no write. A row's value is never changed in place, so the same object means the same content.
 */
export class RowLists {
  private keys: string[] = [];
  private values: unknown[] = [];
  private groups = new Map<number, RowList>();

  /** Puts the new lists into the cache. `trusted` says that it still holds those that were put there before. */
  update(table: ReadonlyMap<string, unknown>, cache: BuildCache | undefined, trusted: boolean): RowList[] {
    if (!trusted || !this.isOf(table)) {
      const count = listsFor(table.size);
      const earlier = trusted && count === listsFor(this.keys.length) ? this.groups : undefined;
      this.groups = new Map(
        [...groupBy([...table], ([key]) => groupOf(key) % count)].map(([group, rows]) => {
          const before = earlier?.get(group);
          const isSame =
            before?.rows.length === rows.length && before.rows.every(([key, was]) => table.get(key) === was);
          return [group, isSame ? before : listOf(rows, cache)];
        }),
      );
      [this.keys, this.values] = [[...table.keys()], [...table.values()]];
    }
    return [...this.groups.values()];
  }

  private isOf(table: ReadonlyMap<string, unknown>): boolean {
    let [keysAt, valuesAt] = [0, 0];
    for (const key of table.keys()) if (key !== this.keys[keysAt++]) return false;
    for (const value of table.values()) if (value !== this.values[valuesAt++]) return false;
    return table.size === this.keys.length;
  }
}

export function blobOf(rows: Row[]): Buffer {
  return Buffer.from(JSON.stringify(rows));
}

/** A power of two, so that a growing table is seldom dealt anew. */
function listsFor(rows: number): number {
  return Math.min(GROUPS, 2 ** Math.max(0, Math.ceil(Math.log2(rows / ROWS_IN_A_LIST))));
}

function listOf(rows: Row[], cache: BuildCache | undefined): RowList {
  const blob = blobOf(rows.sort(([a], [b]) => (a < b ? -1 : 1)));
  return { hash: cache?.putBlob(blob) ?? digest(blob), rows };
}
