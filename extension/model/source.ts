import type { ClassApi, Language, Origin } from './api';
import type { Diagnostic } from './diagnostic';

/** Everything known about one source as it was last compiled. */
export interface Source {
  /** Relative to the project, with forward slashes. */
  path: string;
  language: Language;
  /** Of the content. Empty if the file changed while it was compiled, which keeps it stale. */
  hash: string;
  classes: ClassApi[];
  products: Product[];
  /** Member-reference edges: the classes of other sources and of libraries that it depends on. Sorted. */
  refers: string[];
  /** Inheritance edges: those of `refers` that its classes extend, local classes and lambdas included. Sorted. */
  inherits: string[];
  /** The simple names that it uses, spelled or not. Sorted. */
  names: string[];
  /** For each of `names`, a line that uses it, or 0 if none spells it. */
  lines: number[];
  /** Java: names of methods that its classes declare or must implement, which a parent's method could clash with. */
  heirNames: string[];
  /** Scala: the members that its class files link to, as `class#name`. Sorted. */
  links: string[];
  sight: Sight;
  /** Whether it takes values apart: by a pattern, a switch or a `Mirror`. */
  matches: boolean;
  /** Members whose type or constant value comes from their body, with the names in that body. */
  inferred: { name: string; line: number; bodyNames: string[] }[];
  expansion?: Expansion;
  processing?: Processing;
  /** A digest of the project's folder, if a macro or a processor wrote that into a product. */
  folder?: string;
  mainClasses: string[];
  diagnostics: Diagnostic[];
  /** Warnings that the compiler only counts, as it does deprecations without `-deprecation`. */
  counted: { kind: string; inlinedFrom?: string }[];
}

export interface Product {
  /** Relative to the module's output. */
  path: string;
  hash: string;
}

/** Where a source can find a name or an implicit without saying where it is from. */
export interface Sight {
  /** The packages that it sits in. */
  packages: string[];
  /**
   * What it imports everything from, as written: a package, a class or a value, perhaps by a relative name. Java's
   * `import module` is `*`, as it may bring in any package.
   */
  wildcards: string[];
}

/** What ran, or was copied in, while a source was compiled. */
export interface Expansion {
  /** The macros, inline members that inspect types, and annotation processors that ran for it. */
  macros: string[];
  /** The methods that ran at compile time, as `p/Class$#name`, where a name of `*` stands for all. */
  runs: string[];
  /** The classes that such code was given to look at. */
  inspects: string[];
  /** The methods whose bodies the optimiser may have copied, as `p/Class$#name`. */
  copies: string[];
}

/** Set for a source that annotation processors looked at. */
export interface Processing {
  /** Their classes, by binary name. */
  seenBy: string[];
  /** Whether one of them may combine what it learns from several sources. */
  aggregated: boolean;
  /** The products of the sources that they generated for this one. */
  generated: string[];
}

/** What the last builds left, for each module that has been built, in build order. */
export interface ProjectAnalysis {
  modules: ModuleAnalysis[];
}

export interface ModuleAnalysis {
  name: string;
  /** Every module upstream, direct or not. */
  upstream: string[];
  sources: ReadonlyMap<string, Source>;
  /** The classes of libraries and upstream modules that its sources depend on, as they last saw them. */
  externals: ReadonlyMap<string, External>;
}

export interface External {
  api: ClassApi;
  origin: Origin;
}

/** The line on which a source uses a name: 0 if it doesn't spell it, and nothing if it doesn't use it. */
export function lineOfUse(source: Source, name: string): number | undefined {
  const index = indexIn(source.names, name);
  return index < 0 ? undefined : source.lines[index];
}

export function uses(source: Source, name: string): boolean {
  return indexIn(source.names, name) >= 0;
}

/** Binary search. Gives -1 for a value that isn't there. */
export function indexIn(sorted: readonly string[], value: string): number {
  let low = 0;
  let high = sorted.length - 1;
  while (low <= high) {
    const middle = (low + high) >>> 1;
    const found = sorted[middle] ?? '';
    if (found === value) return middle;
    if (found < value) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}
