import { setTimeout as sleep } from 'node:timers/promises';
import { isLocked, OPEN_FILES_ARE_LOCKED } from '../archive/sharing';
import type { Call, Worker } from './worker';

interface Use {
  requests: number;
  workers: Set<Worker>;
}

/** After a garbage collection, a thread of the JVM's own closes the files of what was collected. */
const CLEANER_MS = [0, 10, 40, 150];

/**
 * On Windows, sees to it that no worker keeps a jar open once the last request that reads it is answered. The compilers
 * are told to close their jars, but some leave open those of a macro or a plugin, and user code may open any.
 */
export class OpenJars {
  private readonly inUse = new Map<string, Use>();

  async during<T>(worker: Worker, { jars = [], onEvent }: Call, request: () => Promise<T>): Promise<T> {
    if (!OPEN_FILES_ARE_LOCKED) return request();
    const uses = [...new Set(jars)].flatMap((jar) => {
      // One that is locked already is the compiler's own, or another program's. Ending a worker would not free it.
      const use = this.inUse.get(jar) ?? (isLocked(jar) ? undefined : { requests: 0, workers: new Set<Worker>() });
      if (!use) return [];
      use.requests++;
      use.workers.add(worker);
      this.inUse.set(jar, use);
      return [{ jar, use }];
    });
    try {
      return await request();
    } finally {
      for (const { jar, use } of uses) if (--use.requests === 0) await this.free(jar, use, onEvent);
    }
  }

  /** A request that comes for the jar in the meantime takes over. */
  private async free(jar: string, use: Use, onEvent: Call['onEvent']): Promise<void> {
    const isLeftOpen = () => use.requests === 0 && isLocked(jar);
    for (const worker of use.workers) {
      if (!isLeftOpen()) break;
      // It fails only if the worker has ended, which closes the jar too.
      if (worker.alive) await worker.ask('shrink', {}, {}).catch(() => undefined);
      for (const delay of CLEANER_MS) if (isLeftOpen()) await sleep(delay);
      if (!isLeftOpen()) break;
      onEvent?.({ kind: 'log', text: `${jar} is still open, so the compilers' JVM is ended.` });
      await worker.retire();
    }
    if (use.requests === 0 && this.inUse.get(jar) === use) this.inUse.delete(jar);
  }
}
