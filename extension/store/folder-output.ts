import fs from 'node:fs';
import path from 'node:path';
import { obtain } from '../model/collections';
import { codeOf } from '../model/errors';
import type { ModuleLayout } from './layout';
import { Ledger } from './ledger';
import { removeIfEmpty } from './lock';
import type { NewProduct, Output } from './output';
import { inFolder, readIfPresent } from './sealed-file';
import { statOf, statusAt, type Stamps } from './stamps';
import { filesUnder } from './walk';

const COMPILED = /\.(class|tasty)$/;

/** Products as files. What a build replaces is moved aside until it commits. */
export class FolderOutput implements Output {
  private readonly ledger: Ledger;
  /** For each product that this build has touched, where its earlier file is kept, if it had one. */
  private readonly earlier = new Map<string, string | undefined>();
  /** The status of each folder that holds products, as of the last commit. */
  private readonly folders = new Map<string, string>();
  private readonly touchedFolders = new Set<string>();
  /** Every build asks for every product, and a string that is made anew must be hashed anew. */
  private readonly places = new Map<string, { file: string; folder: string }>();
  private opened = false;

  constructor(
    readonly path: string,
    private readonly layout: ModuleLayout,
    private readonly stamps: Stamps,
  ) {
    this.ledger = new Ledger(layout.ledger);
  }

  open(isKnown: (product: string) => boolean, distrust: boolean): void {
    if (!statOf(this.path)) fs.mkdirSync(this.path, { recursive: true });
    if (this.opened && !distrust && this.ledger.current) return;
    const written = this.written();
    for (const product of written) if (!isKnown(product)) this.delete(product);
    this.ledger.reset(written.filter(isKnown));
    fs.rmSync(this.layout.backup, { recursive: true, force: true });
    this.folders.clear();
    this.opened = true;
  }

  hashOf(product: string): string | undefined {
    const { file, folder } = obtain(this.places, product, () => {
      const file = this.fileOf(product);
      return { file, folder: path.dirname(file) };
    });
    if (!this.folders.has(folder)) this.touchedFolders.add(folder);
    return this.stamps.hashOf(file);
  }

  looksUntouched(): boolean {
    const untouched =
      this.folders.size > 0 && [...this.folders].every(([folder, status]) => statusAt(folder) === status);
    if (!untouched) this.folders.clear();
    return untouched;
  }

  read(product: string): Uint8Array | undefined {
    return readIfPresent(this.fileOf(product));
  }

  remove(products: string[]): void {
    for (const product of products) this.setAside(product);
    // To a compiler, an empty folder is a package.
    for (const folder of new Set(products.map((product) => path.dirname(this.fileOf(product))))) this.prune(folder);
  }

  add(products: NewProduct[]): void {
    this.ledger.add(products.map((product) => product.path));
    for (const { path: product, hash, bytes, staged } of products) {
      const file = this.fileOf(product);
      this.setAside(product);
      inFolder(file, () => (staged === undefined ? fs.writeFileSync(file, bytes) : move(staged, file)));
      this.stamps.remember(file, hash);
    }
  }

  flush(): void {
    // Files are written as they come.
  }

  commit(): void {
    for (const kept of this.earlier.values()) if (kept !== undefined) fs.unlinkSync(kept);
    this.earlier.clear();
    for (const folder of this.touchedFolders) this.folders.set(folder, statusAt(folder));
    this.touchedFolders.clear();
  }

  rollback(): void {
    const earlier = [...this.earlier];
    this.earlier.clear();
    this.folders.clear();
    // If this fails too, the next build must look at everything.
    this.opened = false;
    for (const [product] of earlier) this.delete(product);
    for (const [product, kept] of earlier) {
      const file = this.fileOf(product);
      if (kept !== undefined) inFolder(file, () => move(kept, file));
    }
    this.opened = true;
  }

  clean(known: string[]): void {
    for (const product of new Set([...known, ...this.written()])) this.delete(product);
    removeIfEmpty(this.path);
    this.opened = false;
  }

  /** The ledger says what Spelter wrote. In Spelter's own folder, so does being a class file, should the ledger be lost. */
  private written(): string[] {
    const products = this.ledger.read();
    if (this.path !== this.layout.output) return products;
    const found = filesUnder(this.path).filter((file) => COMPILED.test(file));
    return [
      ...new Set([...products, ...found.map((file) => path.relative(this.path, file).replaceAll(path.sep, '/'))]),
    ];
  }

  private setAside(product: string): void {
    const file = this.fileOf(product);
    const exists = statOf(file)?.isFile() ?? false;
    this.touchedFolders.add(path.dirname(file));
    this.stamps.forget(file);
    this.places.delete(product);
    if (this.earlier.has(product)) {
      if (exists) fs.unlinkSync(file);
      return;
    }
    const kept = exists ? path.join(this.layout.backup, String(this.earlier.size)) : undefined;
    if (kept !== undefined) inFolder(kept, () => move(file, kept));
    this.earlier.set(product, kept);
  }

  private delete(product: string): void {
    const file = this.fileOf(product);
    if (statOf(file)?.isFile()) fs.unlinkSync(file);
    this.prune(path.dirname(file));
  }

  private prune(start: string): void {
    for (let folder = start; folder !== this.path && removeIfEmpty(folder);) folder = path.dirname(folder);
  }

  private fileOf(product: string): string {
    return this.path + path.sep + (path.sep === '/' ? product : product.replaceAll('/', path.sep));
  }
}

function move(from: string, to: string): void {
  try {
    fs.renameSync(from, to);
  } catch (error) {
    if (codeOf(error) !== 'EXDEV') throw error;
    fs.copyFileSync(from, to);
    fs.unlinkSync(from);
  }
}
