import fs from 'node:fs';
import path from 'node:path';
import { obtain } from '../model/collections';
import type { Made } from './facts/class-files';

/** The files that the compilers left in a folder, each to be claimed by one source. */
export class Staging {
  private readonly unclaimed = new Map<string, Made>();
  private readonly claimed = new Map<string, Made[]>();

  constructor(private readonly folder: string) {
    this.collect('');
  }

  /** `file` is absolute, or relative to the folder. What is absent, or claimed already, is passed over. */
  claim(source: string, file: string): void {
    const relative = this.relative(file);
    const made = this.unclaimed.get(relative);
    if (!made) return;
    this.unclaimed.delete(relative);
    obtain(this.claimed, source, () => []).push(made);
  }

  relative(file: string): string {
    return (path.isAbsolute(file) ? path.relative(this.folder, file) : file).replaceAll(path.sep, '/');
  }

  leftovers(): string[] {
    return [...this.unclaimed.keys()].sort();
  }

  madeFor(source: string): Made[] {
    return (this.claimed.get(source) ?? []).toSorted((a, b) => (a.path < b.path ? -1 : 1));
  }

  private collect(prefix: string): void {
    for (const entry of fs.readdirSync(path.join(this.folder, prefix), { withFileTypes: true })) {
      const relative = prefix + entry.name;
      if (entry.isDirectory()) this.collect(`${relative}/`);
      else this.unclaimed.set(relative, { path: relative, bytes: fs.readFileSync(path.join(this.folder, relative)) });
    }
  }
}
