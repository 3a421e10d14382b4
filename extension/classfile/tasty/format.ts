import { asBuffer, Input } from '../input';

/** The file in which Scala 3 keeps the typed trees of a top-level class, its companion and all within them. */
export interface TastyFile {
  bytes: Buffer;
  major: number;
  minor: number;
  /** Where the identifier lies that the class file repeats. */
  uuidAt: number;
  names: { tag: number; content: Input }[];
  /** `name` is an index into `names`. */
  sections: { name: number; title: string; content: Input }[];
}

export const UUID_SIZE = 16;
export const SIMPLE_NAME = 1;

export const Tree = {
  UNIT: 2,
  NULL: 5,
  INLINE: 17,
  MACRO: 33,
  EMPTY_CLAUSE: 45,
  SPLIT_CLAUSE: 46,
  SHARED_TERM: 60,
  SHARED_TYPE: 61,
  THROW: 96,
  PRIVATE_WITHIN: 98,
  PROTECTED_WITHIN: 99,
  PACKAGE: 128,
  VALDEF: 129,
  DEFDEF: 130,
  TYPEDEF: 131,
  IMPORT: 132,
  TYPE_PARAM: 133,
  PARAM: 134,
  TEMPLATE: 156,
  ANNOTATION: 173,
  EXPORT: 177,
} as const;

// The range that a tag lies in says what follows it, so a tree can be skipped without being understood.
export const FIRST_WITH_NUMBER = 60;
export const FIRST_WITH_TREE = 90;
const FIRST_WITH_NUMBER_AND_TREE = 110;
export const FIRST_WITH_LENGTH = 128;

const MAGIC = 0x5ca1ab1f;
const MAX_DIGITS = 10;

export function readTasty(tasty: Uint8Array, file: string): TastyFile {
  const input = new Input(asBuffer(tasty), file);
  if (input.u4() !== MAGIC) input.fail('it does not start as a TASTy file does', 0);
  const [major, minor] = [nat(input), nat(input)];
  nat(input); // the experimental version
  sized(input); // the compiler's version
  const uuidAt = input.skip(UUID_SIZE);
  const names: TastyFile['names'] = [];
  for (const table = sized(input); !table.done;) names.push({ tag: table.u1(), content: sized(table) });
  const sections: TastyFile['sections'] = [];
  while (!input.done) {
    const name = nat(input);
    const title = names[name] ?? input.fail('a section has no name');
    sections.push({ name, title: textOf(title.content), content: sized(input) });
  }
  return { bytes: input.bytes, major, minor, uuidAt, names, sections };
}

/** Every simple name that the file defines or refers to, the parts of packages' names too. */
export function namesInTasty(tasty: Uint8Array, file: string): string[] {
  return readTasty(tasty, file).names.flatMap(({ tag, content }) => (tag === SIMPLE_NAME ? textOf(content) : []));
}

export function hasNumber(tag: number): boolean {
  return tag < FIRST_WITH_TREE
    ? tag >= FIRST_WITH_NUMBER
    : tag >= FIRST_WITH_NUMBER_AND_TREE && tag < FIRST_WITH_LENGTH;
}

export function textOf({ bytes, at, end }: Input): string {
  return bytes.toString('utf8', at, end);
}

/** Moves past one tree. Only one that states its length has `content`. */
export function nextTree(input: Input): { tag: number; content?: Input } {
  const tag = input.u1();
  if (tag >= FIRST_WITH_LENGTH) return { tag, content: sized(input) };
  let last = tag;
  while (last >= FIRST_WITH_TREE && last < FIRST_WITH_LENGTH) {
    if (last >= FIRST_WITH_NUMBER_AND_TREE) nat(input);
    last = input.u1();
  }
  if (last >= FIRST_WITH_LENGTH) sized(input);
  else if (last >= FIRST_WITH_NUMBER) nat(input);
  return { tag };
}

/** The tags of the trees from here to the end, without moving. */
export function tagsAhead(input: Input): Set<number> {
  const tags = new Set<number>();
  for (const rest = input.fork(); !rest.done;) tags.add(nextTree(rest).tag);
  return tags;
}

export function sized(input: Input): Input {
  return input.stretch(nat(input));
}

/** Base 128, highest digit first; the top bit marks the last. */
export function nat(input: Input, start = 0): number {
  let value = start;
  for (let digits = 0; digits < MAX_DIGITS; digits++) {
    const byte = input.u1();
    value = value * 128 + (byte & 0x7f);
    if (byte >= 0x80) return value;
  }
  return input.fail('a number is too long');
}

/** The same in two's complement. */
export function int(input: Input): number {
  return nat(input, input.peek() & 0x40 ? -1 : 0);
}
