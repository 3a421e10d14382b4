import { type Annotation, type ElementValue, FIRST_TARGET_IN_CODE, TARGETS, type TypeAnnotation } from './annotations';
import type { Attributed, ClassFile } from './class-file';
import type { ConstantPool } from './constant-pool';
import { literalOf } from './literals';
import { isPickleAnnotation } from './scala-signature';
import { fieldTypeOf } from './signatures';

const INVISIBLE = ' /* invisible */ ';
const ANNOTATING = new Set([
  'Deprecated',
  'RuntimeVisibleAnnotations',
  'RuntimeInvisibleAnnotations',
  'RuntimeVisibleTypeAnnotations',
  'RuntimeInvisibleTypeAnnotations',
]);
const PATH_STEPS = ['element', 'nested type', 'bound'];

/** All that annotates a declaration, each followed by a space. What is not kept for run time says so. */
export function annotationsOn(c: ClassFile, holder: Attributed): string {
  let text = '';
  if (!holder.attributes.some(({ name }) => ANNOTATING.has(name))) return text;
  const { pool } = c;
  const onDeclaration = (list: Annotation[] | undefined, end: string) =>
    list?.forEach((each) => {
      if (!isPickleAnnotation(pool, each)) text += annotationText(pool, each) + end;
    });
  const onTypes = (list: TypeAnnotation[] | undefined, end: string) =>
    list?.forEach((each) => {
      if (each.target.tag < FIRST_TARGET_IN_CODE) text += typeAnnotationText(pool, each) + end;
    });
  if (c.has('Deprecated', holder)) text += '/** @deprecated */ ';
  onDeclaration(c.attribute('RuntimeVisibleAnnotations', holder), ' ');
  onDeclaration(c.attribute('RuntimeInvisibleAnnotations', holder), INVISIBLE);
  onTypes(c.attribute('RuntimeVisibleTypeAnnotations', holder), ' ');
  onTypes(c.attribute('RuntimeInvisibleTypeAnnotations', holder), INVISIBLE);
  return text;
}

/** The annotations of each of a method's `count` parameters, or nothing if none has any. */
export function parameterAnnotationsOn(c: ClassFile, method: Attributed, count: number): string[] {
  const texts: string[] = [];
  const add = (lists: Annotation[][] | undefined, end: string) =>
    lists?.forEach((list, i) => {
      // Compilers disagree on whether leading synthetic parameters count, so the lists are aligned at their ends.
      const position = Math.max(0, i + count - lists.length);
      for (const each of list) texts[position] = `${texts[position] ?? ''}${annotationText(c.pool, each)}${end}`;
    });
  add(c.attribute('RuntimeVisibleParameterAnnotations', method), ' ');
  add(c.attribute('RuntimeInvisibleParameterAnnotations', method), INVISIBLE);
  return texts;
}

export function annotationText(pool: ConstantPool, { type, elements }: Annotation): string {
  if (elements.length === 0) return `@${typeText(pool, type)}`;
  const values = elements.map(({ name, value }) => `${pool.utf8(name)} = ${elementText(pool, value)}`);
  return `@${typeText(pool, type)}(${values.join(', ')})`;
}

export function elementText(pool: ConstantPool, { tag, value }: ElementValue): string {
  const letter = String.fromCharCode(tag);
  if (typeof value === 'number') {
    return letter === 'c' ? `${typeText(pool, value)}.class` : literalOf(pool, value, letter);
  }
  if (Array.isArray(value)) return `{${value.map((each) => elementText(pool, each)).join(', ')}}`;
  if ('enumType' in value) return `${typeText(pool, value.enumType)}.${pool.utf8(value.constant)}`;
  return annotationText(pool, value);
}

export function typeAnnotationText(pool: ConstantPool, { target, path, annotation }: TypeAnnotation): string {
  let place = TARGETS.get(target.tag)?.[0] ?? '';
  if (target.value !== undefined) place += ` ${positionText(target.value)}`;
  for (const { kind, argument } of path) place += `, ${PATH_STEPS[kind] ?? `argument ${argument}`}`;
  return `${annotationText(pool, annotation)} /* on ${place} */`;
}

const SUPERCLASS = 0xffff;

function positionText(position: NonNullable<TypeAnnotation['target']['value']>): string {
  if (typeof position === 'number') return position === SUPERCLASS ? 'class' : String(position);
  if (Array.isArray(position)) return position.map(positionText).join(' ');
  let fields = '';
  for (const field in position) fields += `${fields && ', '}${field} ${position[field] ?? ''}`;
  return `(${fields})`;
}

function typeText(pool: ConstantPool, index: number): string {
  const descriptor = pool.utf8(index);
  return fieldTypeOf(descriptor) ?? descriptor;
}
