import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { remove, whenFree } from '../archive/sharing';
import { shortDigest } from '../classfile/digest';
import { codeOf } from '../model/errors';
import { type Stopwatch, waitingFor } from '../model/stopwatch';
import { readIfPresent } from './sealed-file';
import { statOf } from './stamps';

/** The last heartbeat of each holder, and when it was first seen, by a clock that nobody can set. */
type Beats = Map<string, { time: number; seenAt: number; isAhead: boolean }>;

const POLL_MS = 50;
const RETURN_MS = 500;
const HEARTBEAT_MS = 5000;
/** Covers a holder on another machine, and a process id that has been given to someone else. */
const ABANDONED_MS = 60_000;
/** A time that lies ahead says nothing of a holder's age, so its heartbeat is waited for. */
const SILENT_MS = 4 * HEARTBEAT_MS;
const HOST = shortDigest(os.hostname());
/** Starts the name of each holder of this thread's. */
const SELF = `${process.pid}.${HOST}.${randomUUID()}`;
const holding = new Set<string>();

/**
 * Runs `work` while no other build of the project does. The lock is a folder with one file, named after its holder.
 * It is taken by renaming a full folder into place, and broken by removing that one file, so two builds that find a dead
 * holder can't both win. Lock libraries break a lock only after a timeout, which would stall the build after a crash.
 */
export async function withLock<T>(
  state: string,
  { signal, onWait, stopwatch }: { signal?: AbortSignal; onWait?: () => void; stopwatch?: Stopwatch },
  work: (isHeld: () => boolean) => Promise<T>,
): Promise<T> {
  const lock = path.join(state, 'lock');
  const holder = `${SELF}-${randomUUID()}`;
  const beats: Beats = new Map();
  if (!take(lock, holder, beats)) {
    onWait?.();
    await waitingFor(stopwatch, { name: 'lock', cause: 'another process was at work on the project' }, async () => {
      do await sleep(POLL_MS, undefined, { signal });
      while (!take(lock, holder, beats));
    });
  }
  const file = path.join(lock, holder);
  holding.add(holder);
  const heartbeat = setInterval(() => fs.utimes(file, new Date(), new Date(), () => undefined), HEARTBEAT_MS);
  try {
    return await work(() => statOf(file) !== undefined);
  } finally {
    clearInterval(heartbeat);
    holding.delete(holder);
    if (statOf(file)) remove(file);
    else removeOnReturn(file);
    removeIfEmpty(lock);
  }
}

/** Whether the folder was there, empty, and is now gone. */
export function removeIfEmpty(folder: string): boolean {
  try {
    fs.rmdirSync(folder);
    return true;
  } catch {
    return false;
  }
}

/** A project that was moved away in mid-build may come back, with a lock that names a living process. */
function removeOnReturn(file: string): void {
  const timer = setInterval(() => fs.rm(file, { force: true }, () => undefined), RETURN_MS).unref();
  setTimeout(() => clearInterval(timer), ABANDONED_MS).unref();
}

function take(lock: string, holder: string, beats: Beats): boolean {
  const found = statOf(lock);
  if (found?.isFile()) fs.rmSync(lock, { force: true });
  for (const other of found ? holdersOf(lock) : []) {
    if (isBeating(path.join(lock, other), beats) && mayBeRunning(other)) return false;
    fs.rmSync(path.join(lock, other), { recursive: true, force: true });
  }
  const offer = `${lock}.${holder}`;
  fs.mkdirSync(offer, { recursive: true });
  try {
    fs.writeFileSync(path.join(offer, holder), '');
    // Windows refuses in the same words when the lock is taken, and when a scanner is reading the offer.
    return whenFree(() => {
      if (holdersOf(lock).length > 0) return false;
      if (statOf(lock)) removeIfEmpty(lock);
      fs.renameSync(offer, lock);
      return true;
    });
  } catch (error) {
    if (['ENOTEMPTY', 'EEXIST', 'ENOENT'].includes(codeOf(error) ?? '') || holdersOf(lock).length > 0) return false;
    throw error;
  } finally {
    if (statOf(offer)) remove(offer, { recursive: true });
  }
}

function holdersOf(lock: string): string[] {
  try {
    return statOf(lock) ? fs.readdirSync(lock) : [];
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return [];
    throw error;
  }
}

function isBeating(file: string, beats: Beats): boolean {
  const time = statOf(file)?.mtimeMs ?? 0;
  if (beats.get(file)?.time !== time)
    beats.set(file, { time, seenAt: performance.now(), isAhead: time > Date.now() + HEARTBEAT_MS });
  const { seenAt = 0, isAhead } = beats.get(file) ?? {};
  return isAhead ? performance.now() - seenAt <= SILENT_MS : Date.now() - time <= ABANDONED_MS;
}

function mayBeRunning(holder: string): boolean {
  if (holder.startsWith(SELF)) return holding.has(holder);
  const [pid = '', host] = holder.split('.');
  if (host !== HOST) return true;
  try {
    process.kill(Number(pid), 0);
    // A killed process still answers until its parent has collected it.
    return !/\) Z /.test(readIfPresent(`/proc/${pid}/stat`)?.toString() ?? '');
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}
