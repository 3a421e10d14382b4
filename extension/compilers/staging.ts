import fs from 'node:fs';
import path from 'node:path';
import { remove } from '../archive/sharing';
import { Jar } from '../archive/jar';
import { isFolder, MANIFEST } from '../archive/entry-names';
import { getOrCreate } from '../model/collections';
import type { Made } from './facts/class-files';
import type { JavaFacts } from './protocol';

/** What the compilers made in one wave, each file to be claimed by one source. */
export class Staging {
  private readonly unclaimed = new Map<string, Made>();
  private readonly claimed = new Map<string, Made[]>();

  private constructor(private readonly folder: string) {}

  /** `jar` lies in the folder, and holds what scalac made. */
  static async of(folder: string, jar: string | undefined, java: JavaFacts[]): Promise<Staging> {
    const staging = new Staging(folder);
    const add = (bytes: Uint8Array, path: string) => void staging.unclaimed.set(path, { path, bytes });
    staging.collect('', jar);
    if (jar !== undefined && fs.existsSync(jar)) {
      const opened = Jar.openSync(jar);
      await opened.readEach(
        [...opened.entries.keys()].filter((name) => !isFolder(name) && name !== MANIFEST),
        add,
      );
    }
    for (const { path, base64 } of java.flatMap(({ products }) => products)) add(Buffer.from(base64, 'base64'), path);
    return staging;
  }

  /** `file` is absolute, or relative to the folder. What is absent, or claimed already, is passed over. */
  claim(source: string, file: string): void {
    const relative = (path.isAbsolute(file) ? path.relative(this.folder, file) : file).replaceAll(path.sep, '/');
    const made = this.unclaimed.get(relative);
    if (!made) return;
    this.unclaimed.delete(relative);
    getOrCreate(this.claimed, source, () => []).push(made);
  }

  leftovers(): string[] {
    return [...this.unclaimed.keys()].sort();
  }

  madeFor(source: string): Made[] {
    return (this.claimed.get(source) ?? []).toSorted((a, b) => (a.path < b.path ? -1 : 1));
  }

  private collect(prefix: string, jar: string | undefined): void {
    for (const entry of fs.readdirSync(path.join(this.folder, prefix), { withFileTypes: true })) {
      const relative = prefix + entry.name;
      const staged = path.join(this.folder, relative);
      if (entry.isDirectory()) this.collect(`${relative}/`, jar);
      else if (staged !== jar) this.unclaimed.set(relative, { path: relative, bytes: fs.readFileSync(staged), staged });
    }
  }
}

/** Where processors write sources, which are no products. */
export function sourceStagingOf(staging: string): string {
  return `${staging}-sources`;
}

/** Leaves the folder itself, since making one costs more than all else around a small wave. */
export function emptyFolder(folder: string): void {
  fs.mkdirSync(folder, { recursive: true });
  for (const name of fs.readdirSync(folder)) remove(path.join(folder, name), { recursive: true });
}
