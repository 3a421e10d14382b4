export type Language = 'scala' | 'java';

/**
 * What compile-time code can ask of a class. `interface` is its members but for private methods, `order` that of its
 * members, and `text` its trees, positions and docs.
 */
export type Aspect = 'header' | 'interface' | 'members' | 'order' | 'annotations' | 'parameters' | 'text';

/**
 * What a lookup can find. Java keeps methods, fields and classes apart. `any` is for Scala and for a static import, and
 * `package` for a name that is selected from a package.
 */
export type UseKind = 'method' | 'field' | 'type' | 'any' | 'package';

/**
 * A class and its companion object, under one dotted name such as `shop.Cart.Line` (see `classNameOf`).
 * It holds only the members that the class declares: the rules carry a change down to its subclasses.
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
  /**
   * For a class of a Java source, the methods, declared or inherited, that a subclass must implement, keep apart from an
   * overload, or bridge. Each has a hash of the definitions concerned.
   */
  duties?: [name: string, hash: string][];
  /** For a class of a Java source, a hash of its own annotations, most of which its header leaves out. */
  annotations?: string;
  /** What a processor can learn from its source, and not from its class file. */
  sourceOnly?: Aspect[];
  /** Set for a Scala class of a library, of which only the bytecode and a digest of the rest are known. */
  binaryOnly?: true;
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
  /**
   * What each kind of use can see of it, which is less than all: a caller can't tell a final method, or a field of its name.
   * Absent for a method of which callers see everything. For a header, `any` leaves out a deprecation.
   */
  views?: Partial<Record<UseKind, string>>;
  /** Of a header, such as `public` or `private[shop]`. */
  access?: string;
}

/**
 * - `binding`: every subclass must be checked against it, as against an abstract method;
 * - `private`: it can hide another name or take room in a subclass, but can't be used from outside;
 * - `type`: a type alias or an abstract type;
 * - `constant`, `inline`, `macro`: its value or body ends up in its users;
 * - `abstract`: a method with no code in its class file; `match-type`: a type that Scala 3 reduces by cases;
 * - `sealed`, `abstract-class`, `inherited`: the header of such a Java type, or of an annotation that subclasses inherit.
 */
export type NameMark =
  | 'binding'
  | 'private'
  | 'type'
  | 'constant'
  | 'inline'
  | 'macro'
  | 'abstract'
  | 'match-type'
  | 'sealed'
  | 'inherited'
  | 'abstract-class';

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

export function isNamedArgument(name: string): boolean {
  return name.endsWith(' =');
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

/** Nothing if a use of that kind finds no definition of the name. */
export function viewOf(name: NameHash | undefined, kind: UseKind): string | undefined {
  if (name?.views) return name.views[kind];
  return kind === 'method' || kind === 'any' ? name?.hash : undefined;
}

/** Tells the name hashes of a class apart. */
export function keyOf(name: string, scope: NameScope, isStatic: boolean | undefined): string {
  return `${name} ${scope}${isStatic ? ' static' : ''}`;
}
