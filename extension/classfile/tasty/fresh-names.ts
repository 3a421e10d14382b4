import { MAX_DEPTH } from '../codec';
import type { Input } from '../input';
import { int, nat, SIMPLE_NAME, type TastyFile } from './format';
import { TastySink } from './tasty-sink';

/**
 * What each kind of derived name is made of: `N` another name, `#` a number, and `S` a parameter of a signature, which
 * is a name unless it is negative. The last letter repeats.
 */
const PARTS = new Map([
  [2, 'N'], // a.b
  [3, 'N'], // a$$b
  [4, 'N'], // a$b
  [10, 'N#N'], // a$1
  [11, 'N#'], // a$default$1
  [20, 'N'], // super$a
  [21, 'N'], // inline$a
  [22, 'N'], // a$retainedBody
  [23, 'N'], // a$
  [62, 'NNNS'], // a with its target name and its signature
  [63, 'NNS'], // a with its signature
]);

/** A table of only the names that are used, in the order of their first use. */
export class FreshNames {
  readonly table = new TastySink();
  private readonly indices = new Map<number, number>();

  constructor(private readonly tasty: TastyFile) {}

  /** Takes an index into the table that was read, and where it was met. */
  indexOf(original: number, from: Input, depth = 0): number {
    const known = this.indices.get(original);
    if (known !== undefined) return known;
    const name = this.tasty.names[original];
    if (!name || depth > MAX_DEPTH) return from.fail(`no name ${original}`);
    const content = name.content.fork();
    const numbers = name.tag === SIMPLE_NAME ? [] : this.partsOf(name.tag, content, depth + 1);
    this.table.u1(name.tag);
    this.table.sized(() => {
      for (const number of numbers) this.table.number(number);
      this.table.bytes(content.take(content.end - content.at));
    });
    this.indices.set(original, this.indices.size);
    return this.indices.size - 1;
  }

  private partsOf(tag: number, content: Input, depth: number): number[] {
    const letters = PARTS.get(tag) ?? content.fail(`unknown kind of name ${tag}`);
    const numbers: number[] = [];
    while (!content.done) {
      const letter = letters[numbers.length] ?? letters.at(-1);
      const number = letter === 'S' ? int(content) : nat(content);
      numbers.push(letter === '#' || number < 0 ? number : this.indexOf(number, content, depth));
    }
    return numbers;
  }
}
