import { type ConstantPool, UTF8 } from './constant-pool';
import { Input } from './input';

/** One description of a structure serves to read it, to check its references and to write it. */
export interface Codec<T> {
  read(input: ClassInput): T;
  write(output: ClassOutput, value: T): void;
}
export type ValueOf<C> = C extends Codec<infer T> ? T : never;

/** An attribute that has not been decoded: its content lies from `start` to `end` in the file. */
export interface Attribute {
  name: string;
  nameIndex: number;
  start: number;
  end: number;
}

/** What an attribute belongs to. */
export type AttributeLocation = 'class' | 'field' | 'method' | 'code' | 'component';

export class ClassInput extends Input {
  depth = 0;

  constructor(
    bytes: Buffer,
    file: string,
    readonly pool: ConstantPool,
    at: number,
    end: number,
  ) {
    super(bytes, file, at, end);
  }

  constant(allowed: number): number {
    return this.pool.indexAt(this.skip(2), allowed);
  }
}

export interface ClassOutput {
  u1(value: number): void;
  u2(value: number): void;
  u4(value: number): void;
  bytes(value: Uint8Array): void;
  /** Takes an index into the pool of the class that was read. */
  constant(index: number): void;
  attributes(attributes: Attribute[], location: AttributeLocation): void;
}

/** Far deeper than any compiler nests, and far from the end of the stack. */
export const MAX_DEPTH = 256;

export const u1: Codec<number> = { read: (input) => input.u1(), write: (output, value) => output.u1(value) };
export const u2: Codec<number> = { read: (input) => input.u2(), write: (output, value) => output.u2(value) };
export const nothing: Codec<undefined> = { read: () => undefined, write: () => undefined };

export const rest: Codec<Buffer> = {
  read: (input) => input.take(input.end - input.at),
  write: (output, value) => output.bytes(value),
};

export function attributesOf(location: AttributeLocation): Codec<Attribute[]> {
  return { read: readAttributes, write: (output, list) => output.attributes(list, location) };
}

export function readAttributes(input: ClassInput): Attribute[] {
  const list: Attribute[] = [];
  for (let count = input.u2(); count > 0; count--) {
    const nameIndex = input.constant(UTF8);
    const start = input.skip(input.u4());
    list.push({ name: input.pool.utf8(nameIndex), nameIndex, start, end: input.at });
  }
  return list;
}

export function constant(allowed: number): Codec<number> {
  return { read: (input) => input.constant(allowed), write: (output, index) => output.constant(index) };
}

/** Index 0 stands for none. */
export function optionalConstant(allowed: number): Codec<number> {
  return {
    read(input) {
      const index = input.u2();
      return index === 0 ? 0 : input.pool.check(index, allowed, input.at - 2);
    },
    write: (output, index) => (index === 0 ? output.u2(0) : output.constant(index)),
  };
}

export function table<T>(item: Codec<T>, count = u2): Codec<T[]> {
  return {
    read(input) {
      // Grown item by item, so that a damaged count reserves nothing.
      const items: T[] = [];
      for (let left = count.read(input); left > 0; left--) items.push(item.read(input));
      return items;
    },
    write(output, items) {
      count.write(output, items.length);
      for (const value of items) item.write(output, value);
    },
  };
}

export function struct<T extends object>(fields: { [K in keyof T]: Codec<T[K]> }): Codec<T> {
  const keys = Object.keys(fields) as (keyof T)[];
  return {
    read(input) {
      const value = {} as T;
      for (const key of keys) value[key] = fields[key].read(input);
      return value;
    },
    write(output, value) {
      for (const key of keys) fields[key].write(output, value[key]);
    },
  };
}

/** A byte that says which structure follows. */
export function tagged<T>(
  what: string,
  choose: (tag: number) => Codec<T> | undefined,
): Codec<{ tag: number; value: T }> {
  return {
    read(input) {
      const tag = input.u1();
      const codec = choose(tag) ?? input.fail(`unknown ${what} ${tag}`, input.at - 1);
      return { tag, value: codec.read(input) };
    },
    write(output, { tag, value }) {
      output.u1(tag);
      choose(tag)?.write(output, value);
    },
  };
}

/** For a structure that can hold itself. */
export function recursive<T>(codec: () => Codec<T>): Codec<T> {
  return {
    read(input) {
      if (++input.depth > MAX_DEPTH) input.fail(`values are nested more than ${MAX_DEPTH} deep`);
      const value = codec().read(input);
      input.depth--;
      return value;
    },
    write: (output, value) => codec().write(output, value),
  };
}
