import { decodeOperators } from '../model/class-names';
import type { Annotation } from './annotations';
import type { ClassFile } from './class-file';
import type { ConstantPool } from './constant-pool';
import { asBuffer, Input } from './input';

/** Where the Scala API of a class is: in its `pickle`, in a `tasty` file beside it, or with another class. */
export type ScalaKind = 'pickle' | 'tasty' | 'marker';

export function scalaKindOf(c: ClassFile): ScalaKind | undefined {
  if (c.has('TASTY')) return 'tasty';
  if (c.has('ScalaSig')) return 'pickle';
  return c.has('Scala') || c.has('ScalaInlineInfo') ? 'marker' : undefined;
}

export function isPickleAnnotation(pool: ConstantPool, annotation: Annotation): boolean {
  const type = pool.utf8(annotation.type);
  return type === 'Lscala/reflect/ScalaSignature;' || type === 'Lscala/reflect/ScalaLongSignature;';
}

/** The symbol table that Scala 2 stores with a top-level class, for it, its companion and all within them. */
export function pickleOf(c: ClassFile): Uint8Array | undefined {
  const annotation = c.attribute('RuntimeVisibleAnnotations')?.find((each) => isPickleAnnotation(c.pool, each));
  const element = annotation?.elements[0]?.value;
  if (!element) return undefined;
  const pieces = Array.isArray(element.value) ? element.value : [element];
  return decodeBytes(pieces.map(({ value }) => (typeof value === 'number' ? c.pool.utf8(value) : '')).join(''));
}

/** Whether Scala 2 has noted one of the class's methods as `@inline`, for its optimiser. */
export function hasInlineMethod(c: ClassFile): boolean {
  const info = c.attributes.find(({ name }) => name === 'ScalaInlineInfo');
  if (!info) return false;
  const [HAS_SELF_TYPE, HAS_SINGLE_ABSTRACT_METHOD, INLINE] = [2, 4, 4];
  const input = c.input(info.start, info.end);
  // Of a later layout the worst is assumed.
  if (input.u1() !== 1) return true;
  const flags = input.u1();
  input.skip((flags & HAS_SELF_TYPE ? 2 : 0) + (flags & HAS_SINGLE_ABSTRACT_METHOD ? 4 : 0));
  for (let count = input.u2(); count > 0; count--) {
    input.skip(4); // name and descriptor
    if (input.u1() & INLINE) return true;
  }
  return false;
}

const TERM_NAME = 1;
const TYPE_NAME = 2;
const VALUE_SYMBOL = 8;
const MACRO_FLAG = 1n << 15n;
const MAX_DIGITS = 10;

export function macrosInPickle(pickle: Uint8Array, file: string): string[] {
  const entries = entriesOf(pickle, file);
  const names = new Set<string>();
  for (const { tag, content } of entries) {
    if (tag !== VALUE_SYMBOL) continue;
    const name = entries[nat(content)];
    nat(content); // owner
    if (!(longNat(content) & MACRO_FLAG)) continue;
    if (name?.tag !== TERM_NAME) return content.fail('a macro has no name');
    names.add(nameOf(name.content));
  }
  return [...names];
}

/** Every simple name that a pickle defines or refers to, the parts of packages' names too. */
export function namesInPickle(pickle: Uint8Array, file: string): string[] {
  return entriesOf(pickle, file).flatMap(({ tag, content }) =>
    tag === TERM_NAME || tag === TYPE_NAME ? nameOf(content) : [],
  );
}

function entriesOf(pickle: Uint8Array, file: string): { tag: number; content: Input }[] {
  const input = new Input(asBuffer(pickle), file);
  nat(input); // major version
  nat(input); // minor version
  const entries = [];
  for (let count = nat(input); count > 0; count--)
    entries.push({ tag: input.u1(), content: input.stretch(nat(input)) });
  return entries;
}

function nameOf({ bytes, at, end }: Input): string {
  return decodeOperators(bytes.toString('utf8', at, end));
}

function nat(input: Input): number {
  return Number(longNat(input));
}

/** Each character holds seven bits, lowest first, plus one so that zero is rare. */
function decodeBytes(text: string): Uint8Array {
  const bytes = new Uint8Array(Math.floor((text.length * 7) / 8));
  let pending = 0;
  let bits = 0;
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    pending |= ((text.charCodeAt(i) - 1) & 0x7f) << bits;
    bits += 7;
    if (bits < 8) continue;
    bytes[length++] = pending & 0xff;
    pending >>= 8;
    bits -= 8;
  }
  return bytes;
}

/** Base 128, highest digit first; the top bit says that another follows. */
function longNat(input: Input): bigint {
  let value = 0n;
  for (let digits = 0; digits < MAX_DIGITS; digits++) {
    const byte = input.u1();
    value = (value << 7n) | BigInt(byte & 0x7f);
    if (byte < 0x80) return value;
  }
  return input.fail('a number is too long');
}
