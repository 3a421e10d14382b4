import type { ConstantView, RichText } from '../model/bytecode';
import type { ClassFile } from './class-file';
import { type MemberRef, Tag, TAG_NAMES } from './constant-pool';
import { literalOf } from './literals';
import { lambdaArgumentsAt } from './references';
import { elementClassOf } from './signatures';

const HANDLE_KINDS = [
  'getField',
  'getStatic',
  'putField',
  'putStatic',
  'invokeVirtual',
  'invokeStatic',
  'invokeSpecial',
  'newInvokeSpecial',
  'invokeInterface',
];

export function constantsOf(c: ClassFile): ConstantView[] {
  const constants: ConstantView[] = [];
  for (let index = 1; index < c.pool.count; index++) {
    const kind = TAG_NAMES.get(c.pool.tag(index));
    if (kind) constants.push({ index, kind, refers: c.pool.parts(index).refers, value: constantText(c, index) });
  }
  return constants;
}

export function constantText(c: ClassFile, index: number): RichText {
  const { pool } = c;
  switch (pool.tag(index)) {
    case Tag.Class:
      return classText(pool.text(index));
    case Tag.Fieldref:
    case Tag.Methodref:
    case Tag.InterfaceMethodref:
      return memberText(c, pool.member(index));
    case Tag.NameAndType: {
      const { name, descriptor } = pool.nameAndType(index);
      return [`${name}:${descriptor}`];
    }
    case Tag.MethodHandle: {
      const { kind, member } = pool.methodHandle(index);
      return [`REF_${HANDLE_KINDS[kind - 1] ?? ''} `, ...memberText(c, pool.member(member))];
    }
    case Tag.MethodType:
    case Tag.Module:
    case Tag.Package:
      return [pool.text(index)];
    case Tag.Dynamic:
    case Tag.InvokeDynamic:
      return dynamicText(c, index);
    default:
      return [literalOf(pool, index)];
  }
}

export function constantLink(index: number): RichText[number] {
  return { text: `#${index}`, link: { kind: 'constant', index } };
}

export function classText(name: string): RichText {
  const element = elementClassOf(name);
  return [element === undefined ? name : { text: name, link: { kind: 'class', name: element } }];
}

/** The method that a lambda or a method reference runs, if the call site makes one. */
export function lambdaBodyOf(c: ClassFile, callSite: number): MemberRef | undefined {
  const { pool } = c;
  const handle = lambdaArgumentsAt(c, callSite)?.find((index) => pool.tag(index) === Tag.MethodHandle);
  return handle === undefined ? undefined : pool.member(pool.methodHandle(handle).member);
}

function memberText(c: ClassFile, { owner, name, descriptor }: MemberRef): RichText {
  const text = owner === c.name ? name : `${owner}.${name}`;
  // The methods of an array are Object's.
  const declarer = owner.startsWith('[') ? 'java/lang/Object' : owner;
  return [{ text, link: { kind: 'class', name: declarer, member: { name, descriptor } } }, `:${descriptor}`];
}

function dynamicText(c: ClassFile, index: number): RichText {
  const { bootstrap, name, descriptor } = c.pool.dynamic(index);
  const body = lambdaBodyOf(c, index);
  if (body) return [`${name}:${descriptor} → `, ...memberText(c, body)];
  const strings = c.bootstrapOf(index).arguments.filter((each) => c.pool.tag(each) === Tag.String);
  const shown = strings.map((each) => ` ${literalOf(c.pool, each)}`).join('');
  return [`${name}:${descriptor} bootstrap ${bootstrap}${shown}`];
}
