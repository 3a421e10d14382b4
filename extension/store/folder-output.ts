import fs from 'node:fs';
import path from 'node:path';
import { remove, rename, whenFree } from '../archive/sharing';
import { getOrCreate } from '../model/collections';
import { codeOf, SpelterError } from '../model/errors';
import { ClassListing } from './class-listing';
import { FolderStatuses } from './folder-statuses';
import type { ModuleLayout } from './layout';
import type { Ledger } from './ledger';
import { removeIfEmpty } from './lock';
import { ANOTHER_OUTPUT, type Known, type NewProduct, type Output } from './output';
import { notOurs, ownerOf, realPathOf } from './own-files';
import { otherCaseOf } from './path-case';
import { inFolder, readIfPresent } from './sealed-file';
import { statOf, type Stamps } from './stamps';
import { isWithin } from './walk';

/** Only a compiler makes these, and any compiler replaces the one that it finds for a class that it compiles. */
const COMPILED = /\.(class|tasty|sjsir|nir|semanticdb)$/;

/** Products as files. What a build replaces is moved aside until it commits. */
export class FolderOutput implements Output {
  private readonly listing = new ClassListing();
  /** For each product that this build has touched, where its earlier file is kept, if it had one. */
  private readonly earlier = new Map<string, string | undefined>();
  /** Those of them that are there now. */
  private readonly added = new Set<string>();
  private readonly folders: FolderStatuses;
  /** Whether each folder that this build has looked at lies in the output, and not behind a link that leaves it. */
  private readonly inside = new Map<string, boolean>();
  /** Every build asks for every product, and a string that is made anew must be hashed anew. */
  private readonly places = new Map<string, { file: string; folder: string }>();
  private opened = false;
  /** The ledger of an earlier build here is lost. A file with just a product's bytes is then taken for that product. */
  private adopts = false;

  constructor(
    readonly path: string,
    private readonly layout: ModuleLayout,
    private readonly ledger: Ledger,
    private readonly stamps: Stamps,
  ) {
    this.folders = new FolderStatuses(this.path);
  }

  open(known: Known, distrust: boolean): void {
    if (!statOf(this.path)) fs.mkdirSync(this.ledger.place, { recursive: true });
    this.inside.clear();
    if (this.opened && !distrust && this.ledger.current) {
      const fresh = this.ledger.isInState ? this.listing.update(this.path) : [];
      for (const product of fresh) if (!known.owns(product)) this.takeBack(product);
      return;
    }
    const written = this.written(known);
    for (const product of written.keys()) if (!known.owns(product)) this.takeBack(product, written);
    this.ledger.reset([...written].filter(([product]) => known.owns(product)));
    remove(this.layout.backup, { recursive: true });
    this.folders.clear();
    this.opened = true;
  }

  strays(known: Known): string[] {
    const classes = this.ledger.isInState ? [] : this.listing.under(this.path);
    return classes.filter((product) => !known.owns(product)).sort();
  }

  hashOf(product: string): string | undefined {
    const { file, folder } = getOrCreate(this.places, product, () => {
      const file = this.fileOf(product);
      return { file, folder: path.dirname(file) };
    });
    this.folders.note(folder);
    return this.stamps.hashOf(file);
  }

  looksUntouched(): boolean {
    return this.folders.areUntouched();
  }

  read(product: string): Uint8Array | undefined {
    return readIfPresent(this.fileOf(product));
  }

  remove(products: string[]): void {
    this.folders.writingTo(
      products.map((product) => this.fileOf(product)),
      () => {
        for (const product of products) {
          const isOwn = () => this.isAsWritten(product) || (COMPILED.test(product) && this.ledger.lists(product));
          if (this.staysInside(product) && ownerOf(this.fileOf(product), isOwn) === 'spelter') this.setAside(product);
        }
        // To a compiler, an empty folder is a package.
        for (const folder of new Set(products.map((product) => path.dirname(this.fileOf(product))))) this.prune(folder);
      },
    );
  }

  add(products: NewProduct[]): void {
    const needed = products.filter((product) => this.needsWriting(product));
    this.ledger.enter(needed.map(({ path, hash }) => [path, hash]));
    this.folders.writingTo(
      needed.map(({ path }) => this.fileOf(path)),
      () => {
        for (const { path: product, hash, bytes, staged } of needed) {
          const file = this.fileOf(product);
          this.refuseOtherCase(product);
          this.setAside(product);
          const whole = staged ?? (this.ledger.isInState ? undefined : this.stage(bytes));
          inFolder(file, () => (whole === undefined ? fs.writeFileSync(file, bytes) : move(whole, file)));
          this.stamps.remember(file, hash);
          this.added.add(product);
        }
      },
    );
  }

  flush(): void {
    // Files are written as they come.
  }

  commit(): void {
    for (const kept of this.earlier.values()) if (kept !== undefined) remove(kept);
    this.ledger.strike([...this.earlier.keys()].filter((product) => !this.added.has(product)));
    this.earlier.clear();
    this.added.clear();
    this.adopts = false;
    this.folders.commit();
  }

  rollback(): void {
    const earlier = [...this.earlier];
    this.earlier.clear();
    this.added.clear();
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

  clean(known: Known): void {
    this.inside.clear();
    const written = this.written(known);
    for (const product of written.keys()) this.takeBack(product, written);
    removeIfEmpty(this.path);
    this.ledger.remove();
    this.opened = false;
  }

  /**
   * What Spelter wrote, each with the hash that it is known by. The ledger tells, and the analysis, should the ledger
   * have lost something. In Spelter's own folder, so does being a class file.
   */
  private written(known: Known): Map<string, string> {
    const { ledger } = this;
    const classes = this.listing.under(this.path);
    this.adopts = !ledger.read() && classes.length > 0;
    if (ledger.isInState) {
      const all = [...ledger.products, ...known.products().map(({ path }) => path), ...classes];
      return new Map(all.map((product) => [product, '']));
    }
    const written = new Map(
      ledger.products.map((product) => {
        const [hashes, now] = [ledger.hashesOf(product), this.hashOf(product) ?? ''];
        return [product, hashes.includes(now) ? now : (hashes.at(-1) ?? '')];
      }),
    );
    for (const { path: product, hash } of known.products()) {
      if ((this.adopts || COMPILED.test(product)) && this.hashOf(product) === hash) written.set(product, hash);
    }
    return written;
  }

  /** Deletes a product, unless someone has changed or replaced it. */
  private takeBack(product: string, written?: ReadonlyMap<string, string>): void {
    const isOwn = () => this.ledger.isInState || this.hashOf(product) === written?.get(product) || this.isCut(product);
    if (this.staysInside(product) && ownerOf(this.fileOf(product), isOwn) !== 'user') this.delete(product);
  }

  /** False if the user has just such a file there, which stays theirs. Throws if they have any other. */
  private needsWriting({ path: product, hash }: NewProduct): boolean {
    const file = this.fileOf(product);
    if (!this.staysInside(product)) {
      throw new SpelterError(
        `${file} lies behind a link that leads out of the output. Remove the link, or ${ANOTHER_OUTPUT}.`,
      );
    }
    const isOwn = () => COMPILED.test(product) || this.isAsWritten(product);
    if (ownerOf(file, isOwn) !== 'user') return true;
    if (this.hashOf(product) !== hash) throw notOurs(file, ANOTHER_OUTPUT);
    return this.adopts && ownerOf(file, () => true) === 'spelter';
  }

  /** Where the file system ignores case, `Foo.class` would take the place of `FOO.class`. */
  private refuseOtherCase(product: string): void {
    const name = statOf(this.fileOf(product)) && otherCaseOf(this.fileOf(product));
    const other = name && path.posix.join(path.posix.dirname(product), name);
    if (!other || !this.ledger.lists(other)) return;
    throw new SpelterError(
      `${other} and ${product} differ only in case, so ${this.path} can't hold both. Rename one, or give the module a jar as its output.`,
    );
  }

  private isAsWritten(product: string): boolean {
    return this.ledger.isInState || this.ledger.holds(product, this.hashOf(product)) || this.isCut(product);
  }

  /** As a build leaves a file when it is killed as it starts to copy it from another file system. */
  private isCut(product: string): boolean {
    return this.ledger.lists(product) && statOf(this.fileOf(product))?.size === 0;
  }

  private staysInside(product: string): boolean {
    return this.liesInside(path.dirname(this.fileOf(product)));
  }

  private liesInside(folder: string): boolean {
    return getOrCreate(
      this.inside,
      folder,
      () => folder === this.path || isWithin(realPathOf(folder), this.ledger.place),
    );
  }

  /** Half a file, as a kill would leave it, has no hash in the ledger and could not be told from one of the user's. */
  private stage(bytes: Uint8Array): string {
    const file = path.join(this.layout.backup, 'next');
    inFolder(file, () => fs.writeFileSync(file, bytes));
    return file;
  }

  private setAside(product: string): void {
    const file = this.fileOf(product);
    const exists = statOf(file)?.isFile() ?? false;
    this.stamps.forget(file);
    this.places.delete(product);
    this.added.delete(product);
    if (this.earlier.has(product)) {
      if (exists) whenFree(() => fs.unlinkSync(file));
      return;
    }
    const kept = exists ? path.join(this.layout.backup, String(this.earlier.size)) : undefined;
    if (kept !== undefined) inFolder(kept, () => move(file, kept));
    this.earlier.set(product, kept);
  }

  private delete(product: string): void {
    const file = this.fileOf(product);
    if (statOf(file)?.isFile()) whenFree(() => fs.unlinkSync(file));
    this.prune(path.dirname(file));
  }

  private prune(start: string): void {
    if (!this.liesInside(start)) return;
    for (let folder = start; folder !== this.path && removeIfEmpty(folder);) folder = path.dirname(folder);
  }

  private fileOf(product: string): string {
    return this.path + path.sep + (path.sep === '/' ? product : product.replaceAll('/', path.sep));
  }
}

function move(from: string, to: string): void {
  try {
    rename(from, to);
  } catch (error) {
    if (codeOf(error) !== 'EXDEV') throw error;
    fs.copyFileSync(from, to);
    remove(from);
  }
}
