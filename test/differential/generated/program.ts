// A small program, in terms that both languages can express. References are by simple name, as in a source, so an edit
// can change what one means. One that means nothing at present is left out of the text until it does again.

export interface Program {
  scala?: string;
  languages: Language[];
  /** Each depends on the one before. */
  modules: number;
  types: Type[];
}

export type Language = 'java' | 'scala';

/** `top` is a package object, or Scala 3's top-level definitions. `record` is a case class in Scala. */
export type TypeKind = 'class' | 'interface' | 'record' | 'enum' | 'sealed' | 'annotation' | 'value' | 'top';

export interface Type {
  name: string;
  kind: TypeKind;
  language: Language;
  pkg: 'p' | 'q';
  module: number;
  folder: string;
  parents: string[];
  /** The type whose static members, implicits among them, it imports. */
  imports?: string;
  annotation?: string;
  deprecated?: boolean;
  /** Chooses the bound of a generic type, and the retention of an annotation. */
  variant: number;
  /** Lines of comment, which move the code. */
  padding: number;
  members: Member[];
  uses: Use[];
}

export type MemberKind = keyof typeof MEMBER_NAMES;

export interface Member {
  kind: MemberKind;
  name: string;
  /** One of `BUILT_IN`, a type's name, or `T` in a generic type. */
  type: string;
  param?: string;
  value: number;
  /** The type whose member of the same kind its value, and in Scala its type, comes from. */
  from?: Use;
  abstract?: boolean;
  hidden?: boolean;
  deprecated?: boolean;
  /** `inline` in Scala 3, and a checked exception in Java. */
  marked?: boolean;
  /** A default argument in Scala, and variable arity in Java. */
  optional?: boolean;
}

export type UseKind = MemberKind | 'chain' | 'new' | 'lambda' | 'subclass' | 'convert' | 'match';

export interface Use {
  kind: UseKind;
  target: string;
  name: string;
  /** The type of a call's argument, a chain's second method, or the parameter type of a conversion's overload. */
  detail?: string;
}

/** Few names, so that members often overload, override and hide one another. */
export const MEMBER_NAMES = {
  method: ['run', 'size', 'make'],
  static: ['of', 'parse'],
  field: ['count', 'label'],
  constant: ['MAX', 'MIN'],
  case: ['Red', 'Green', 'Blue'],
  alias: ['Id'],
  implicit: ['show', 'display'],
  extension: ['run', 'size'],
};
export const BUILT_IN = ['int', 'long', 'String', 'Object'];
/** A type inherits and infers only from those before it here, which keeps both free of cycles. */
export const TYPE_NAMES = ['Top', 'Box', 'Ant', 'Bee', 'Bag', 'Cat', 'Dog', 'Elk', 'Fox', 'Gnu', 'Hen'];
/** Their argument is always `String`. */
const GENERIC = ['Box', 'Bag'];

export function isGeneric({ name, kind }: Type) {
  return GENERIC.includes(name) && (kind === 'class' || kind === 'interface');
}

export function precedes(a: Type, b: Type) {
  return TYPE_NAMES.indexOf(a.name) < TYPE_NAMES.indexOf(b.name);
}

export function typeKindsOf(language: Language): TypeKind[] {
  const own = language === 'java' ? 'annotation' : 'value';
  return ['class', 'class', 'class', 'interface', 'interface', 'interface', 'record', 'enum', 'sealed', own];
}

export function memberKindsOf({ kind, language }: Type): MemberKind[] {
  const statics: MemberKind[] = ['static', 'constant'];
  if (language === 'scala') statics.push('alias', 'implicit');
  if (kind === 'top') return statics;
  if (kind === 'annotation') return ['constant'];
  if (kind === 'enum' || kind === 'sealed') return ['case', 'case', 'method', ...statics];
  const fields: MemberKind[] = language === 'java' && kind === 'interface' ? [] : ['field'];
  return [
    'method',
    'method',
    'method',
    ...fields,
    ...statics,
    ...(language === 'scala' ? (['extension'] as const) : []),
  ];
}

export function pathOf({ module, folder, pkg, name, language }: Type) {
  return `m${module}/${folder}/${pkg}/${name}.${language}`;
}
