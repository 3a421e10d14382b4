import type { Code } from './attributes';
import type { ClassFile } from './class-file';
import type { ClassInput } from './codec';
import { type Opcode, OPCODES } from './opcodes';

export interface Instruction {
  offset: number;
  /** That of the modified instruction, if this is a `wide` one. */
  mnemonic: string;
  wide: boolean;
  /** An index into the constant pool, or 0. */
  constant: number;
  /** The operands that are plain numbers: a slot, a value, a count, or the keys of a switch. */
  values: readonly number[];
  /** The offsets that it may jump to. A switch has one for each key, and then its default. */
  targets: readonly number[];
}

const NONE: readonly number[] = [];

/** Every jump and every exception handler of the result leads to the start of an instruction. */
export function instructionsOf(c: ClassFile, code: Code): Instruction[] {
  const { start, bytes } = code.bytecode;
  const input = c.input(start, start + bytes.length);
  const instructions: Instruction[] = [];
  const jumps: Instruction[] = [];
  while (!input.done) {
    const instruction = readInstruction(input, input.at - start);
    instructions.push(instruction);
    if (instruction.targets !== NONE) jumps.push(instruction);
  }

  const starts = (offset: number) => instructions[indexAtOffset(instructions, offset)]?.offset === offset;
  for (const { offset, targets } of jumps) {
    if (!targets.every(starts)) c.fail('a jump leads to no instruction', start + offset);
  }
  code.handlers.forEach((entry, i) => {
    if (starts(entry.start) && starts(entry.handler) && (entry.end === bytes.length || starts(entry.end))) return;
    c.fail('an exception handler refers to no instruction', input.end + 2 + 8 * i);
  });
  return instructions;
}

/** The position of the first instruction at or after an offset. */
export function indexAtOffset(instructions: readonly { offset: number }[], offset: number): number {
  let low = 0;
  for (let high = instructions.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((instructions[middle]?.offset ?? 0) < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

function readInstruction(input: ClassInput, offset: number): Instruction {
  let opcode = readOpcode(input);
  const wide = opcode.format === 'wide';
  if (wide) {
    opcode = readOpcode(input);
    if (opcode.format !== 'slot' && opcode.format !== 'iinc') input.fail(`${opcode.mnemonic} has no wide form`);
  }
  let constant = 0;
  let values = NONE;
  let targets = NONE;
  switch (opcode.format) {
    case 'none':
    case 'wide':
      break;
    case 'byte':
      values = [input.s1()];
      break;
    case 'short':
      values = [input.s2()];
      break;
    case 'slot':
    case 'newarray':
      values = [wide ? input.u2() : input.u1()];
      break;
    case 'iinc':
      values = wide ? [input.u2(), input.s2()] : [input.u1(), input.s1()];
      break;
    case 'ldc':
      constant = input.pool.check(input.u1(), opcode.constants, input.at - 1);
      break;
    case 'constant':
      constant = input.constant(opcode.constants);
      break;
    case 'invokeinterface':
      constant = input.constant(opcode.constants);
      values = [input.u2() >> 8];
      break;
    case 'invokedynamic':
      constant = input.constant(opcode.constants);
      input.skip(2);
      break;
    case 'multianewarray':
      constant = input.constant(opcode.constants);
      values = [input.u1()];
      break;
    case 'jump':
      targets = [offset + input.s2()];
      break;
    case 'far-jump':
      targets = [offset + input.s4()];
      break;
    case 'tableswitch':
    case 'lookupswitch':
      ({ values, targets } = readSwitch(input, offset, opcode.format === 'tableswitch'));
  }
  return { offset, mnemonic: opcode.mnemonic, wide, constant, values, targets };
}

function readOpcode(input: ClassInput): Opcode {
  const code = input.u1();
  return OPCODES[code] ?? input.fail(`unknown opcode ${code}`, input.at - 1);
}

function readSwitch(input: ClassInput, offset: number, isTable: boolean): { values: number[]; targets: number[] } {
  input.skip(3 - (offset % 4));
  const otherwise = offset + input.s4();
  const low = isTable ? input.s4() : 0;
  const count = isTable ? input.s4() - low + 1 : input.s4();
  if (count < 0) input.fail('a switch has a negative number of cases', input.at - 4);
  const values: number[] = [];
  const targets: number[] = [];
  for (let i = 0; i < count; i++) {
    values.push(isTable ? low + i : input.s4());
    targets.push(offset + input.s4());
  }
  targets.push(otherwise);
  return { values, targets };
}
