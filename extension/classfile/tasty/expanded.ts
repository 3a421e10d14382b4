import { MAX_DEPTH } from '../codec';
import type { Input } from '../input';
import { nat, nextTree, readTasty, SIMPLE_NAME, tagsAhead, type TastyFile, textOf, Tree } from './format';

/** A definition whose body is expanded where it is used. */
export interface Expanded {
  name: string;
  macro: boolean;
}

/** Names made of two others, of which the second is the one in the source. */
const QUALIFIED_NAMES = [2, 3, 4];

/** The inline members and macros of every class in a TASTy file. Overloads count as one. */
export function expandedInTasty(bytes: Uint8Array, file: string): Expanded[] {
  const tasty = readTasty(bytes, file);
  const names = sourceNamesOf(tasty);
  const found = new Map<string, boolean>();

  const visit = (trees: Input, depth: number): void => {
    if (depth > MAX_DEPTH) trees.fail('definitions are nested too deeply');
    while (!trees.done) {
      const { tag, content } = nextTree(trees);
      if (!content) continue;
      if (tag === Tree.TYPEDEF) nat(content);
      if (tag === Tree.PACKAGE || tag === Tree.TYPEDEF || tag === Tree.TEMPLATE) visit(content, depth + 1);
      if (tag !== Tree.DEFDEF && tag !== Tree.VALDEF) continue;
      const name = names[nat(content)] ?? content.fail('a definition has no name');
      const tags = tagsAhead(content);
      const macro = tags.has(Tree.MACRO);
      if (macro || tags.has(Tree.INLINE)) found.set(name, macro || found.get(name) === true);
    }
  };

  for (const { title, content } of tasty.sections) if (title === 'ASTs') visit(content, 0);
  return [...found].map(([name, macro]) => ({ name, macro }));
}

/** A derived name is given as the simple name that it comes from. */
function sourceNamesOf(tasty: TastyFile): string[] {
  const names: string[] = [];
  for (const { tag, content } of tasty.names) {
    if (QUALIFIED_NAMES.includes(tag)) nat(content);
    names.push(tag === SIMPLE_NAME ? textOf(content) : (names[nat(content)] ?? ''));
  }
  return names;
}
