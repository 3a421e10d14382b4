import { getOrCreate } from '../../model/collections';
import { MAX_DEPTH } from '../codec';
import { Input } from '../input';
import { FIRST_WITH_LENGTH, FIRST_WITH_TREE, hasNumber, nat, nextTree, sized, Tree } from './format';

/** References, `this`, by-name and applied types, bounds, intersections and unions: the types that bind nothing. */
const PLAIN_TYPES = new Set([62, 63, 64, 65, 90, 93, 114, 115, 116, 117, 161, 163, 165, 167]);

/**
 * scalac writes a type once for each object that stands for it, and has other objects when it compiles other sources
 * alongside. This gives one number to all that are spelled alike.
 */
export class TypeIdentities {
  private readonly byAddress = new Map<number, number | undefined>();
  private readonly bySpelling = new Map<string, number>();

  constructor(private readonly section: Input) {}

  /** Nothing for any other tree. */
  at(address: number, depth = 0): number | undefined {
    if (depth > MAX_DEPTH) this.section.fail('types are nested too deeply');
    if (!this.byAddress.has(address)) this.byAddress.set(address, this.identify(this.inputAt(address), depth + 1));
    return this.byAddress.get(address);
  }

  inputAt(address: number): Input {
    const { bytes, file, at, end } = this.section;
    return new Input(bytes, file, at + address, end);
  }

  private identify(input: Input, depth: number): number | undefined {
    const tag = input.u1();
    if (tag === Tree.SHARED_TYPE) return this.at(nat(input), depth);
    if (!PLAIN_TYPES.has(tag)) return undefined;
    let spelling = `${tag} ${hasNumber(tag) ? nat(input) : ''}`;
    if (tag >= FIRST_WITH_LENGTH) for (const parts = sized(input); !parts.done;) spelling += this.part(parts, depth);
    else if (tag >= FIRST_WITH_TREE) spelling += this.part(input, depth);
    return getOrCreate(this.bySpelling, spelling, () => this.bySpelling.size);
  }

  /** A part that is no plain type is equal only to itself. */
  private part(input: Input, depth: number): string {
    const [address, start] = [input.at - this.section.at, input.fork()];
    nextTree(input);
    return ` ${this.at(address, depth) ?? `@${start.u1() === Tree.SHARED_TYPE ? nat(start) : address}`}`;
  }
}
