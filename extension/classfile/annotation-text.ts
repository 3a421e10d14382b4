import { type Annotation, type ElementValue, FIRST_TARGET_IN_CODE, TARGETS, type TypeAnnotation } from './annotations';
import type { Attributed, ClassFile } from './class-file';
import type { ConstantPool } from './constant-pool';
import { literalOf } from './literals';
import { isPickleAnnotation } from './scala-signature';
import { fieldTypeOf } from './signatures';

/** All that annotates a declaration, each followed by a space. What is not kept for run time says so. */
export function annotationsOn(c: ClassFile, holder: Attributed): string {
  if (!holder.attributes.some(({ name }) => name.startsWith('Runtime') || name === 'Deprecated')) return '';
  const { pool } = c;
  const plain = (list: Annotation[] = []) =>
    list.filter((each) => !isPickleAnnotation(pool, each)).map((each) => annotationText(pool, each));
  const onTypes = (list: TypeAnnotation[] = []) =>
    list.filter((each) => each.target.tag < FIRST_TARGET_IN_CODE).map((each) => typeAnnotationText(pool, each));
  return [
    ...(c.has('Deprecated', holder) ? ['/** @deprecated */'] : []),
    ...plain(c.attribute('RuntimeVisibleAnnotations', holder)),
    ...plain(c.attribute('RuntimeInvisibleAnnotations', holder)).map(invisible),
    ...onTypes(c.attribute('RuntimeVisibleTypeAnnotations', holder)),
    ...onTypes(c.attribute('RuntimeInvisibleTypeAnnotations', holder)).map(invisible),
  ]
    .map((text) => `${text} `)
    .join('');
}

/** The annotations of each of a method's `count` parameters, or nothing if none has any. */
export function parameterAnnotationsOn(c: ClassFile, method: Attributed, count: number): string[] {
  const texts: string[] = [];
  const add = (lists: Annotation[][] | undefined, mark: (text: string) => string) =>
    lists?.forEach((list, i) => {
      // Compilers disagree on whether leading synthetic parameters count, so the lists are aligned at their ends.
      const position = Math.max(0, i + count - lists.length);
      for (const each of list) texts[position] = `${texts[position] ?? ''}${mark(annotationText(c.pool, each))} `;
    });
  add(c.attribute('RuntimeVisibleParameterAnnotations', method), (text) => text);
  add(c.attribute('RuntimeInvisibleParameterAnnotations', method), invisible);
  return texts;
}

export function annotationText(pool: ConstantPool, { type, elements }: Annotation): string {
  const values = elements.map(({ name, value }) => `${pool.utf8(name)} = ${elementText(pool, value)}`);
  return `@${typeText(pool, type)}${values.length > 0 ? `(${values.join(', ')})` : ''}`;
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
  const place = [TARGETS.get(target.tag)?.[0], positionText(target.value)].filter(Boolean).join(' ');
  const steps = path.map(({ kind, argument }) => ['element', 'nested type', 'bound'][kind] ?? `argument ${argument}`);
  return `${annotationText(pool, annotation)} /* on ${[place, ...steps].join(', ')} */`;
}

const SUPERCLASS = 0xffff;

function positionText(position: TypeAnnotation['target']['value']): string {
  if (position === undefined) return '';
  if (typeof position === 'number') return position === SUPERCLASS ? 'class' : String(position);
  const records = [position].flat().map((record) => Object.entries(record).map((entry) => entry.join(' ')));
  return records.map((fields) => `(${fields.join(', ')})`).join(' ');
}

function typeText(pool: ConstantPool, index: number): string {
  const descriptor = pool.utf8(index);
  return fieldTypeOf(descriptor) ?? descriptor;
}

function invisible(text: string): string {
  return `${text} /* invisible */`;
}
