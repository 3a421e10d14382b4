import fs from 'node:fs';
import { isFolder } from '../archive/entry-names';
import { JarEditor, startsAsOwnJar } from '../archive/jar-editor';
import { draftOf } from '../archive/pack';
import { shortDigest } from '../classfile/digest';
import { SpelterError } from '../model/errors';
import type { ModuleLayout } from './layout';
import { Ledger } from './ledger';
import type { NewProduct, Output } from './output';
import { statOf, statusAt } from './stamps';

const COMPILED = /\.(class|tasty)$/;

/** Products as the entries of a jar. A build appends to it, and a rollback cuts it back. */
export class JarOutput implements Output {
  /** Apart from a folder's, so that its being there means that this jar is Spelter's. */
  private readonly ledgerFile: string;
  private readonly ledger: Ledger;
  private readonly hashes = new Map<string, string>();
  private editor?: JarEditor;
  /** That of the file when this object last wrote or opened it. */
  private status = '';
  /** Whether the products have been checked, and committed, since the jar was last opened. */
  private checked = false;

  constructor(
    readonly path: string,
    layout: ModuleLayout,
  ) {
    this.ledgerFile = `${layout.ledger}-jar`;
    this.ledger = new Ledger(this.ledgerFile);
  }

  open(isKnown: (product: string) => boolean, distrust: boolean): void {
    if (this.editor && !distrust && this.ledger.current && statusAt(this.path) === this.status) return;
    if (!this.isOwn()) {
      throw new SpelterError(
        `${this.path} exists, and Spelter did not write it. Move or delete it, or give the module another "output".`,
      );
    }
    const editor = this.reopen();
    const written = this.written(editor);
    const leftovers = written.filter((product) => !isKnown(product));
    for (const product of leftovers) editor.remove(product);
    if (leftovers.length > 0) editor.commit();
    this.ledger.reset(written.filter(isKnown));
    this.status = statusAt(this.path);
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
    this.ledger.add(products.map((product) => product.path));
    for (const { path, bytes, hash } of products) {
      this.jar.put(path, bytes);
      this.hashes.set(path, hash);
    }
  }

  flush(): void {
    this.jar.flush();
  }

  commit(): void {
    this.jar.commit();
    this.status = statusAt(this.path);
    this.checked = true;
  }

  pack(): void {
    this.jar.pack();
    this.status = statusAt(this.path);
  }

  rollback(): void {
    const { editor } = this;
    this.forget();
    editor?.rollback();
  }

  clean(known: string[]): void {
    if (statOf(this.path) && this.isOwn()) {
      const editor = this.reopen();
      const products = new Set([...known, ...this.written(editor)]);
      if ([...editor.entries.keys()].every((name) => isFolder(name) || products.has(name))) {
        fs.rmSync(this.path);
      } else {
        for (const product of products) editor.remove(product);
        editor.pack();
      }
    }
    for (const file of [this.ledgerFile, draftOf(this.path)]) fs.rmSync(file, { force: true });
    this.forget();
  }

  private get jar(): JarEditor {
    return this.editor ?? this.reopen();
  }

  private reopen(): JarEditor {
    this.forget();
    return (this.editor = JarEditor.open(this.path));
  }

  private forget(): void {
    this.editor = undefined;
    this.hashes.clear();
    this.checked = false;
  }

  private isOwn(): boolean {
    const stat = statOf(this.path);
    return !stat || (stat.isFile() && (fs.existsSync(this.ledgerFile) || startsAsOwnJar(this.path)));
  }

  /** A class that no source owns would be a wrong result, whoever put it there. Other strangers may stay. */
  private written(editor: JarEditor): string[] {
    const entered = new Set(this.ledger.read());
    return [...editor.entries.keys()].filter((name) => entered.has(name) || COMPILED.test(name));
  }
}
