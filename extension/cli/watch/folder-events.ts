import fs from 'node:fs';
import path from 'node:path';
import { codeOf } from '../../model/errors';
import { linksResolved } from '../../store/stamps';
import { isWithin } from '../../store/walk';

export interface Listener {
  isWanted: (file: string) => boolean;
  /** `cameOrWent` is false for a change of content. */
  onEvent: (file: string, cameOrWent: boolean) => void;
  /** No event tells of what happens to a link's target as a whole. */
  onLink: (link: string) => void;
  /** The system has dropped events, or what it watches is no longer where it was. */
  onLost: () => void;
}

/** Windows watches a whole tree with one handle. One for each folder would keep the folders around it from being renamed. */
const WATCHES_TREES = process.platform === 'win32';

/**
 * The system's events for the folders that exist now, with links followed. Each folder is watched before it is listed, so
 * whatever changes meanwhile is either seen or reported. Libraries that share their handles by path can be left holding
 * the handle of a folder that has been replaced.
 */
export class FolderEvents {
  /** By every path that leads to one. */
  readonly folders = new Set<string>();
  private readonly handles: fs.FSWatcher[] = [];

  constructor(private readonly listener: Listener) {}

  /**
   * Gives whether the folder was there. Throws only if the system has run out of watches: a build meets any other trouble
   * too, and says so.
   */
  add(top: string): boolean {
    return this.enter(top, [], true);
  }

  close(): void {
    for (const handle of this.handles.splice(0)) handle.close();
  }

  private enter(folder: string, around: string[], isTop: boolean): boolean {
    if (this.folders.has(folder)) return true;
    try {
      const real = linksResolved(folder);
      if (!fs.statSync(real).isDirectory() || around.some((outer) => isWithin(outer, real))) return true;
      if (isTop || !WATCHES_TREES) this.watch(folder);
      this.folders.add(folder);
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        const file = path.join(folder, entry.name);
        if (entry.isFile() || !this.listener.isWanted(file)) continue;
        if (entry.isSymbolicLink()) this.listener.onLink(file);
        this.enter(file, [...around, real], entry.isSymbolicLink());
      }
    } catch (error) {
      if (['ENOSPC', 'EMFILE', undefined].includes(codeOf(error))) throw error;
      return codeOf(error) !== 'ENOENT';
    }
    return true;
  }

  private watch(folder: string): void {
    const { isWanted, onEvent, onLink, onLost } = this.listener;
    const handle = fs.watch(folder, { recursive: WATCHES_TREES }, (event, name) => {
      const file = path.join(folder, name ?? '');
      // When the folder itself is moved or deleted, the event names it as if it were its own child.
      const isItself = event === 'rename' && name === path.basename(folder) && !fs.existsSync(file);
      if (name === null || isItself) onLost();
      if (name === null || !isWanted(file)) return;
      if (event === 'rename' && isLink(file)) onLink(file);
      onEvent(file, event === 'rename');
    });
    this.handles.push(handle.on('error', onLost));
  }
}

function isLink(file: string): boolean {
  try {
    return fs.lstatSync(file).isSymbolicLink();
  } catch {
    return false;
  }
}
