import type { ClassView, InstructionView, MemberView, MethodView, RichText } from '../model/bytecode';
import { attributeViews, offsetLink } from './attribute-text';
import { ATTRIBUTES, type Attributes, type Code } from './attributes';
import type { ClassFile, Member } from './class-file';
import { constantLink, constantsOf, constantText } from './constant-text';
import { classDeclaration, fieldDeclaration, methodDeclaration } from './declarations';
import { flagNames, modifiers } from './flags';
import { type Instruction, instructionsOf } from './instructions';
import { scalaKindOf } from './scala-signature';
import { placeOf } from './summary';

/** With `details`, the constant pool and every attribute too, and the names of local variables. */
export function viewOf(c: ClassFile, details: boolean): ClassView {
  const lister = new Lister(c, details);
  const sourceFile = c.attribute('SourceFile');
  return {
    name: c.name,
    version: versionOf(c),
    flags: flagNames(c.flags, 'class'),
    declaration: classDeclaration(c, placeOf(c).flags),
    sourceFile: sourceFile === undefined ? undefined : c.pool.utf8(sourceFile),
    scala: scalaKindOf(c),
    fields: c.fields.map((field) => lister.field(field)),
    methods: c.methods.map((method) => lister.method(method)),
    attributes: details ? attributeViews(c, c, 'class') : [],
    constants: details ? constantsOf(c) : [],
  };
}

/** The line that starts at each offset. There may be several tables, in any order. */
export function linesOf(c: ClassFile, code: Code): Map<number, number> {
  const lines = new Map<number, number>();
  for (const attribute of code.attributes) {
    if (attribute.name !== 'LineNumberTable') continue;
    for (const { start, line } of c.decode(attribute, ATTRIBUTES.LineNumberTable)) lines.set(start, line);
  }
  return lines;
}

const listedModifiers = modifiers(
  'PUBLIC',
  'PROTECTED',
  'PRIVATE',
  'ABSTRACT',
  'STATIC',
  'FINAL',
  'SYNCHRONIZED',
  'NATIVE',
  'STRICT',
  'SYNTHETIC',
  'BRIDGE',
);
const PREVIEW = 0xffff;
const ARRAY_TYPES = ['boolean', 'char', 'float', 'double', 'byte', 'short', 'int', 'long'];
const FIRST_ARRAY_TYPE = 4;
const USES_LOCAL = /^(?:[ilfda](load|store)(?:_(\d))?|iinc)$/;
const NO_OPERANDS: RichText = [];

function versionOf({ majorVersion: major, minorVersion: minor }: ClassFile): string {
  const release = major >= 49 ? String(major - 44) : `1.${Math.max(1, major - 44)}`;
  return `${major}.${minor} (Java ${release}${minor === PREVIEW ? ', preview' : ''})`;
}

class Lister {
  private readonly constants: (RichText | undefined)[];

  constructor(
    private readonly c: ClassFile,
    private readonly details: boolean,
  ) {
    this.constants = new Array<undefined>(c.pool.count);
  }

  field(field: Member): MemberView {
    return {
      name: field.name,
      descriptor: field.descriptor,
      flags: flagNames(field.flags, 'field'),
      declaration: fieldDeclaration(this.c, field),
      attributes: this.details ? attributeViews(this.c, field, 'field') : [],
    };
  }

  method(method: Member): MethodView {
    const { c } = this;
    const code = c.attribute('Code', method);
    return {
      name: method.name,
      descriptor: method.descriptor,
      flags: flagNames(method.flags, 'method'),
      declaration: methodDeclaration(c, method, listedModifiers).text,
      attributes: this.details ? attributeViews(c, method, 'method') : [],
      instructions: code ? this.instructions(code) : [],
      maxStack: code?.maxStack ?? 0,
      maxLocals: code?.maxLocals ?? 0,
      handlers: (code?.handlers ?? []).map((each) => ({
        ...each,
        type: each.type === 0 ? undefined : c.pool.text(each.type),
      })),
    };
  }

  private instructions(code: Code): InstructionView[] {
    const lines = linesOf(this.c, code);
    const variables = this.details ? this.c.attribute('LocalVariableTable', code) : undefined;
    const instructions = instructionsOf(this.c, code);
    let line: number | undefined;
    return instructions.map((instruction, i) => {
      const { offset, mnemonic, wide } = instruction;
      line = lines.get(offset) ?? line;
      let operands = this.operands(instruction);
      const variable = variables && variableOf(instruction, instructions[i + 1]?.offset ?? offset, variables);
      if (variable) operands = [...operands, `${operands.length > 0 ? ' ' : ''}(${this.c.pool.utf8(variable.name)})`];
      if (wide) return { offset, mnemonic: 'wide', operands: [`${mnemonic} `, ...operands], line };
      return { offset, mnemonic, operands, line };
    });
  }

  private operands({ mnemonic, constant, values, targets }: Instruction): RichText {
    if (constant !== 0) {
      const text = (this.constants[constant] ??= [constantLink(constant), ' ', ...constantText(this.c, constant)]);
      return values.length === 0 ? text : text.toSpliced(1, 0, `, ${values.join()}`);
    }
    if (mnemonic.endsWith('switch')) {
      return targets.flatMap((target, i) => [`${i === 0 ? '' : ', '}${values[i] ?? 'default'}: `, offsetLink(target)]);
    }
    if (targets.length > 0) return targets.map(offsetLink);
    if (values.length === 0) return NO_OPERANDS;
    const arrayType = mnemonic === 'newarray' ? ARRAY_TYPES[(values[0] ?? 0) - FIRST_ARRAY_TYPE] : undefined;
    return [arrayType ?? values.join(', ')];
  }
}

function variableOf(instruction: Instruction, next: number, variables: Attributes['LocalVariableTable']) {
  const match = USES_LOCAL.exec(instruction.mnemonic);
  if (!match) return undefined;
  const slot = match[2] === undefined ? instruction.values[0] : Number(match[2]);
  const at = (offset: number) =>
    variables.find((each) => each.slot === slot && each.start <= offset && offset < each.start + each.length);
  // A variable's scope opens only after the store that initialises it.
  return (match[1] === 'store' ? at(next) : undefined) ?? at(instruction.offset);
}
