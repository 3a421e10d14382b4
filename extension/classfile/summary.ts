import type { ClassFile, Member } from './class-file';
import { classDeclaration, fieldDeclaration, flagsOf, methodDeclaration, recordComponentsOf } from './declarations';
import { ACC } from './flags';
import { scalaKindOf, type ScalaKind } from './scala-signature';

/** What a compiler sees of a class. Names are internal ones, such as `p/A$B`, except within declarations. */
export interface ClassSummary {
  name: string;
  superName?: string;
  interfaces: string[];
  /** For a nested class, those that its source gave it. */
  flags: number;
  nesting: Nesting;
  declaration: string;
  /** As they are declared, such as `int x`. */
  recordComponents: string[];
  scala?: ScalaKind;
  /** Fields and then methods, in the order of the file; private and synthetic ones too. */
  members: MemberSummary[];
}

/** `local` covers anonymous classes, and all that is nested in a local class. */
export type Nesting = 'top-level' | 'member' | 'local';

type Standing = Pick<ClassSummary, 'flags' | 'nesting'>;

export interface MemberSummary {
  kind: 'field' | 'method';
  name: string;
  descriptor: string;
  flags: number;
  declaration: string;
  /** A field whose value compilers copy to its users. */
  constant: boolean;
  /** Whether a parameter's type mentions a type variable. */
  genericParameters: boolean;
}

/** Decodes no code. */
export function summarize(c: ClassFile): ClassSummary {
  return summaryOf(c, placeOf(c), c.fields, c.methods);
}

/** Only what other classes can see, and so nothing of a private or a local class. */
export function summarizeApi(c: ClassFile): ClassSummary | undefined {
  const HIDDEN = ACC.PRIVATE | ACC.SYNTHETIC;
  if (isEnclosed(c)) return undefined;
  const place = placeOf(c);
  if (place.nesting === 'local' || place.flags & HIDDEN) return undefined;
  const visible = (kind: 'fields' | 'methods') =>
    c.membersWithout(kind, HIDDEN).filter((member) => !c.has('Synthetic', member) && member.name !== '<clinit>');
  return summaryOf(c, place, visible('fields'), visible('methods'));
}

function summaryOf(c: ClassFile, { flags, nesting }: Standing, fields: Member[], methods: Member[]): ClassSummary {
  const members: MemberSummary[] = [];
  for (const field of fields) members.push(summarizeField(c, field));
  for (const method of methods) members.push(summarizeMethod(c, method));
  const summary: ClassSummary = {
    name: c.name,
    interfaces: c.interfaces,
    flags,
    nesting,
    declaration: classDeclaration(c, flags),
    recordComponents: recordComponentsOf(c),
    members,
  };
  const { superName } = c;
  if (superName !== undefined) summary.superName = superName;
  const scala = scalaKindOf(c);
  if (scala) summary.scala = scala;
  return summary;
}

export function placeOf(c: ClassFile): Standing {
  // The name of a nested class always holds that of the class around it, and a dollar (JLS 13.1).
  if (!c.name.includes('$')) return { flags: c.flags, nesting: 'top-level' };
  const entries = new Map(c.attribute('InnerClasses')?.map((entry) => [c.pool.text(entry.inner), entry]));
  const own = entries.get(c.name);
  const flags = own?.flags ?? c.flags;
  if (isEnclosed(c)) return { flags, nesting: 'local' };
  for (let entry = own; entry; entry = entries.get(c.pool.text(entry.outer))) {
    if (entry.outer === 0 || entry.name === 0) return { flags, nesting: 'local' };
    // A damaged table could lead in a circle.
    entries.delete(c.pool.text(entry.inner));
  }
  return { flags, nesting: own ? 'member' : 'top-level' };
}

function isEnclosed(c: ClassFile): boolean {
  return c.name.includes('$') && c.has('EnclosingMethod');
}

function summarizeField(c: ClassFile, field: Member): MemberSummary {
  return {
    kind: 'field',
    name: field.name,
    descriptor: field.descriptor,
    flags: flagsOf(c, field),
    declaration: fieldDeclaration(c, field),
    constant: c.has('ConstantValue', field),
    genericParameters: false,
  };
}

function summarizeMethod(c: ClassFile, method: Member): MemberSummary {
  const { text, genericParameters } = methodDeclaration(c, method);
  return {
    kind: 'method',
    name: method.name,
    descriptor: method.descriptor,
    flags: flagsOf(c, method),
    declaration: text,
    constant: false,
    genericParameters,
  };
}
