const TICK_MS = 100;
const WAIT_BUDGET_MS = 5000;
/** A server that answers within this time, and moves data at this rate, uses up none of the budget. */
const FAIR_ANSWER_MS = 300;
const FAIR_BYTES_PER_MS = 100;
const LONGEST_WAIT_MS = 120_000;

/**
 * Bounds the time that one build waits for a server. A timeout on each request would not: a build makes thousands, and
 * an answer can come a byte at a time. Waiting uses the budget up, and progress wins it back. Time is counted in ticks,
 * so that the server is not blamed while this process is too busy to listen.
 */
export class WaitBudget {
  private left = WAIT_BUDGET_MS;
  private waited = 0;
  private open = 0;
  private timer?: NodeJS.Timeout;

  constructor(private readonly onExhausted: () => void) {}

  async during<T>(request: () => Promise<T>): Promise<T> {
    if (this.open++ === 0) this.timer = setInterval(() => this.tick(), TICK_MS);
    try {
      return await request();
    } finally {
      this.regain(FAIR_ANSWER_MS / this.open);
      if (--this.open === 0) clearInterval(this.timer);
    }
  }

  moved(bytes: number): void {
    this.regain(bytes / FAIR_BYTES_PER_MS);
  }

  private regain(ms: number): void {
    this.left = Math.min(WAIT_BUDGET_MS, this.left + ms);
  }

  private tick(): void {
    this.left -= TICK_MS;
    this.waited += TICK_MS;
    if (this.left <= 0 || this.waited >= LONGEST_WAIT_MS) this.onExhausted();
  }
}
