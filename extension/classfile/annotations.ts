import { type Codec, constant, nothing, recursive, struct, table, tagged, u1, u2, type ValueOf } from './codec';
import { kinds, UTF8 } from './constant-pool';

/** The numbers are indices into the constant pool. */
export interface Annotation {
  type: number;
  elements: { name: number; value: ElementValue }[];
}

export interface ElementValue {
  /** The code of the letter in JVMS table 4.7.16.1-A. */
  tag: number;
  value: number | { enumType: number; constant: number } | Annotation | ElementValue[];
}

const utf8 = constant(UTF8);
const integer = constant(kinds('Integer'));

export const elementValue: Codec<ElementValue> = recursive(() => anyValue);
export const annotation: Codec<Annotation> = struct({
  type: utf8,
  elements: table(struct({ name: utf8, value: elementValue })),
});

const VALUES: Record<string, Codec<ElementValue['value']>> = {
  B: integer,
  C: integer,
  I: integer,
  S: integer,
  Z: integer,
  D: constant(kinds('Double')),
  F: constant(kinds('Float')),
  J: constant(kinds('Long')),
  s: utf8,
  c: utf8,
  e: struct({ enumType: utf8, constant: utf8 }),
  '@': annotation,
  '[': table(elementValue),
};
const anyValue = tagged('kind of annotation value', (tag) => VALUES[String.fromCharCode(tag)]);

type Target = undefined | number | Record<string, number> | Record<string, number>[];
const bound = struct({ parameter: u1, bound: u1 });
const ranges = table(struct({ start: u2, length: u2, slot: u2 }));
const typeArgument = struct({ offset: u2, argument: u1 });

/** What a type annotation can be on (JVMS 4.7.20). */
export const TARGETS = new Map<number, [string, Codec<Target>]>([
  [0x00, ['type parameter', u1]],
  [0x01, ['type parameter', u1]],
  [0x10, ['supertype', u2]],
  [0x11, ['bound', bound]],
  [0x12, ['bound', bound]],
  [0x13, ['field type', nothing]],
  [0x14, ['result type', nothing]],
  [0x15, ['receiver', nothing]],
  [0x16, ['parameter', u1]],
  [0x17, ['thrown type', u2]],
  [0x40, ['local variable', ranges]],
  [0x41, ['resource', ranges]],
  [0x42, ['exception handler', u2]],
  [0x43, ['instanceof at', u2]],
  [0x44, ['new at', u2]],
  [0x45, ['constructor reference at', u2]],
  [0x46, ['method reference at', u2]],
  [0x47, ['cast', typeArgument]],
  [0x48, ['type argument of a constructor call', typeArgument]],
  [0x49, ['type argument of a method call', typeArgument]],
  [0x4a, ['type argument of a constructor reference', typeArgument]],
  [0x4b, ['type argument of a method reference', typeArgument]],
]);
export const FIRST_TARGET_IN_CODE = 0x40;

export const typeAnnotation = struct({
  target: tagged('target of a type annotation', (tag) => TARGETS.get(tag)?.[1]),
  path: table(struct({ kind: u1, argument: u1 }), u1),
  annotation,
});
export type TypeAnnotation = ValueOf<typeof typeAnnotation>;
