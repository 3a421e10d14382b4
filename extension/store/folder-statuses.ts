import path from 'node:path';
import { statusAt } from './stamps';

/** No folder has this status. */
const DISTURBED = 'disturbed';

/**
 * Tells whether anyone but Spelter has added, removed or replaced a file in the folders of an output. A status is taken
 * before the files are looked at, and again only around Spelter's own writes, so a change in mid-build shows too.
 */
export class FolderStatuses {
  private readonly committed = new Map<string, string>();
  private readonly pending = new Map<string, string>();

  constructor(private readonly top: string) {}

  /** Call it before a look at a file in the folder. */
  note(folder: string): void {
    if (!this.committed.has(folder) && !this.pending.has(folder)) this.pending.set(folder, statusAt(folder));
  }

  /** A write may make or remove a folder, which changes those around it too. */
  writingTo(files: string[], write: () => void): void {
    const folders = new Set<string>();
    for (const file of files) {
      for (let folder = file; folder.length > this.top.length;) folders.add((folder = path.dirname(folder)));
    }
    const isAsNoted = (folder: string) =>
      [undefined, statusAt(folder)].includes(this.pending.get(folder) ?? this.committed.get(folder));
    const undisturbed = new Set([...folders].filter(isAsNoted));
    write();
    for (const folder of folders) this.pending.set(folder, undisturbed.has(folder) ? statusAt(folder) : DISTURBED);
  }

  /** After a no, every file must be looked at. */
  areUntouched(): boolean {
    const untouched =
      this.committed.size > 0 && [...this.committed].every(([folder, status]) => statusAt(folder) === status);
    if (!untouched) this.clear();
    return untouched;
  }

  commit(): void {
    for (const [folder, status] of this.pending) this.committed.set(folder, status);
    this.pending.clear();
  }

  clear(): void {
    this.committed.clear();
    this.pending.clear();
  }
}
