import type { ClassFile, Member } from './class-file';
import { MAX_DEPTH } from './codec';
import { Tag } from './constant-pool';
import { shortDigest } from './digest';
import { ACC } from './flags';
import { indexAtOffset, instructionsOf, type Instruction } from './instructions';

/** What running a method does, as far as its own code shows. Names are internal ones. */
export interface MethodCode {
  name: string;
  descriptor: string;
  isPrivate: boolean;
  /** Changes with its flags and code, but not with the layout of the constant pool, lines, or names of locals. */
  fingerprint: string;
  /** The methods that it invokes or takes a handle to, such as the body of a lambda. */
  calls: { owner: string; name: string }[];
  fieldOwners: string[];
  instantiates: string[];
  strings: string[];
}

export const TRAIT_INITIALISER = '$init$';

/** Left out are jumps to the next instruction, and calls to the initialisers of the traits that `isIdleTrait` names. */
export function methodCodeOf(c: ClassFile, isIdleTrait?: (name: string) => boolean): MethodCode[] {
  const resolver = new Resolver(c);
  return c.methods.map((method) => codeOf(c, method, resolver, isIdleTrait));
}

/** Whether it is a Scala trait whose initialiser only returns. */
export function hasIdleInitialiser(c: ClassFile): boolean {
  const method = c.methods.find(({ name }) => name === TRAIT_INITIALISER);
  const code = method && c.attribute('Code', method);
  return code !== undefined && instructionsOf(c, code).length === 1;
}

/** Which of these a compiler picks depends on the size of the pool or of the method. */
const NARROW_FORMS = new Map(Object.entries({ ldc_w: 'ldc', goto_w: 'goto', jsr_w: 'jsr' }));
const NEW_INVOKE_SPECIAL = 8;

function codeOf(c: ClassFile, method: Member, resolver: Resolver, isIdleTrait?: (name: string) => boolean): MethodCode {
  const { pool } = c;
  const code = c.attribute('Code', method);
  const callsIdleInitialiser = (instruction?: Instruction) => {
    const called = isIdleTrait && instruction?.mnemonic === 'invokestatic' && pool.member(instruction.constant);
    return called && called.name === TRAIT_INITIALISER && isIdleTrait(called.owner);
  };
  const instructions = (code ? instructionsOf(c, code) : []).filter((instruction, index, all) => {
    const next = all[index + 1];
    if (instruction.mnemonic === 'goto') return instruction.targets[0] !== next?.offset;
    // The instruction before such a call loads its argument.
    return !callsIdleInitialiser(instruction) && !callsIdleInitialiser(next);
  });
  const position = (offset: number) => indexAtOffset(instructions, offset);
  const instantiates = new Set<string>();
  const constants = new Set<number>();

  let text = String(method.flags);
  for (const { mnemonic, constant, values, targets } of instructions) {
    text += `\n${NARROW_FORMS.get(mnemonic) ?? mnemonic}`;
    if (constant !== 0) {
      text += ` ${resolver.text(constant)}`;
      constants.add(constant);
    }
    if (values.length > 0) text += ` ${values.join()}`;
    if (targets.length > 0) text += ` >${targets.map(position).join()}`;
    if (mnemonic === 'new') instantiates.add(pool.text(constant));
  }
  for (const { start, end, handler, type } of code?.handlers ?? []) {
    text += `\ncatch ${[start, end, handler].map(position).join()} ${type === 0 ? '' : resolver.text(type)}`;
  }

  const calls = new Map<string, { owner: string; name: string }>();
  const fieldOwners = new Set<string>();
  // The set grows as it is walked.
  for (const index of constants) {
    const tag = pool.tag(index);
    if (tag === Tag.Fieldref) {
      fieldOwners.add(pool.member(index).owner);
    } else if (tag === Tag.Methodref || tag === Tag.InterfaceMethodref) {
      const { owner, name } = pool.member(index);
      calls.set(`${owner}.${name}`, { owner, name });
    } else if (tag === Tag.MethodHandle) {
      const { kind, member } = pool.methodHandle(index);
      constants.add(member);
      if (kind === NEW_INVOKE_SPECIAL) instantiates.add(pool.member(member).owner);
    } else if (tag === Tag.Dynamic || tag === Tag.InvokeDynamic) {
      const bootstrap = c.bootstrapOf(index);
      for (const each of [bootstrap.handle, ...bootstrap.arguments]) constants.add(each);
    }
  }
  return {
    name: method.name,
    descriptor: method.descriptor,
    isPrivate: (method.flags & ACC.PRIVATE) !== 0,
    fingerprint: shortDigest(text),
    calls: [...calls.values()],
    fieldOwners: [...fieldOwners],
    instantiates: [...instantiates],
    strings: [...constants].filter((index) => pool.tag(index) === Tag.String).map((index) => pool.text(index)),
  };
}

/** Spells a constant by its content, with no index in it. */
class Resolver {
  private readonly known = new Map<number, string>();

  constructor(private readonly c: ClassFile) {}

  text(index: number, depth = 0): string {
    let text = this.known.get(index);
    if (text === undefined) {
      if (depth > MAX_DEPTH) this.c.fail('a dynamic constant depends on itself', this.c.pool.offset(index));
      this.known.set(index, (text = this.spell(index, depth + 1)));
    }
    return text;
  }

  private spell(index: number, depth: number): string {
    const { pool } = this.c;
    const tag = pool.tag(index);
    if (tag === Tag.Utf8) return JSON.stringify(pool.utf8(index));
    const { plain, refers } = pool.parts(index);
    const spellAll = (indices: number[]) => indices.map((each) => this.text(each, depth)).join();
    if (tag !== Tag.Dynamic && tag !== Tag.InvokeDynamic) return `${plain.toString('hex')}(${spellAll(refers)})`;
    const bootstrap = this.c.bootstrapOf(index);
    // Digested, since dynamic constants that share their arguments would spell out to an exponential length.
    return shortDigest(spellAll([...refers, bootstrap.handle, ...bootstrap.arguments]));
  }
}
