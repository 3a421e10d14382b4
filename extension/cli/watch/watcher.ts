import fs from 'node:fs';
import path from 'node:path';
import { messageOf, SpelterError } from '../../model/errors';
import { isFolder } from '../../project/folders';
import type { LoadedProject } from '../../project/load';
import { contains } from '../../project/paths';
import { statusOf } from '../../store/stamps';
import { FolderEvents } from './folder-events';
import { inputsOf } from './inputs';

/** An editor saves in several steps, and a checkout writes many files. */
const DEBOUNCE_MS = 15;
const POLL_MS = 1000;

/**
 * Collects the changes to a project's inputs. The system watches a folder and not its name, so once folders have come,
 * gone or moved, a watcher is outdated and must make way for a new one.
 */
export class Watcher {
  private readonly events: FolderEvents;
  private readonly pending = new Set<string>();
  /** How each path looked when it was last handed out, so that two events for one save give one build. */
  private readonly stamps = new Map<string, string>();
  /** What no event tells of: a link that is given another target, or a folder around the project that is replaced. */
  private readonly polled = new Map<string, string>();
  private readonly timer = setInterval(() => this.poll(), POLL_MS);
  private outdated = false;
  private readonly failure?: unknown;
  private wake?: () => void;

  constructor(project: LoadedProject) {
    const { root } = project;
    const { tops, isWanted, holds } = inputsOf(project);
    this.alsoPoll([root, ...tops]);
    this.events = new FolderEvents({
      isWanted,
      onEvent: (file, cameOrWent) => {
        if (this.events.folders.has(file) || isFolder(file)) {
          if (cameOrWent) this.expire();
        } else if (holds(file)) this.note(file);
      },
      onLink: (link) => this.alsoPoll([link]),
      onLost: () => this.expire(),
    });
    // Watching from the root, along the way to each input, also sees an input that is made or made again later.
    const outside = tops.filter((top) => !contains(root, top)).map((top) => (isFolder(top) ? top : path.dirname(top)));
    try {
      for (const top of [root, ...outside]) if (!this.events.add(top)) this.polled.set(top, '');
    } catch (error) {
      this.failure = error;
    }
  }

  get isOutdated(): boolean {
    return this.outdated;
  }

  /** For inputs that only a build finds, such as the jars of dependencies. */
  alsoPoll(files: string[]): void {
    for (const file of files) if (!this.polled.has(file)) this.polled.set(file, lookOf(file));
  }

  /** Waits for a change. Gives the paths that changed, or nothing if the project must be scanned anew. */
  async next(signal: AbortSignal): Promise<string[] | undefined> {
    for (;;) {
      await this.debounced(signal);
      if (signal.aborted || this.outdated) return undefined;
      if (this.failure) {
        const cure = 'If the system has run out of watches, raise its limit (fs.inotify.max_user_watches on Linux).';
        throw new SpelterError(`The project's files can't be watched: ${messageOf(this.failure)}. ${cure}`);
      }
      const changed = [...this.pending].filter((file) => this.restamp(file));
      this.pending.clear();
      if (changed.length > 0) return changed;
    }
  }

  close(): void {
    clearInterval(this.timer);
    this.events.close();
  }

  private note(file: string): void {
    this.pending.add(file);
    this.wake?.();
  }

  private expire(): void {
    this.outdated = true;
    this.wake?.();
  }

  private poll(): void {
    for (const [file, before] of this.polled) {
      const now = lookOf(file);
      if (now === before) continue;
      this.polled.set(file, now);
      if ([before, now].some((look) => look.startsWith('folder'))) this.expire();
      else this.note(file);
    }
  }

  private debounced(signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      let timer: NodeJS.Timeout | undefined;
      const finish = () => {
        clearTimeout(timer);
        signal.removeEventListener('abort', finish);
        this.wake = undefined;
        resolve();
      };
      this.wake = () => {
        clearTimeout(timer);
        timer = setTimeout(finish, DEBOUNCE_MS);
      };
      signal.addEventListener('abort', finish);
      if (this.pending.size > 0 || this.outdated || this.failure || signal.aborted) this.wake();
    });
  }

  private restamp(file: string): boolean {
    const stamp = lookOf(file);
    const isNew = this.stamps.get(file) !== stamp;
    this.stamps.set(file, stamp);
    return isNew;
  }
}

/** Changes with a file's content, and when a folder is replaced. Empty for what is not there, or can't be reached. */
function lookOf(file: string): string {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (!stats) return '';
    return stats.isDirectory() ? `folder ${stats.dev} ${stats.ino}` : statusOf(stats);
  } catch {
    return '';
  }
}
