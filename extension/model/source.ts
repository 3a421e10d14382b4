import type { ClassApi, Language, Origin } from './api';
import type { Expansion, SourceNeed } from './compile-time';
import type { Declared, Passage } from './declarations';
import type { Diagnostic } from './diagnostic';
import { IN_SCOPE, usesOn, type OwnerUses } from './uses';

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
  /** The simple names that it looks up, wherever that is. Sorted. */
  names: string[];
  /** For each of `names`, a line that uses it, or 0 if none spells it. */
  lines: number[];
  /** Its resolved uses, by the class or the package on which each name was looked up. Sorted. */
  uses: OwnerUses[];
  /** Java: the methods that its classes declare, or get from more than one parent. */
  overridable: [name: string, line: number][];
  /** Java: the inherited methods that one which appears in another ancestor could implement, or clash with. Sorted. */
  bound?: string[];
  /** Scala: the members that its class files link to, as `class#name`. Sorted. */
  links: string[];
  scope: Scope;
  /** The classes that it takes apart, by a pattern, a switch or a `Mirror`. Sorted. */
  matched: string[];
  /** Members whose type or constant value comes from their body, with the names in that body. */
  inferred: { name: string; line: number; bodyNames: string[] }[];
  /** With `passages`, the hash of each of Scala's, it tells what has changed when the source fails to compile. */
  declared?: Declared[];
  passages?: string[];
  expansions?: Expansion[];
  needs?: SourceNeed[];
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
export interface Scope {
  /** The packages that it sits in. */
  packages: string[];
  /** The packages that it imports everything from. Java's `import module` is `*`, as it may bring in any. */
  wildcards: string[];
  /** The classes in which it looked for a bare name, or in vain for a selected one: its own, imports, conversions. Sorted. */
  classes: string[];
  /** Scala: the classes and objects whose implicits it can find, by `holderKeyOf`. Each list is sorted. */
  implicits?: Record<(typeof IMPLICIT_ROUTES)[number], string[]>;
}

export const IMPLICIT_ROUTES = ['implicit-scope', 'self-type', 'import'] as const;

/** What the text of a source says now, which is all there is to go by when the compiler has failed on it. */
export interface Spelling {
  names: ReadonlySet<string>;
  /** The simple names of the classes that it defines. */
  types: readonly string[];
  /** Those, and the names of its Scala definitions. */
  defined: readonly string[];
  passages: Passage[];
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
  /** What each source usually takes in a warm compiler, in milliseconds, if it has been compiled in this checkout. */
  times?: ReadonlyMap<string, number>;
}

/** Among a module's `times`, what a wave takes beside its sources. */
export const WAVE_OVERHEAD = '';

export interface External {
  api: ClassApi;
  origin: Origin;
}

/** The line on which a source uses a name: 0 if it doesn't spell it, and nothing if it doesn't use it. */
export function lineOfName(source: Source, name: string): number | undefined {
  const index = indexIn(source.names, name);
  return index < 0 ? undefined : source.lines[index];
}

export function usesName(source: Source, name: string): boolean {
  return indexIn(source.names, name) >= 0;
}

/** Tells an object from the class of its name. */
export function holderKeyOf(className: string, isObject: boolean): string {
  return isObject ? `${className}$` : className;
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

/** The line of a source's use of a member on one of `holders`: 0 if no line spells it, and nothing if it has none. */
export function lineOfUse(source: Source, holders: Iterable<string>, name: string): number | undefined {
  const owners = [...holders];
  const isInScope = owners.some((holder) => indexIn(source.scope.classes, holder) >= 0);
  const uses = [...owners, ...(isInScope ? [IN_SCOPE] : [])].flatMap((owner) => usesOn(source, owner));
  const lines = uses.filter(([used]) => used === name).map(([, , line]) => line);
  return lines.find(Boolean) ?? lines[0];
}
