import { ClassFormatError } from './format-error';
import { type Input, u2At } from './input';
import { decodeModifiedUtf8 } from './modified-utf8';

export const Tag = {
  Utf8: 1,
  Integer: 3,
  Float: 4,
  Long: 5,
  Double: 6,
  Class: 7,
  String: 8,
  Fieldref: 9,
  Methodref: 10,
  InterfaceMethodref: 11,
  NameAndType: 12,
  MethodHandle: 15,
  MethodType: 16,
  Dynamic: 17,
  InvokeDynamic: 18,
  Module: 19,
  Package: 20,
} as const;
export type TagName = keyof typeof Tag;
export const TAG_NAMES = new Map(Object.entries(Tag).map(([name, tag]) => [tag as number, name as TagName]));

/** A set of tags, one bit each. */
export function kinds(...names: TagName[]): number {
  return names.reduce((set, name) => set | (1 << Tag[name]), 0);
}

export const UTF8 = kinds('Utf8');
export const CLASS = kinds('Class');
export const MEMBER = kinds('Fieldref', 'Methodref', 'InterfaceMethodref');
export const NUMBER = kinds('Integer', 'Float', 'Long', 'Double');
export const LOADABLE = NUMBER | kinds('Class', 'String', 'MethodHandle', 'MethodType', 'Dynamic');
const NAME_AND_TYPE = kinds('NameAndType');
const WRAPS_TEXT = kinds('Class', 'String', 'MethodType', 'Module', 'Package');
const DYNAMIC = kinds('Dynamic', 'InvokeDynamic');

export interface NameAndType {
  name: string;
  descriptor: string;
}

export interface MemberRef extends NameAndType {
  owner: string;
}

/** The size of each kind of constant after its tag; that of a Utf8 is the size of its length. */
export const SIZES = [0, 2, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2];

/** Knows where each constant starts, and decodes one only when asked. */
export class ConstantPool {
  /** One more than the last index. */
  readonly count: number;
  private readonly bytes: Buffer;
  private readonly file: string;
  /** Where the tag of each constant is; nothing for an index that names none. */
  private readonly offsets: (number | undefined)[];
  private readonly strings: (string | undefined)[];

  constructor(input: Input) {
    this.bytes = input.bytes;
    this.file = input.file;
    this.count = input.u2();
    this.offsets = offsetsOf(input, this.count);
    this.strings = new Array<string | undefined>(this.count);
  }

  /** 0 for an index that names no constant, such as the second half of a long. */
  tag(index: number): number {
    const offset = this.offsets[index];
    return offset === undefined ? 0 : (this.bytes[offset] ?? 0);
  }

  is(index: number, allowed: number): boolean {
    return ((1 << this.tag(index)) & allowed) !== 0;
  }

  /** The index that is stored at an offset of the file, which must name a constant of an allowed kind. */
  indexAt(at: number, allowed: number): number {
    return this.check(u2At(this.bytes, at), allowed, at);
  }

  check(index: number, allowed: number, at: number): number {
    if (this.is(index, allowed)) return index;
    const expected = [...TAG_NAMES].filter(([tag]) => (1 << tag) & allowed).map(([, name]) => name);
    const found = TAG_NAMES.get(this.tag(index)) ?? 'missing';
    throw new ClassFormatError(this.file, at, `constant #${index} should be ${expected.join(' or ')}, but is ${found}`);
  }

  /** Where a constant's content starts. */
  offset(index: number, allowed = ~1): number {
    const offset = this.offsets[index] ?? 0;
    this.check(index, allowed, offset);
    return offset + 1;
  }

  utf8(index: number): string {
    const known = this.strings[index];
    if (known !== undefined) return known;
    const at = this.offset(index, UTF8);
    return (this.strings[index] = decodeModifiedUtf8(this.bytes, at + 2, at + 2 + u2At(this.bytes, at), this.file));
  }

  /** The name of a Class, Module or Package, the value of a String, or the descriptor of a MethodType. */
  text(index: number): string {
    return this.utf8(this.indexAt(this.offset(index, WRAPS_TEXT), UTF8));
  }

  number(index: number): number | bigint {
    const at = this.offset(index, NUMBER);
    switch (this.tag(index)) {
      case Tag.Integer:
        return this.bytes.readInt32BE(at);
      case Tag.Float:
        return this.bytes.readFloatBE(at);
      case Tag.Long:
        return this.bytes.readBigInt64BE(at);
      default:
        return this.bytes.readDoubleBE(at);
    }
  }

  nameAndType(index: number): NameAndType {
    const at = this.offset(index, NAME_AND_TYPE);
    return { name: this.utf8(this.indexAt(at, UTF8)), descriptor: this.utf8(this.indexAt(at + 2, UTF8)) };
  }

  member(index: number): MemberRef {
    const at = this.offset(index, MEMBER);
    const { name, descriptor } = this.nameAndType(this.indexAt(at + 2, NAME_AND_TYPE));
    return { owner: this.text(this.indexAt(at, CLASS)), name, descriptor };
  }

  methodHandle(index: number): { kind: number; member: number } {
    const at = this.offset(index, 1 << Tag.MethodHandle);
    const kind = this.bytes[at] ?? 0;
    if (kind < 1 || kind > 9) throw new ClassFormatError(this.file, at, `unknown kind of method handle ${kind}`);
    return { kind, member: this.indexAt(at + 1, MEMBER) };
  }

  dynamic(index: number): NameAndType & { bootstrap: number } {
    const at = this.offset(index, DYNAMIC);
    const { name, descriptor } = this.nameAndType(this.indexAt(at + 2, NAME_AND_TYPE));
    return { bootstrap: u2At(this.bytes, at), name, descriptor };
  }

  /** A constant as the bytes that hold no index, followed by the indices of the constants that it is made of. */
  parts(index: number): { plain: Buffer; refers: number[] } {
    const at = this.offset(index);
    const tag = this.tag(index);
    const split = (plain: number, ...allowed: number[]) => ({
      plain: this.bytes.subarray(at - 1, at + plain),
      refers: allowed.map((kind, i) => this.indexAt(at + plain + 2 * i, kind)),
    });
    if (tag === Tag.Utf8) return split(2 + u2At(this.bytes, at));
    if (tag === Tag.NameAndType) return split(0, UTF8, UTF8);
    if (tag === Tag.MethodHandle) return split(1, MEMBER);
    if (this.is(index, WRAPS_TEXT)) return split(0, UTF8);
    if (this.is(index, MEMBER)) return split(0, CLASS, NAME_AND_TYPE);
    if (this.is(index, DYNAMIC)) return split(2, NAME_AND_TYPE);
    return split(SIZES[tag] ?? 0);
  }
}

/** The one loop that visits every constant of every class, so it leaves the check of the file's length to its end. */
function offsetsOf(input: Input, count: number): (number | undefined)[] {
  const { bytes, end } = input;
  const offsets = new Array<number | undefined>(count);
  let at = input.at;
  let index = 1;
  while (index < count && at < end) {
    const tag = bytes[at] ?? 0;
    const size = SIZES[tag] ?? 0;
    if (size === 0) input.fail(`unknown constant tag ${tag}`, at);
    offsets[index] = at;
    at += tag === Tag.Utf8 ? 3 + (((bytes[at + 1] ?? 0) << 8) | (bytes[at + 2] ?? 0)) : 1 + size;
    index += size === 8 ? 2 : 1;
  }
  if (index < count || at > end) input.fail('it ends within the constant pool', end);
  if (index > count) input.fail('the constant pool has the wrong count', 8);
  input.at = at;
  return offsets;
}
