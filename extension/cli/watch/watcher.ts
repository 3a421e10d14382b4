import path from 'node:path';
import { type FSWatcher, watch } from 'chokidar';
import { messageOf, SpelterError } from '../../model/errors';
import type { FileSet, Module } from '../../model/project';
import { isFolder } from '../../project/folders';
import type { LoadedProject } from '../../project/load';
import { contains } from '../../project/paths';
import { basesOf, matcherOf } from '../../store/file-set';
import { STATE_FOLDER } from '../../store/layout';
import { statusAt } from '../../store/stamps';

/** An editor saves in several steps, and a checkout writes many files. */
const SETTLE_MS = 15;
const SOURCE = /^[^.].*\.(scala|java)$/s;

/** Collects the changes to a project's inputs. */
export class Watcher {
  private readonly files: FSWatcher;
  private readonly inputs: string[];
  private readonly pending = new Set<string>();
  /** How each path looked when it was last handed out, so that two events for one save give one build. */
  private readonly stamps = new Map<string, string>();
  private needsScan = false;
  private failure?: unknown;
  private wake?: () => void;

  static async start(project: LoadedProject): Promise<Watcher> {
    const watcher = new Watcher(project);
    await new Promise<void>((resolve) => watcher.files.once('ready', resolve));
    return watcher;
  }

  private constructor(private readonly project: LoadedProject) {
    const { root, modules, origin } = project;
    const sets = [
      ...modules.flatMap(otherInputsOf),
      ...origin.files.map((folder) => ({ folder })),
      ...(origin.sets ?? []),
    ];
    const others = sets.map(matcherOf);
    const sourceFolders = modules.flatMap(({ sources, sourcePath = [] }) => [...sources, ...sourcePath]);
    this.inputs = [...new Set([...sourceFolders, ...sets.flatMap(basesOf)])];
    const skipped = [path.join(root, '.git'), ...modules.flatMap(({ output }) => output ?? [])];
    const state = path.join(root, STATE_FOLDER);
    const isWanted = (file: string) =>
      !skipped.some((folder) => isUnder(folder, file)) &&
      !isUnder(state, file) &&
      this.inputs.some((input) => isUnder(input, file) || isUnder(file, input));

    // Watching from the root, along the way to each input, also sees an input that is made or made again later.
    const outside = this.inputs.filter((input) => !contains(root, input));
    this.files = watch([root, ...outside], { ignoreInitial: true, atomic: false, ignored: (file) => !isWanted(file) });
    const note = (file: string) => {
      if (origin.files.includes(file)) this.needsScan = true;
      else if (!SOURCE.test(path.basename(file)) && !others.some((holds) => holds(file))) return;
      this.pending.add(file);
      this.wake?.();
    };
    this.files.on('all', (event, file) => {
      if (event === 'addDir' || event === 'unlinkDir') this.needsScan = true;
      note(file);
    });
    // chokidar drops a change that comes within 50 ms of the last one to the same file. The system's own events don't.
    this.files.on('raw', (_, name, details) => {
      const { watchedPath } = details as { watchedPath?: string };
      if (!watchedPath || !name) return;
      const file = isFolder(watchedPath) ? path.join(watchedPath, name) : watchedPath;
      if (isWanted(file) && !isFolder(file)) note(file);
    });
    this.files.on('error', (error) => {
      this.failure = error;
      this.wake?.();
    });
  }

  /** Waits for a change. Gives the paths that changed, or nothing if the project must be loaded and scanned anew. */
  async next(signal: AbortSignal): Promise<string[] | undefined> {
    for (;;) {
      await this.settled(signal);
      if (signal.aborted) return undefined;
      if (this.failure) {
        const cure = 'If the system has run out of watches, raise its limit (fs.inotify.max_user_watches on Linux).';
        throw new SpelterError(`The project's files can't be watched: ${messageOf(this.failure)}. ${cure}`);
      }
      const changed = [...this.pending].filter((file) => this.restamp(file));
      this.pending.clear();
      if (changed.length === 0) continue;
      // The first Scala source turns a detected module of Java into one of both.
      const isScalaNew =
        changed.some((file) => file.endsWith('.scala')) && this.project.modules.some(({ scala }) => !scala);
      const { needsScan } = this;
      this.needsScan = false;
      return needsScan || (isScalaNew && this.project.origin.kind !== 'spelter.json') ? undefined : changed;
    }
  }

  close(): Promise<void> {
    return this.files.close();
  }

  private settled(signal: AbortSignal): Promise<void> {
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
        timer = setTimeout(finish, SETTLE_MS);
      };
      signal.addEventListener('abort', finish);
      if (this.pending.size > 0 || this.failure || signal.aborted) this.wake();
    });
  }

  private restamp(file: string): boolean {
    const stamp = statusAt(file);
    const isNew = this.stamps.get(file) !== stamp;
    this.stamps.set(file, stamp);
    return isNew;
  }
}

function otherInputsOf({ resources, resourceSets = [], classpath, searchOrder = classpath }: Module): FileSet[] {
  return [...[...resources, ...searchOrder].map((folder) => ({ folder })), ...resourceSets];
}

/** For paths that are already absolute and normal. It runs for every file and every input, so it must be cheap. */
function isUnder(outer: string, inner: string): boolean {
  return inner.startsWith(outer) && (inner.length === outer.length || '/\\'.includes(inner.charAt(outer.length)));
}
