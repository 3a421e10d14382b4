import os from 'node:os';
import { getOrCreate } from '../model/collections';
import type { Module } from '../model/project';

export interface Job {
  module: Module;
  /** It is known to need a compiler, so it goes before others that are ready, which are checked while it compiles. */
  isUrgent: boolean;
  /** Gives whether it succeeded, and never rejects. */
  run(): Promise<boolean>;
  /** What can be done before its turn. It is called at most once, when there is nothing else to do. */
  prepare(): void;
}

interface Task {
  job: Job;
  awaited: number;
}

/** The compilers share one heap. */
const MAX_PARALLEL_MODULES = Math.min(4, os.availableParallelism());
/** A compiler's answer waits no longer than this for other modules to be prepared. */
const SLICE_MS = 1;

/** Runs each module's job once those of its dependencies have succeeded, and gives how many did. */
export async function runInOrder(jobs: Job[], isStopped: () => boolean): Promise<number> {
  const dependents = new Map<string, Task[]>();
  const [urgent, others]: [Job[], Job[]] = [[], []];
  const makeReady = (job: Job) => (job.isUrgent ? urgent : others).push(job);
  for (const job of jobs) {
    const task = { job, awaited: job.module.dependsOn.length };
    for (const name of job.module.dependsOn) getOrCreate(dependents, name, () => []).push(task);
    if (task.awaited === 0) makeReady(job);
  }

  const unprepared = new Set(jobs);
  const prepareSome = () => {
    const end = performance.now() + SLICE_MS;
    for (const job of unprepared) {
      if (isStopped() || performance.now() > end) break;
      unprepared.delete(job);
      job.prepare();
    }
    if (unprepared.size > 0 && !isStopped()) idle = setImmediate(prepareSome);
  };
  let idle = setImmediate(prepareSome);

  let [running, succeeded] = [0, 0];
  await new Promise<void>((resolve) => {
    const startMore = () => {
      while (running < MAX_PARALLEL_MODULES && !isStopped()) {
        const job = urgent.shift() ?? others.shift();
        if (!job) break;
        running++;
        unprepared.delete(job);
        void job.run().then((ok) => end(job, ok));
      }
      if (running === 0) resolve();
    };
    const end = ({ module }: Job, ok: boolean) => {
      running--;
      if (ok) succeeded++;
      for (const task of (ok && dependents.get(module.name)) || []) if (--task.awaited === 0) makeReady(task.job);
      startMore();
    };
    startMore();
  });
  clearImmediate(idle);
  return succeeded;
}
