import { harmless } from './output';

/** Work that ends sooner than this shows no progress, so that a quick build doesn't flicker. */
const QUIET_MS = 150;
const ERASE_LINE = '\r\x1b[K';

/** One line at the foot of a terminal that says what is going on. Anywhere else it writes nothing. */
export class Progress {
  private text = '';
  private isShown = false;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly write: (text: string) => void,
    private readonly columns: number | undefined,
  ) {}

  show(text: string): void {
    if (this.columns === undefined) return;
    // A line that wraps can't be erased.
    this.text = harmless(text.replaceAll('\t', ' ')).slice(0, this.columns - 1);
    if (this.isShown) this.draw();
    else this.timer ??= setTimeout(() => this.draw(), QUIET_MS);
  }

  clear(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.isShown) this.write(ERASE_LINE);
    this.isShown = false;
  }

  private draw(): void {
    this.write(ERASE_LINE + this.text);
    this.isShown = true;
  }
}
