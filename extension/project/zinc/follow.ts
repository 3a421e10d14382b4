import { setTimeout as sleep } from 'node:timers/promises';
import { stampOfAnalyses } from './zinc-history';

/** A tool replaces, deletes and recreates these files and their folders, which polling survives and a watcher doesn't. */
const POLL_MS = 700;

/**
 * Settles when the analyses at a location differ from `since` and have come to rest, so that the modules of one run
 * count as one build. Gives the stamp to pass next time. Rejects when aborted.
 */
export async function nextChange(location: string, since: string, signal?: AbortSignal): Promise<string> {
  for (let last = since; ;) {
    await sleep(POLL_MS, undefined, { signal });
    const now = stampOfAnalyses(location);
    if (now === last && now !== since) return now;
    last = now;
  }
}
