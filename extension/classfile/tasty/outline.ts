import { digest } from '../digest';
import { ClassFormatError } from '../format-error';
import type { Input } from '../input';
import { nat, readTasty, sized, type TastyFile, UUID_SIZE } from './format';
import { FreshNames } from './fresh-names';
import { writePositions } from './outline-positions';
import { outlineTrees } from './outline-trees';
import { TastySink } from './tasty-sink';

export interface Outline {
  bytes: Buffer;
  /** scalac checks that the class file holds the same identifier. */
  uuid: { before: Buffer; after: Buffer };
}

/** That of Scala 3.8. A later compiler may have new kinds of tree, or read more of a library's bodies. */
const LATEST = { major: 28, minor: 8 };
const FIRST_ATTRIBUTE_WITH_NAME = 129;

/** A TASTy file whose bytes owe nothing to the bodies that aren't inlined. Nothing if it isn't wholly understood. */
export function outlineOf(bytes: Uint8Array, file: string): Outline | undefined {
  try {
    const tasty = readTasty(bytes, file);
    return tasty.major === LATEST.major && tasty.minor <= LATEST.minor ? rewrite(tasty) : undefined;
  } catch (error) {
    if (error instanceof ClassFormatError) return undefined;
    throw error;
  }
}

function rewrite(tasty: TastyFile): Outline {
  const names = new FreshNames(tasty);
  const sections = new TastySink();
  let origins = new Map<number, number>();
  for (const { name, title, content } of tasty.sections) {
    sections.number(names.indexOf(name, content));
    sections.sized(() => {
      if (title === 'ASTs') {
        const trees = outlineTrees(content, names);
        sections.bytes(trees.bytes);
        origins = trees.origins;
      } else if (title === 'Positions') writePositions(content, origins, names, sections);
      else if (title === 'Comments') writeComments(content, origins, sections);
      else if (title === 'Attributes') writeAttributes(content, names, sections);
      else content.fail(`unknown section ${title}`);
    });
  }
  const body = new TastySink();
  body.sized(() => body.bytes(names.table.result()));
  body.bytes(sections.result());

  const before = tasty.bytes.subarray(tasty.uuidAt, tasty.uuidAt + UUID_SIZE);
  const after = Buffer.from(digest(body.result()), 'hex').subarray(0, UUID_SIZE);
  return {
    bytes: Buffer.concat([tasty.bytes.subarray(0, tasty.uuidAt), after, body.result()]),
    uuid: { before, after },
  };
}

/** A macro can read the documentation of a definition. */
function writeComments(input: Input, origins: Map<number, number>, sink: TastySink): void {
  const comments = new Map<number, Input>();
  while (!input.done) {
    comments.set(nat(input), sized(input));
    nat(input); // its position
  }
  for (const [address, origin] of origins) {
    const comment = comments.get(origin);
    if (!comment || comment.done) continue;
    sink.number(address);
    sink.sized(() => sink.bytes(comment.bytes.subarray(comment.at, comment.end)));
    sink.number(0);
  }
}

function writeAttributes(input: Input, names: FreshNames, sink: TastySink): void {
  while (!input.done) {
    const tag = input.u1();
    sink.u1(tag);
    if (tag >= FIRST_ATTRIBUTE_WITH_NAME) sink.number(names.indexOf(nat(input), input));
  }
}
