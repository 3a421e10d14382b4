import type { Wait } from './report';

/** The clock of one build. It runs from the moment of asking, and keeps what the build waited for beside its modules. */
export class Stopwatch {
  /** ISO 8601. */
  readonly startedAt: string;
  private readonly start: number;
  private readonly ended: Wait[] = [];

  /** `askedAt` is in milliseconds since 1970, as it may come from another process. */
  constructor(askedAt = Date.now()) {
    const late = Math.max(0, Date.now() - askedAt);
    this.start = performance.now() - late;
    this.startedAt = new Date(Date.now() - late).toISOString();
  }

  /** Since the start, to a tenth. */
  get ms(): number {
    return tenths(performance.now() - this.start);
  }

  get waits(): Wait[] {
    return this.ended.toSorted((a, b) => a.startMs - b.startMs);
  }

  /** For a wait that ends now, unless it took `ms`. */
  note(wait: Omit<Wait, 'ms'>, ms = this.ms - wait.startMs): void {
    if (ms >= SHORTEST_MS) this.ended.push({ ...wait, startMs: tenths(wait.startMs), ms: tenths(ms) });
  }

  /** Milliseconds since 1970, as milliseconds since the start. */
  offsetOf(time: number): number {
    return Math.max(0, this.ms - (Date.now() - time));
  }
}

const SHORTEST_MS = 0.5;

/** Does the work, and notes it as a wait where there is a stopwatch. */
export async function waitingFor<T>(
  stopwatch: Stopwatch | undefined,
  wait: Omit<Wait, 'startMs' | 'ms'>,
  work: () => T | Promise<T>,
): Promise<T> {
  const startMs = stopwatch?.ms ?? 0;
  try {
    return await work();
  } finally {
    stopwatch?.note({ ...wait, startMs });
  }
}

export function tenths(ms: number): number {
  return Math.round(ms * 10) / 10;
}
