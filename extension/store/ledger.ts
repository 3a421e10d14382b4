import fs from 'node:fs';
import path from 'node:path';
import { remove } from '../archive/sharing';
import { shortDigest } from '../classfile/digest';
import { getOrCreate } from '../model/collections';
import { storedPath } from './layout';
import { lstatOf, realPathOf } from './own-files';
import { appendSealed, readSealed, writeSealed } from './sealed-file';
import { statOf, statusAt } from './stamps';
import { isWithin } from './walk';

interface Heading {
  /** From the project, with links resolved. */
  output: string;
  /** The one that wrote there last. */
  module: string;
}

/** Without a hash, it says that the product has been taken back. */
type Row = [product: string, hash?: string];

/** The file is written anew once this many rows have been added to it. */
const MAX_APPENDED = 20_000;

/** A project's ledgers. Each goes by its output's place, so it outlasts a module that is renamed or given another output. */
export class Ledgers {
  private readonly folder: string;

  constructor(
    private readonly root: string,
    private readonly state: string,
  ) {
    this.folder = path.join(state, 'ledgers');
  }

  of(output: string, module: string): Ledger {
    const real = realPathOf(output);
    const stored = storedPath(realPathOf(this.root), real);
    const isInState = isWithin(real, realPathOf(this.state));
    return new Ledger(path.join(this.folder, shortDigest(stored)), { output: stored, module }, real, isInState);
  }

  /**
   * Gives a test of whether an output still lies where its ledger says, for one pass over many. Most share their folder,
   * whose links it follows once. It may say no of one that is in place.
   */
  placeCheck(): (ledger: Ledger, output: string) => boolean {
    const folders = new Map<string, string>();
    return ({ place }, output) => {
      const folder = path.dirname(output);
      const real = getOrCreate(folders, folder, () => realPathOf(folder));
      return place === real + output.slice(folder.length) && !lstatOf(output)?.isSymbolicLink();
    };
  }

  /** The outputs that have a ledger, but for the `known` ones. A ledger that no longer tells its place is dropped. */
  others(known: Ledger[]): { output: string; module: string }[] {
    const skipped = new Set(known.map(({ file }) => file));
    const files = (statOf(this.folder) ? fs.readdirSync(this.folder) : []).map((name) => this.folder + path.sep + name);
    return files.flatMap((file) => {
      if (skipped.has(file)) return [];
      const heading = readSealed(file, 1)?.batches[0]?.[0] as Heading | undefined;
      const output = heading && path.resolve(realPathOf(this.root), heading.output);
      if (heading && output !== undefined && this.of(output, heading.module).file === file)
        return [{ output, module: heading.module }];
      remove(file);
      return [];
    });
  }
}

/**
 * The products that Spelter may have written to an output, with their hashes. Each is entered before it is written, so
 * that whatever happens to the build or to the analysis, Spelter can take back its own files and leave all others.
 */
export class Ledger {
  private readonly hashes = new Map<string, Set<string>>();
  private status?: string;
  private appended = 0;

  constructor(
    readonly file: string,
    private readonly heading: Heading,
    /** Where the output lies, with links resolved. */
    readonly place: string,
    /** All in the state folder is Spelter's, whatever it holds. */
    readonly isInState: boolean,
  ) {}

  /** False once someone else has written or removed the file. */
  get current(): boolean {
    return statusAt(this.file) === this.status && this.appended < MAX_APPENDED;
  }

  get products(): string[] {
    return [...this.hashes.keys()];
  }

  /** Gives whether the file was there and sound. If not, what this process remembers still counts. */
  read(): boolean {
    const { batches: [heading, ...batches] = [], whole = false } = readSealed(this.file) ?? {};
    if (whole && heading) this.hashes.clear();
    for (const rows of batches) this.apply(rows as Row[]);
    return whole && heading !== undefined;
  }

  lists(product: string): boolean {
    return this.hashes.has(product);
  }

  holds(product: string, hash: string | undefined): boolean {
    return hash !== undefined && (this.hashes.get(product)?.has(hash) ?? false);
  }

  /** Keeps just these. */
  reset(rows: Required<Row>[]): void {
    this.hashes.clear();
    this.apply(rows);
    this.write();
  }

  enter(rows: Required<Row>[]): void {
    this.append(rows.filter(([product, hash]) => !(this.isInState ? this.lists(product) : this.holds(product, hash))));
  }

  strike(products: string[]): void {
    this.append(products.filter((product) => this.lists(product)).map((product) => [product]));
  }

  hashesOf(product: string): string[] {
    return [...(this.hashes.get(product) ?? [])];
  }

  remove(): void {
    this.hashes.clear();
    this.status = undefined;
    remove(this.file);
  }

  private append(rows: Row[]): void {
    if (rows.length === 0) return;
    this.apply(rows);
    if (statusAt(this.file) !== this.status) {
      this.write();
      return;
    }
    appendSealed(this.file, rows);
    this.appended += rows.length;
    this.status = statusAt(this.file);
  }

  private write(): void {
    const rows = [...this.hashes].flatMap(([product, hashes]) => [...hashes].map((hash): Row => [product, hash]));
    writeSealed(this.file, rows.length > 0 ? [[this.heading], rows] : [[this.heading]]);
    this.appended = 0;
    this.status = statusAt(this.file);
  }

  private apply(rows: Row[]): void {
    for (const [product, hash] of rows) {
      if (hash === undefined) this.hashes.delete(product);
      else getOrCreate(this.hashes, product, () => new Set<string>()).add(hash);
    }
  }
}
