import path from 'node:path';
import { getOrCreate } from '../model/collections';

/** Items by their absolute paths, which finds those that nest without a pass over all of them. */
export class PathIndex<T> {
  private readonly at = new Map<string, T[]>();
  private readonly under = new Map<string, T[]>();

  constructor(items: [location: string, item: T][]) {
    for (const [location, item] of items) {
      getOrCreate(this.at, location, () => []).push(item);
      for (const folder of foldersUpFrom(location)) getOrCreate(this.under, folder, () => []).push(item);
    }
  }

  /** Those at the location or in it. */
  within(location: string): T[] {
    return this.under.get(location) ?? [];
  }

  /** Those at the location or at a folder around it. */
  around(location: string): T[] {
    return foldersUpFrom(location).flatMap((folder) => this.at.get(folder) ?? []);
  }
}

function foldersUpFrom(location: string): string[] {
  const outer = path.dirname(location);
  return outer === location ? [location] : [location, ...foldersUpFrom(outer)];
}
