import { MAX_DEPTH } from './codec';
import { asBuffer, Input } from './input';

/** A definition whose body is expanded where it is used. */
export interface Expanded {
  name: string;
  macro: boolean;
}

/** The inline members and macros of every class in a TASTy file. Overloads count as one. */
export function expandedInTasty(tasty: Uint8Array, file = 'A TASTy file'): Expanded[] {
  const input = new Input(asBuffer(tasty), file);
  const names = readNames(input);
  const found = new Map<string, boolean>();

  const visit = (trees: Input, depth: number): void => {
    if (depth > MAX_DEPTH) trees.fail('definitions are nested too deeply');
    while (!trees.done) {
      const { tag, content } = nextTree(trees);
      if (!content) continue;
      if (tag === TYPEDEF) nat(content);
      if (tag === PACKAGE || tag === TYPEDEF || tag === TEMPLATE) visit(content, depth + 1);
      if (tag !== DEFDEF && tag !== VALDEF) continue;
      const name = names[nat(content)]?.text ?? content.fail('a definition has no name');
      const tags = new Set<number>();
      while (!content.done) tags.add(nextTree(content).tag);
      if (tags.has(INLINE) || tags.has(MACRO)) found.set(name, tags.has(MACRO) || found.get(name) === true);
    }
  };

  while (!input.done) {
    const section = names[nat(input)]?.text;
    const content = sized(input);
    if (section === 'ASTs') visit(content, 0);
  }
  return [...found].map(([name, macro]) => ({ name, macro }));
}

/** Every simple name that the file defines or mentions. Its string literals are among them. */
export function namesInTasty(tasty: Uint8Array, file = 'A TASTy file'): string[] {
  return readNames(new Input(asBuffer(tasty), file)).flatMap((name) => (name.simple ? [name.text] : []));
}

const TASTY_MAGIC = 0x5ca1ab1f;
const UUID_SIZE = 16;
const MAX_DIGITS = 10;

const SIMPLE_NAME = 1;
/** Names made of two others, of which the second is the one in the source. */
const QUALIFIED_NAMES = [2, 3, 4];

const INLINE = 17;
const MACRO = 33;
const PACKAGE = 128;
const VALDEF = 129;
const DEFDEF = 130;
const TYPEDEF = 131;
const TEMPLATE = 156;

// The range that a tag lies in says what follows it, so a tree can be skipped without being understood.
const FIRST_WITH_NUMBER = 60;
const FIRST_WITH_TREE = 90;
const FIRST_WITH_NUMBER_AND_TREE = 110;
const FIRST_WITH_LENGTH = 128;

/** Reads the header and the name table. A derived name is given as the simple name that it comes from. */
function readNames(input: Input): { text: string; simple: boolean }[] {
  if (input.u4() !== TASTY_MAGIC) input.fail('it does not start as a TASTy file does', 0);
  for (let versions = 0; versions < 3; versions++) nat(input);
  sized(input); // the compiler's version
  input.skip(UUID_SIZE);

  const names: { text: string; simple: boolean }[] = [];
  for (const table = sized(input); !table.done;) {
    const tag = table.u1();
    const content = sized(table);
    if (tag === SIMPLE_NAME) {
      names.push({ text: input.bytes.toString('utf8', content.at, content.end), simple: true });
      continue;
    }
    if (QUALIFIED_NAMES.includes(tag)) nat(content);
    names.push({ text: names[nat(content)]?.text ?? '', simple: false });
  }
  return names;
}

/** Moves past one tree. Only one that states its length has `content`. */
function nextTree(input: Input): { tag: number; content?: Input } {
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

function sized(input: Input): Input {
  const start = input.skip(nat(input));
  return new Input(input.bytes, input.file, start, input.at);
}

/** Base 128, highest digit first; the top bit marks the last. */
function nat(input: Input): number {
  let value = 0;
  for (let digits = 0; digits < MAX_DIGITS; digits++) {
    const byte = input.u1();
    value = value * 128 + (byte & 0x7f);
    if (byte >= 0x80) return value;
  }
  return input.fail('a number is too long');
}
