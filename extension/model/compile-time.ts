import type { Aspect, Language } from './api';

/**
 * - `run`, `copy`: a method that ran, or that the optimiser may have copied, as `p/Class$#name`; `*` is all but the private ones;
 * - `header`, `type`, `text`: a class's declaration with its annotations, all its members too, or its whole source;
 * - `interface`: as `type`, but for private methods;
 * - `package`: the list of its classes;
 * - `file`, `folder`: by its path from the project, `resource` by its path on the classpath, and `variable` by its name;
 * - `library`: one entry of the classpath; `libraries`: all of them.
 */
export type InputKind =
  | 'run'
  | 'copy'
  | 'header'
  | 'interface'
  | 'type'
  | 'text'
  | 'package'
  | 'file'
  | 'folder'
  | 'resource'
  | 'variable'
  | 'library'
  | 'libraries';

/** Something that a macro, a processor or a plugin read, as its kind and its subject: `type shop.Cart`. */
export type Input = string;

/** One macro, processor or plugin that ran for a source. `by` is empty for the optimiser. */
export interface Expansion {
  by: string;
  line: number;
  inputs: Input[];
}

/** A class of the module whose class file says less than `by` asked of it, so that its source must be compiled along. */
export interface SourceNeed {
  className: string;
  by: string;
}

/** A processor or a plugin, with those of its inputs that concern all the sources that it runs for. */
export interface SharedCode {
  by: string;
  language: Language;
  inputs: Input[];
  conduct?: Conduct;
}

/** How an annotation processor behaved. */
export interface Conduct {
  /** Those that it declares or asked for, which make a source that bears one an input. One may end in `*`. */
  annotations: string[];
  /** The `-A` options that it knows. */
  options: string[];
  /** Whether it declares `*`, and so is called in every run. */
  takesAll: boolean;
  /** Whether it asked for all the classes of a round. */
  listsRoots: boolean;
  claims: boolean;
  /** Whether it may combine what it learns from several sources. */
  aggregates: boolean;
}

/** What one macro, processor or plugin did in one run of a compiler. Sources go by their paths in reports. */
export interface Observation {
  by: string;
  language: Language;
  line: number;
  /** Whether it worked for all its `sources` at once, so that nothing says what it read for which. */
  isShared: boolean;
  sources: string[];
  classes: Map<string, Aspect[]>;
  /** What it asked for by name, found or not, and the source that it had last looked at. */
  named: { name: string; source: string }[];
  /** All else that it read, but for libraries. */
  inputs: Input[];
  /** The entries of the classpath from which code was loaded in that run. */
  loadedFrom: string[];
  /** Whether it started a program or used the network. */
  isUnrepeatable: boolean;
  conduct?: Conduct;
}

export function inputOf(kind: InputKind, subject = ''): Input {
  return subject === '' ? kind : `${kind} ${subject}`;
}

export function parseInput(input: Input): { kind: InputKind; subject: string } {
  const space = input.indexOf(' ');
  const kind = (space < 0 ? input : input.slice(0, space)) as InputKind;
  return { kind, subject: space < 0 ? '' : input.slice(space + 1) };
}

/** Whether it can change while the sources and the classpath stay as they are. */
export function isOutsideInput(input: Input): boolean {
  return /^(file|folder|resource|variable) /.test(input);
}

/** The conduct of each processor that sees its inputs only when they are compiled together. */
export function aggregatorsAmong(code: SharedCode[]): Conduct[] {
  return code.flatMap(({ conduct }) => (conduct?.aggregates ? conduct : []));
}
