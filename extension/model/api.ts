export type Language = 'scala' | 'java';

/**
 * A class and its companion object, under one dotted name such as `shop.Cart.Line` (see `classNameOf`).
 * It holds only the members that the class declares: the rules carry a change down to its heirs.
 */
export interface ClassApi {
  name: string;
  /** Empty for the default package. */
  packageName: string;
  language: Language;
  /** `package-members` is a package object, or the holder of a file's top-level definitions. */
  placement: 'top-level' | 'nested' | 'package-members';
  parents: string[];
  /** The parents of the companion object. */
  objectParents: string[];
  names: NameHash[];
  /** The classes that the bodies of its inline members and macros may refer to. */
  bodyRefers?: string[];
  /** Set for a Scala class of a library, of which only the bytecode and a digest of the rest are known. */
  opaque?: true;
}

/**
 * Who can tell that a name changed:
 * - `regular`: sources that use the name;
 * - `implicit`: those, and sources that could find an implicit of the class;
 * - `pattern`: sources that take the class apart, in a match, a switch or a `Mirror`;
 * - `bytecode`: Java sources and compiled code, which see a Scala class as its class file;
 * - `macro`: macros and annotation processors, which also see private members and their order.
 */
export type NameScope = 'regular' | 'implicit' | 'pattern' | 'bytecode' | 'macro';

/** All definitions of one simple name, in one scope, on one side of a class. */
export interface NameHash {
  name: string;
  scope: NameScope;
  /** A static member, or one of the companion object. */
  static?: true;
  hash: string;
  /** One for each definition, with fully qualified types. */
  signatures: string[];
  marks?: NameMark[];
  /** The names in the body of an inline member or a macro. */
  bodyNames?: string[];
}

/**
 * - `binding`: every heir must be checked against it, as against an abstract method;
 * - `private`: it can hide another name or take room in an heir, but can't be used from outside;
 * - `type`: a type alias or an abstract type;
 * - `constant`, `inline`, `macro`: its value or body ends up in its users.
 */
export type NameMark = 'binding' | 'private' | 'type' | 'constant' | 'inline' | 'macro';

/** The class's own declaration: kind, access, parents, bounds, self type and annotations. Every referrer uses it. */
export const HEADER = '<header>';
export const CONSTRUCTOR = '<init>';
/** The children of a sealed type, or the constants of an enum. */
export const CASES = '<cases>';
/** The fields of a case class or a record, in order. */
export const FIELDS = '<fields>';
/** Every member in order, private ones too. */
export const LAYOUT = '<layout>';

/** Stands among the used names of a source with a wildcard export, which uses every name of what it exports. */
export const EXPORTS = '<exports>';

/** Stands for the parameters of that name in a Java class, and for a Scala source's use of it as a named argument. */
export function namedArgument(parameter: string): string {
  return `${parameter} =`;
}

export interface ClassChange {
  className: string;
  kind: 'added' | 'removed' | 'changed';
  origin: Origin;
  names: NameChange[];
}

/** Where a class is defined. A library's path is relative to the project if it lies inside, else its file name. */
export type Origin = { kind: 'source'; module: string; path: string } | { kind: 'library'; path: string };

/** An added name has no `before`, and a removed one no `after`. */
export interface NameChange {
  name: string;
  scope: NameScope;
  before?: NameHash;
  after?: NameHash;
}

export function hasMark(name: NameHash | undefined, mark: NameMark): boolean {
  return name?.marks?.includes(mark) ?? false;
}

/** Tells the name hashes of a class apart. */
export function keyOf(name: string, scope: NameScope, isStatic: boolean | undefined): string {
  return `${name} ${scope}${isStatic ? ' static' : ''}`;
}
