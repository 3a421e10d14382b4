// HotSpot's first tier alone builds about twice as fast in a JVM's first minutes, and its optimising tier is half as fast
// again once it has seen some hundreds of runs. A JVM can't change between them, so a busy worker gets a successor.
import { setTimeout as sleep } from 'node:timers/promises';
import { getOrCreate } from '../model/collections';
import { withScratchFolder } from './scratch-folder';
import type { Worker } from './worker';

/** Runs that warm one compiler up, and touch nothing of a project. */
export interface WarmUp {
  /** Tells one compiler from another. */
  compiler: string;
  rounds: number;
  /** `folder` is scratch. */
  run: (worker: Worker, folder: string, round: number) => Promise<unknown>;
}

export interface Pace {
  /** After so many compiler runs, a successor is warmed up whenever the worker has been idle for `pauseMs`. */
  runs: number;
  pauseMs: number;
  /** After so many, it no longer waits for a pause. */
  runsWithoutPause: number;
}

export const USUAL_PACE: Pace = { runs: 20, pauseMs: 10_000, runsWithoutPause: 100 };

/** A compiler that had less of the runs is only loaded. */
const MIN_SHARE = 0.2;
const POLL_MS = 50;

/** From a worker's start until another has taken its place. */
export class Succession {
  private readonly used = new Map<string, { warmUp: WarmUp; runs: number }>();
  private runs = 0;
  private lastRun = 0;
  private successor?: Worker;

  constructor(
    private readonly worker: Worker,
    private readonly pace: Pace,
    private readonly start: () => Worker,
    private readonly handOver: (successor: Worker) => void,
  ) {
    void worker.ended.then(() => this.stop());
  }

  noteRun(warmUp: WarmUp): void {
    getOrCreate(this.used, warmUp.compiler, () => ({ warmUp, runs: 0 })).runs++;
    this.lastRun = performance.now();
    // Whatever goes wrong, the worker carries on as it is.
    if (++this.runs === this.pace.runs) this.prepare().catch(() => this.stop());
  }

  /** Ends a successor that has not taken over. */
  async stop(): Promise<void> {
    this.successor?.kill();
    await this.successor?.ended;
  }

  private async prepare(): Promise<void> {
    await this.turn();
    const successor = (this.successor = this.start());
    for (const { warmUp, runs } of this.used.values()) {
      const rounds = runs >= this.runs * MIN_SHARE ? warmUp.rounds : 1;
      for (let round = 0; round < rounds; round++) {
        await this.turn();
        if (!successor.alive) return;
        await withScratchFolder((folder) => warmUp.run(successor, folder, round));
      }
    }
    await this.turn();
    if (!successor.alive) return;
    this.successor = undefined;
    this.handOver(successor);
  }

  /** Waits until no build needs the machine. Rejects once the worker has ended. */
  private async turn(): Promise<void> {
    const { runsWithoutPause, pauseMs } = this.pace;
    for (;;) {
      if (!this.worker.alive) throw new Error('The worker has ended.');
      if (this.worker.idle && (this.runs >= runsWithoutPause || performance.now() - this.lastRun >= pauseMs)) return;
      await sleep(POLL_MS, undefined, { ref: false });
    }
  }
}
