import type { Call } from '../model/bytecode';
import type { ClassFile, Member } from './class-file';
import { lambdaBodyOf } from './constant-text';
import { instructionsOf } from './instructions';

const KINDS = new Map<string, Call['kind']>([
  ['invokestatic', 'static'],
  ['invokevirtual', 'virtual'],
  ['invokespecial', 'special'],
  ['invokeinterface', 'interface'],
  ['invokedynamic', 'handle'],
]);

/** The methods that a method calls or makes a function of, in the order of their first use. */
export function callsOf(c: ClassFile, method: Member): Call[] {
  const code = c.attribute('Code', method);
  const calls = new Map<string, Call>();
  for (const { offset, mnemonic, constant } of code ? instructionsOf(c, code) : []) {
    const kind = KINDS.get(mnemonic);
    const target = kind && (kind === 'handle' ? lambdaBodyOf(c, constant) : c.pool.member(constant));
    if (!kind || !target) continue;
    const key = `${kind} ${target.owner}.${target.name}${target.descriptor}`;
    const call = calls.get(key) ?? { ...target, kind, offsets: [] };
    call.offsets.push(offset);
    calls.set(key, call);
  }
  return [...calls.values()];
}
