import type { AttributeView, RichText } from '../model/bytecode';
import { annotationText, elementText, typeAnnotationText } from './annotation-text';
import type { Annotation, TypeAnnotation } from './annotations';
import { type AttributeName, ATTRIBUTES, type Attributes, isKnownAttribute } from './attributes';
import type { Attributed, ClassFile } from './class-file';
import { type Attribute, type AttributeLocation, rest } from './codec';
import { classText, constantLink, constantText } from './constant-text';
import { ACC, flagNames } from './flags';
import { isPickleAnnotation } from './scala-signature';
import { type Frame, frameKind, OBJECT_TYPE, UNINITIALIZED_TYPE, type VerificationType } from './stack-map';

/** Those of a method's code follow the method's own, in place of the Code attribute. */
export function attributeViews(c: ClassFile, holder: Attributed, location: AttributeLocation): AttributeView[] {
  return holder.attributes.flatMap((attribute) => {
    const { name } = attribute;
    if (!isKnownAttribute(name, location)) return [{ name, lines: hexLines(c.decode(attribute, rest)) }];
    if (name === 'Code') return attributeViews(c, c.decode(attribute, ATTRIBUTES.Code), 'code');
    return [{ name, lines: linesOf(c, name, attribute) }];
  });
}

export function offsetLink(offset: number): RichText[number] {
  return { text: String(offset), link: { kind: 'offset', offset } };
}

type Shown = Exclude<AttributeName, 'Code'>;
type Lines<T> = (value: T, c: ClassFile) => RichText[];

// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- ties the layout to its lines
function linesOf<N extends Shown>(c: ClassFile, name: N, attribute: Attribute): RichText[] {
  return LINES[name](c.decode(attribute, ATTRIBUTES[name]), c);
}

const none: Lines<undefined> = () => [];
const one: Lines<number> = (index, c) => (index === 0 ? [] : [constantText(c, index)]);
const many: Lines<number[]> = (indices, c) => indices.map((index) => constantText(c, index));
const name: Lines<number> = (index, c) => [[c.pool.utf8(index)]];

const annotations: Lines<Annotation[]> = (list, { pool }) =>
  list.map((each) => [
    isPickleAnnotation(pool, each) ? '@scala.reflect.ScalaSignature(…)' : annotationText(pool, each),
  ]);
const parameterAnnotations: Lines<Annotation[][]> = (lists, c) =>
  lists.flatMap((list, i) => annotations(list, c).map((line) => [`parameter ${i}: `, ...line]));
const typeAnnotations: Lines<TypeAnnotation[]> = (list, c) => list.map((each) => [typeAnnotationText(c.pool, each)]);
const variables: Lines<Attributes['LocalVariableTable']> = (list, { pool }) =>
  list.map((each) => [
    `slot ${each.slot}: ${pool.utf8(each.name)} ${pool.utf8(each.type)}, from `,
    offsetLink(each.start),
    ` to ${each.start + each.length}`,
  ]);

const LINES: { [N in Shown]: Lines<Attributes[N]> } = {
  AnnotationDefault: (value, c) => [[elementText(c.pool, value)]],
  BootstrapMethods: (methods, c) =>
    methods.flatMap((method, i) => [
      [`${i}: `, constantLink(method.handle), ' ', ...constantText(c, method.handle)],
      ...method.arguments.map((index) => ['     ', constantLink(index), ' ', ...constantText(c, index)]),
    ]),
  ConstantValue: one,
  Deprecated: none,
  EnclosingMethod: (enclosing, c) => {
    if (enclosing.method === 0) return one(enclosing.class, c);
    const [owner, member] = [c.pool.text(enclosing.class), c.pool.nameAndType(enclosing.method)];
    return [
      [{ text: `${owner}.${member.name}`, link: { kind: 'class', name: owner, member } }, `:${member.descriptor}`],
    ];
  },
  Exceptions: many,
  InnerClasses: (entries, c) =>
    entries.map((entry) => [
      ...constantText(c, entry.inner),
      entry.name === 0 ? ' anonymous' : ` as ${c.pool.utf8(entry.name)}`,
      ...(entry.outer === 0 ? [] : [' in ', ...constantText(c, entry.outer)]),
      flagsText(flagNames(entry.flags, 'class')),
    ]),
  LineNumberTable: (entries) => entries.map(({ start, line }) => [`line ${line}: `, offsetLink(start)]),
  LocalVariableTable: variables,
  LocalVariableTypeTable: variables,
  MethodParameters: (parameters, c) =>
    parameters.map((each) => [
      each.name === 0 ? '(no name)' : c.pool.utf8(each.name),
      flagsText(flagNames(each.flags, 'parameter')),
    ]),
  Module: moduleLines,
  ModuleHashes: ({ algorithm, hashes }, c) => [
    [c.pool.utf8(algorithm)],
    ...hashes.map(({ module, hash }) => [`${c.pool.text(module)} ${Buffer.from(hash).toString('hex')}`]),
  ],
  ModuleMainClass: one,
  ModulePackages: many,
  ModuleResolution: (flags) => [[`0x${flags.toString(16)}`]],
  ModuleTarget: one,
  NestHost: one,
  NestMembers: many,
  PermittedSubclasses: many,
  Record: (components, c) =>
    components.flatMap((component) => [
      [`${c.pool.utf8(component.name)}:${c.pool.utf8(component.descriptor)}`],
      ...attributeViews(c, component, 'component').flatMap((view) =>
        view.lines.map((line) => [`  ${view.name}: `, ...line]),
      ),
    ]),
  RuntimeInvisibleAnnotations: annotations,
  RuntimeInvisibleParameterAnnotations: parameterAnnotations,
  RuntimeInvisibleTypeAnnotations: typeAnnotations,
  RuntimeVisibleAnnotations: annotations,
  RuntimeVisibleParameterAnnotations: parameterAnnotations,
  RuntimeVisibleTypeAnnotations: typeAnnotations,
  Signature: name,
  SourceDebugExtension: (bytes) =>
    bytes
      .toString()
      .split('\n')
      .map((line) => [line]),
  SourceFile: name,
  StackMapTable: frameLines,
  Synthetic: none,
};

function moduleLines(module: Attributes['Module'], { pool }: ClassFile): RichText[] {
  const version = (index: number) => (index === 0 ? '' : `@${pool.utf8(index)}`);
  const marks = (flags: number, own: Record<string, number> = {}) => {
    const all = Object.entries({ ...own, SYNTHETIC: ACC.SYNTHETIC, MANDATED: ACC.MANDATED });
    return flagsText(all.filter(([, bit]) => flags & bit).map(([flag]) => `ACC_${flag}`));
  };
  const grants = (verb: 'exports' | 'opens') =>
    module[verb].map((grant) => {
      const to = grant.to.map((index) => pool.text(index)).join(', ');
      return [`${verb} ${pool.text(grant.package)}${to && ` to ${to}`}${marks(grant.flags)}`];
    });
  return [
    [`${pool.text(module.name)}${version(module.version)}${marks(module.flags, { OPEN: 0x20 })}`],
    ...module.requires.map((each) => [
      `requires ${pool.text(each.module)}${version(each.version)}`,
      marks(each.flags, { TRANSITIVE: 0x20, STATIC_PHASE: 0x40 }),
    ]),
    ...grants('exports'),
    ...grants('opens'),
    ...module.uses.map((service) => ['uses ', ...classText(pool.text(service))]),
    ...module.provides.flatMap((each) =>
      each.with.map((by) => [
        'provides ',
        ...classText(pool.text(each.service)),
        ' with ',
        ...classText(pool.text(by)),
      ]),
    ),
  ];
}

function frameLines(frames: Frame[], c: ClassFile): RichText[] {
  const types = (label: string, list: VerificationType[]): RichText =>
    list.length === 0 ? [] : [` ${label} [`, ...list.flatMap((type) => [', ', ...typeText(c, type)]).slice(1), ']'];
  let offset = -1;
  return frames.map(({ type, offsetDelta, locals, stack }) => {
    offset += offsetDelta + 1;
    const kind = frameKind(type);
    const what = kind === 'chop' ? `chop ${251 - type}` : kind;
    return [offsetLink(offset), `: ${what}`, ...types('locals', locals), ...types('stack', stack)];
  });
}

function typeText(c: ClassFile, { tag, value = 0 }: VerificationType): RichText {
  if (tag === OBJECT_TYPE) return constantText(c, value);
  if (tag === UNINITIALIZED_TYPE) return ['uninitialized ', offsetLink(value)];
  return [['top', 'int', 'float', 'double', 'long', 'null', 'uninitialized this'][tag] ?? ''];
}

function flagsText(names: string[]): string {
  return names.length === 0 ? '' : ` (${names.join(', ')})`;
}

function hexLines(bytes: Buffer): RichText[] {
  const rows = bytes.toString('hex').match(/.{1,32}/g) ?? [];
  return rows.map((row) => [row.replace(/..(?!$)/g, '$& ')]);
}
