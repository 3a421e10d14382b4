import fs from 'node:fs';
import { isFolder } from '../archive/entry-names';
import { JarEditor } from '../archive/jar-editor';
import { isOwnJar } from '../archive/own-jar';
import { draftOf } from '../archive/write-jar';
import { remove } from '../archive/sharing';
import { shortDigest } from '../classfile/digest';
import { JarReplaced } from '../model/errors';
import type { Ledger } from './ledger';
import { ANOTHER_OUTPUT, type Known, type NewProduct, type Output } from './output';
import { claim, ownerOf } from './own-files';
import { writeAtomically } from './sealed-file';
import { statOf, statusAt } from './stamps';

/**
 * Products as the entries of a jar. A build appends to it, and a rollback cuts it back. A jar is Spelter's as a whole or
 * not at all, so its ledger only tells where it lies.
 */
export class JarOutput implements Output {
  private readonly hashes = new Map<string, string>();
  private editor?: JarEditor;
  /** That of the file when this object last wrote or opened it. */
  private status = '';
  /** Whether the products have been checked, and committed, since the jar was last opened. */
  private checked = false;

  constructor(
    readonly path: string,
    private readonly ledger: Ledger,
  ) {}

  open(known: Known, distrust: boolean): void {
    if (this.editor && !distrust && this.ledger.current && statusAt(this.path) === this.status) return;
    const editor = this.reopen();
    this.ledger.reset([]);
    const leftovers = [...editor.entries.keys()].filter((name) => !isFolder(name) && !known.owns(name));
    for (const product of leftovers) editor.remove(product);
    if (leftovers.length > 0) this.writing((jar) => jar.commit());
  }

  strays(): string[] {
    return [];
  }

  hashOf(product: string): string | undefined {
    const known = this.hashes.get(product);
    if (known !== undefined) return known;
    const bytes = this.read(product);
    if (bytes) this.hashes.set(product, shortDigest(bytes));
    return this.hashes.get(product);
  }

  looksUntouched(): boolean {
    return this.checked && statusAt(this.path) === this.status;
  }

  read(product: string): Uint8Array | undefined {
    return this.jar.read(product);
  }

  remove(products: string[]): void {
    for (const product of products) {
      this.jar.remove(product);
      this.hashes.delete(product);
    }
  }

  add(products: NewProduct[]): void {
    for (const { path, bytes, hash } of products) {
      this.jar.put(path, bytes);
      this.hashes.set(path, hash);
    }
  }

  flush(): void {
    this.writing((jar) => jar.flush());
  }

  commit(): void {
    this.writing((jar) => jar.commit());
    this.checked = true;
  }

  compact(): void {
    this.writing((jar) => jar.compact());
  }

  rollback(): void {
    const { editor } = this;
    this.forget();
    if (statusAt(this.path) === this.status) editor?.rollback();
  }

  clean(known: Known): void {
    const { place } = this.ledger;
    const wasBuilt = this.ledger.read() || known.products().length > 0;
    if (wasBuilt && ownerOf(place, (found) => this.isOwn(found)) === 'spelter') remove(place);
    if (statOf(draftOf(place))) remove(draftOf(place));
    this.ledger.remove();
    this.forget();
  }

  private get jar(): JarEditor {
    return this.editor ?? this.reopen();
  }

  /** The editor writes at the offsets of the jar that it opened, which would ruin any other file. */
  private writing(write: (jar: JarEditor) => void): void {
    const { jar } = this;
    if (statusAt(this.path) !== this.status) {
      this.forget();
      throw new JarReplaced(`${this.path} keeps changing during the build. Wait for what writes it, and build again.`);
    }
    try {
      write(jar);
    } finally {
      this.status = statusAt(this.path);
    }
  }

  private reopen(): JarEditor {
    this.forget();
    const file = claim(this.path, (found) => this.isOwn(found), ANOTHER_OUTPUT);
    // An append would also change the copy that someone has made by a hard link.
    if ((statOf(file)?.nlink ?? 1) > 1) writeAtomically(file, fs.readFileSync(file));
    this.editor = JarEditor.open(file);
    this.status = statusAt(this.path);
    return this.editor;
  }

  private forget(): void {
    this.editor = undefined;
    this.hashes.clear();
    this.checked = false;
  }

  private isOwn(file: string): boolean {
    return this.ledger.isInState || isOwnJar(file);
  }
}
