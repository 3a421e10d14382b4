import type { Product } from '../model/source';

export interface NewProduct extends Product {
  bytes: Uint8Array;
  /** A file with these bytes that may be moved into place. */
  staged?: string;
}

/** What the analysis says is in an output. */
export interface Known {
  owns(product: string): boolean;
  products(): Product[];
}

export const NOTHING_KNOWN: Known = { owns: () => false, products: () => [] };
export const ANOTHER_OUTPUT = 'give the module another "output"';

/** Where a module's products go. Changes show at once, and stand only after `commit`. */
export interface Output {
  /** The folder or the jar. */
  readonly path: string;
  /**
   * Gets ready for a build, and removes what Spelter once wrote here and is not `known`, as a killed
   * build leaves behind. `distrust` says that the saved analysis was lost or replaced since this object last looked.
   */
  open(known: Known, distrust: boolean): void;
  /** The class files here that are not known, and not Spelter's to remove. The compilers see them. */
  strays(known: Known): string[];
  /** The hash of the product as it is now, or nothing if it is gone. */
  hashOf(product: string): string | undefined;
  /** True only if a quick look shows that nothing was added, removed or replaced since the last commit. */
  looksUntouched(): boolean;
  read(product: string): Uint8Array | undefined;
  remove(products: string[]): void;
  /** Throws if a file of the user's is in the way. */
  add(products: NewProduct[]): void;
  /** Makes the changes so far visible to a compiler. */
  flush(): void;
  commit(): void;
  /** After a commit, takes out what earlier builds have left unused in a jar. */
  compact?(): void;
  rollback(): void;
  /** Removes all that Spelter wrote here, and nothing else. */
  clean(known: Known): void;
}
