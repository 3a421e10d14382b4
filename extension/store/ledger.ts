import { appendSealed, readSealed, writeSealed } from './sealed-file';
import { statusAt } from './stamps';

/**
 * The products that Spelter may have written to an output. Each is entered before it is written, so that whatever
 * happens to the build or to the analysis, Spelter can take back its own files and leave all others.
 */
export class Ledger {
  private entered = new Set<string>();
  private status = '';

  constructor(private readonly file: string) {}

  /** False once someone else has written or removed the file. */
  get current(): boolean {
    return statusAt(this.file) === this.status;
  }

  read(): string[] {
    return [...new Set((readSealed(this.file)?.batches.flat(2) ?? []) as string[])];
  }

  reset(products: string[]): void {
    writeSealed(this.file, [[products]]);
    this.entered = new Set(products);
    this.status = statusAt(this.file);
  }

  add(products: string[]): void {
    const fresh = products.filter((product) => !this.entered.has(product));
    if (fresh.length === 0) return;
    appendSealed(this.file, [fresh]);
    for (const product of fresh) this.entered.add(product);
    this.status = statusAt(this.file);
  }
}
