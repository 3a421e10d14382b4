import { type AttributeName, ATTRIBUTES, type Attributes } from './attributes';
import { type Attribute, ClassInput, type Codec, readAttributes } from './codec';
import { CLASS, ConstantPool, UTF8 } from './constant-pool';
import { ClassFormatError } from './format-error';
import { asBuffer, Input, u2At } from './input';

export { ClassFormatError };
export const MAGIC = 0xcafebabe;

/** A class, a member, a record component or a method's code. */
export interface Attributed {
  readonly attributes: Attribute[];
}

export interface Member extends Attributed {
  /** Where it starts in the file. */
  offset: number;
  flags: number;
  name: string;
  nameIndex: number;
  descriptor: string;
  descriptorIndex: number;
}

/**
 * Checks the structure of a class file, of whatever version, and decodes the rest on demand. So whatever looks into
 * the result may throw a `ClassFormatError` too, which names `file`.
 */
export function readClass(bytes: Uint8Array, file: string): ClassFile {
  return new ClassFile(asBuffer(bytes), file);
}

export class ClassFile implements Attributed {
  readonly minorVersion: number;
  readonly majorVersion: number;
  readonly pool: ConstantPool;
  readonly flags: number;
  readonly thisIndex: number;
  /** 0 in `java/lang/Object` and in a module. */
  readonly superIndex: number;
  readonly interfaceIndices: number[] = [];
  readonly name: string;
  readonly attributes: Attribute[];
  private readonly fieldsAt: number;
  private readonly methodsAt: number;
  private decodedFields?: Member[];
  private decodedMethods?: Member[];
  private decodedBootstraps?: Attributes['BootstrapMethods'];

  constructor(
    readonly bytes: Buffer,
    readonly file: string,
  ) {
    const head = new Input(bytes, file);
    if (head.u4() !== MAGIC) head.fail('it does not start as a class file does', 0);
    this.minorVersion = head.u2();
    this.majorVersion = head.u2();
    this.pool = new ConstantPool(head);

    const input = this.input(head.at);
    this.flags = input.u2();
    this.thisIndex = input.constant(CLASS);
    this.name = this.pool.text(this.thisIndex);
    this.superIndex = input.u2();
    if (this.superIndex !== 0) this.pool.check(this.superIndex, CLASS, input.at - 2);
    for (let count = input.u2(); count > 0; count--) this.interfaceIndices.push(input.constant(CLASS));
    this.fieldsAt = skipMembers(input);
    this.methodsAt = skipMembers(input);
    this.attributes = readAttributes(input);
    if (!input.done) input.fail('bytes follow the end of the class');
  }

  get superName(): string | undefined {
    return this.superIndex === 0 ? undefined : this.pool.text(this.superIndex);
  }

  get interfaces(): string[] {
    return this.interfaceIndices.map((index) => this.pool.text(index));
  }

  get fields(): Member[] {
    return (this.decodedFields ??= this.membersWithout('fields', 0));
  }

  get methods(): Member[] {
    return (this.decodedMethods ??= this.membersWithout('methods', 0));
  }

  /** Those that have none of these flags. The others are not decoded. */
  membersWithout(kind: 'fields' | 'methods', flags: number): Member[] {
    return readMembers(this.input(kind === 'fields' ? this.fieldsAt : this.methodsAt), flags);
  }

  /** Decodes an attribute of this class, or of a part of it. */
  attribute<N extends AttributeName>(name: N, holder: Attributed = this): Attributes[N] | undefined {
    const attribute = named(name, holder);
    return attribute && this.decode(attribute, ATTRIBUTES[name]);
  }

  has(name: string, holder: Attributed = this): boolean {
    return named(name, holder) !== undefined;
  }

  decode<T>(attribute: Attribute, codec: Codec<T>): T {
    const input = this.input(attribute.start, attribute.end);
    const value = codec.read(input);
    if (!input.done) input.fail(`the ${attribute.name} attribute is longer than its content`);
    return value;
  }

  /** The bootstrap method of a Dynamic or InvokeDynamic constant. */
  bootstrapOf(index: number): Attributes['BootstrapMethods'][number] {
    this.decodedBootstraps ??= this.attribute('BootstrapMethods') ?? [];
    const { bootstrap } = this.pool.dynamic(index);
    return this.decodedBootstraps[bootstrap] ?? this.fail(`no bootstrap method ${bootstrap}`, this.pool.offset(index));
  }

  input(start: number, end = this.bytes.length): ClassInput {
    return new ClassInput(this.bytes, this.file, this.pool, start, end);
  }

  fail(problem: string, at: number): never {
    throw new ClassFormatError(this.file, at, problem);
  }
}

/** Asked a dozen times of each member, mostly before the JIT has got here: hence no iterator and no closure. */
function named(name: string, { attributes }: Attributed): Attribute | undefined {
  let i = 0;
  while (i < attributes.length && attributes[i]?.name !== name) i++;
  return i < attributes.length ? attributes[i] : undefined;
}

function skipMembers(input: Input): number {
  const start = input.at;
  for (let count = input.u2(); count > 0; count--) input.skip(endOfMember(input, input.at) - input.at);
  return start;
}

/** It may lie past the end of a damaged file. */
function endOfMember({ bytes, end }: Input, start: number): number {
  let at = start + 8;
  for (let count = u2At(bytes, at - 2); count > 0 && at <= end; count--) {
    at += 6 + u2At(bytes, at + 2) * 0x10000 + u2At(bytes, at + 4);
  }
  return at;
}

function readMembers(input: ClassInput, unwanted: number): Member[] {
  const members: Member[] = [];
  for (let count = input.u2(); count > 0; count--) {
    const offset = input.at;
    const flags = input.u2();
    if (flags & unwanted) {
      input.at = endOfMember(input, offset);
      continue;
    }
    const nameIndex = input.constant(UTF8);
    const descriptorIndex = input.constant(UTF8);
    const name = input.pool.utf8(nameIndex);
    const descriptor = input.pool.utf8(descriptorIndex);
    members.push({ offset, flags, name, nameIndex, descriptor, descriptorIndex, attributes: readAttributes(input) });
  }
  return members;
}
