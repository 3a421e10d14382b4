import { MAX_DEPTH } from '../codec';
import type { Input } from '../input';
import {
  FIRST_WITH_LENGTH,
  FIRST_WITH_NUMBER,
  FIRST_WITH_TREE,
  hasNumber,
  nat,
  nextTree,
  sized,
  tagsAhead,
  Tree,
} from './format';
import type { FreshNames } from './fresh-names';
import { TastySink } from './tasty-sink';
import { TypeIdentities } from './type-identities';

export interface OutlineTrees {
  bytes: Buffer;
  /** By its new address, in order, the address that each tree had. Its position and comment go by that. */
  origins: Map<number, number>;
}

/** The trees of a file without the bodies that no compiler reads of a library, and without its imports. */
export function outlineTrees(section: Input, names: FreshNames): OutlineTrees {
  return new Copier(section, names).run();
}

// The tags whose first number is a name, or the address of another tree. Any other number is copied as it is.
const STARTS_WITH_NAME = new Set([
  64, 65, 74, 75, 76, 110, 111, 112, 113, 115, 117, 118, 119, 129, 130, 131, 133, 134, 150, 159, 174, 175, 176,
]);
const STARTS_WITH_ADDRESS = new Set([62, 63, 66, 114, 116, 144, 172]);
/** A selection of an outer instance, a reference to a parameter of a type, and a hole in a quote. */
const HAS_PLAIN_NUMBER = new Set([148, 172, 255]);
/** The types of methods and type lambdas, in which a name follows the type of each parameter. */
const NAMES_PARAMETERS = new Set([169, 170, 180]);

const PARAMETERS = new Set<number>([Tree.TYPE_PARAM, Tree.PARAM, Tree.EMPTY_CLAUSE, Tree.SPLIT_CLAUSE]);
const MEMBERS = new Set<number>([Tree.PACKAGE, Tree.VALDEF, Tree.DEFDEF, Tree.TYPEDEF, Tree.EXPORT]);
const MODIFIERS_WITH_TREES = new Set<number>([Tree.PRIVATE_WITHIN, Tree.PROTECTED_WITHIN, Tree.ANNOTATION]);

function isModifier(tag: number): boolean {
  return (tag > Tree.NULL && tag < FIRST_WITH_NUMBER) || MODIFIERS_WITH_TREES.has(tag);
}

class Copier {
  private readonly sink = new TastySink();
  private readonly origins = new Map<number, number>();
  private readonly newAddresses = new Map<number, number>();
  /** The trees that were taken out of a body since a signature shares them, with the tag that shared each. */
  private readonly rescued = new Map<number, number>();
  private readonly references: { target: number; fill: (address: number) => void }[] = [];
  private readonly types: TypeIdentities;
  /** The new address of each type, by its identity. */
  private readonly writtenTypes = new Map<number, number>();
  private depth = 0;

  constructor(
    private readonly section: Input,
    private readonly names: FreshNames,
  ) {
    this.types = new TypeIdentities(section);
  }

  run(): OutlineTrees {
    this.statements(this.section.fork());
    for (const { target, fill } of this.references) {
      fill(this.newAddresses.get(target) ?? this.section.fail('a signature refers to a definition within a body'));
    }
    return { bytes: this.sink.result(), origins: this.origins };
  }

  private statements(input: Input): void {
    let initialises = false;
    while (!input.done) {
      if (MEMBERS.has(input.peek())) this.tree(input, true);
      else if (nextTree(input).tag !== Tree.IMPORT) initialises = true;
    }
    // Whether there is any statement decides whether a class that mixes in a trait calls its initialiser.
    if (initialises) this.sink.u1(Tree.UNIT);
  }

  /** Only a member of a package or a class loses bodies: what is local to a body that stays, stays whole. */
  private tree(input: Input, isMember = false): void {
    if (++this.depth > MAX_DEPTH) input.fail('trees are nested too deeply');
    const address = input.at - this.section.at;
    const type = this.types.at(address);
    const written = type === undefined ? undefined : this.writtenTypes.get(type);
    const sharedAs = this.rescued.get(address);
    if (sharedAs === undefined) this.place(address, input);
    if (written !== undefined) {
      nextTree(input);
      this.link(Tree.SHARED_TYPE, written);
    } else if (sharedAs !== undefined) {
      nextTree(input);
      this.share(sharedAs, address);
    } else {
      const tag = input.u1();
      if (type !== undefined && tag !== Tree.SHARED_TYPE) this.writtenTypes.set(type, this.sink.length);
      this.copy(tag, input, isMember);
    }
    this.depth--;
  }

  private place(address: number, input: Input): void {
    if (this.newAddresses.has(address)) input.fail('two shared trees overlap');
    this.newAddresses.set(address, this.sink.length);
    if (!this.origins.has(this.sink.length)) this.origins.set(this.sink.length, address);
  }

  private copy(tag: number, input: Input, isMember: boolean): void {
    if (tag === Tree.SHARED_TERM || tag === Tree.SHARED_TYPE) return this.share(tag, nat(input));
    this.sink.u1(tag);
    if (tag >= FIRST_WITH_LENGTH) return this.sink.sized(() => this.content(tag, sized(input), isMember));
    if (hasNumber(tag) && !this.reference(tag, input)) this.plainNumber(input);
    if (tag >= FIRST_WITH_TREE) this.tree(input);
  }

  private content(tag: number, input: Input, isMember: boolean): void {
    this.reference(tag, input);
    if (HAS_PLAIN_NUMBER.has(tag)) this.plainNumber(input);
    if (NAMES_PARAMETERS.has(tag)) {
      this.tree(input);
      while (!input.done && !isModifier(input.peek())) {
        this.tree(input);
        this.name(input);
      }
    }
    if (isMember) this.member(tag, input);
    while (!input.done) this.tree(input);
  }

  /** Copies as far as the modifiers. */
  private member(tag: number, input: Input): void {
    if (tag === Tree.TYPEDEF) {
      this.tree(input, input.peek() === Tree.TEMPLATE);
    } else if (tag === Tree.PACKAGE) {
      this.tree(input);
      this.statements(input);
    } else if (tag === Tree.TEMPLATE) {
      // Parameters, parents and the self type come before the primary constructor, or before a mark if there is none.
      while (!input.done && input.peek() !== Tree.DEFDEF && input.peek() !== Tree.SPLIT_CLAUSE) this.tree(input);
      if (!input.done) this.tree(input);
      this.statements(input);
    } else if (tag === Tree.VALDEF || tag === Tree.DEFDEF) {
      const tags = tagsAhead(input);
      if (tags.has(Tree.INLINE) || tags.has(Tree.MACRO)) return;
      while (PARAMETERS.has(input.peek())) this.tree(input);
      this.tree(input);
      if (input.done || isModifier(input.peek())) return;
      // With no body it would be abstract. `throw null` has every type.
      nextTree(input);
      this.sink.bytes(Uint8Array.of(Tree.THROW, Tree.NULL));
    }
  }

  /** A tree that is first met in a body is written where it is first needed, as if the body had never held it. */
  private share(tag: number, target: number): void {
    const address = this.newAddresses.get(target);
    if (address !== undefined) return this.link(tag, address);
    // A shared term has one position, and a shared type that of each place where it stands.
    if (tag === Tree.SHARED_TERM) this.origins.delete(this.sink.length);
    this.tree(this.types.inputAt(target));
    this.rescued.set(target, tag);
  }

  private link(tag: number, address: number): void {
    this.sink.u1(tag);
    this.sink.number(address);
  }

  private reference(tag: number, input: Input): boolean {
    if (STARTS_WITH_NAME.has(tag)) this.name(input);
    else if (STARTS_WITH_ADDRESS.has(tag)) this.references.push({ target: nat(input), fill: this.sink.slot() });
    else return false;
    return true;
  }

  private name(input: Input): void {
    this.sink.number(this.names.indexOf(nat(input), input));
  }

  /** As bytes, since it may have 64 bits. */
  private plainNumber(input: Input): void {
    const start = input.at;
    nat(input);
    this.sink.bytes(input.bytes.subarray(start, input.at));
  }
}
