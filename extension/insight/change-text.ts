import { CASES, CONSTRUCTOR, HEADER, hasMark, type ClassChange, type NameChange } from '../model/api';
import { code, count, listOf, mention, partOf, shortNameOf } from '../model/wording';
import { distinct } from './collections';
import { escaped } from './declaration';

/** A clause, such as `` `Money.plus` changed its return type ``. It tells only of `names`, if any of those changed. */
export function describeClassChange(change: ClassChange, names: readonly string[] = []): string {
  const owner = code(shortNameOf(change.className));
  if (change.kind !== 'changed') return `${owner} was ${change.kind}`;
  const asked = change.names.filter(({ name }) => names.includes(name));
  const told = plainest(asked.length > 0 ? asked : change.names);
  const all = distinct(told.map(({ name }) => name));
  const [first] = told;
  if (first === undefined) return `${owner} changed`;
  if (all.length === 1) return `${mention(change.className, first.name)} ${howItChanged(first)}`;

  const verb = told.every(({ before }) => !before)
    ? 'were added'
    : told.every(({ after }) => !after)
      ? 'were removed'
      : 'changed';
  if (all.length > 2) return `${count(all.length, 'name')} of ${owner} ${verb}`;
  return `${listOf(all.map((name) => mention(change.className, name)))} ${verb}`;
}

/** The rest of a clause whose subject is the name. It says no more than the signatures make certain. */
export function howItChanged({ name, before, after }: NameChange): string {
  if (!before) return 'was added';
  if (!after) return 'was removed';
  const lost = before.signatures.filter((signature) => !after.signatures.includes(signature));
  const gained = after.signatures.filter((signature) => !before.signatures.includes(signature));
  if (name === HEADER || name === CASES || (partOf(name) !== undefined && name !== CONSTRUCTOR)) return 'changed';
  if (lost.length === 0 && gained.length > 0) return `gained ${overloads(gained.length)}`;
  if (gained.length === 0 && lost.length > 0) return `lost ${overloads(lost.length)}`;
  const copied = hasMark(after, 'inline') || hasMark(after, 'macro');
  if (lost.length === 0) return copied ? 'changed its inlined body' : 'changed';
  if (lost.length > 1 || gained.length > 1) return 'changed its signatures';

  const [old, now] = [partsOf(lost[0] ?? '', name), partsOf(gained[0] ?? '', name)];
  const moved = PARTS.filter((part) => old[part] !== now[part]);
  const constant = hasMark(before, 'constant') && hasMark(after, 'constant');
  if (moved.length !== 1) return 'changed its signature';
  if (moved[0] === 'rest')
    return constant ? 'changed its value' : copied ? 'changed its inlined body' : 'changed its signature';
  if (moved[0] === 'type')
    return now.parameters === '' && !now.isMethod ? 'changed its type' : 'changed its return type';
  return moved[0] === 'parameters' ? 'changed its parameters' : 'changed its modifiers';
}

/** Leaves out what only echoes another change: the bytecode and macro views of a class move with its members. */
export function plainest(names: NameChange[]): NameChange[] {
  const plain = names.filter(({ scope }) => scope === 'regular' || scope === 'implicit');
  if (plain.length > 0) return plain;
  const seen = names.filter(({ scope }) => scope !== 'macro');
  return seen.length > 0 ? seen : names;
}

function overloads(amount: number): string {
  return amount === 1 ? 'an overload' : count(amount, 'overload');
}

const PARTS = ['modifiers', 'parameters', 'type', 'rest'] as const;
type Parts = Record<(typeof PARTS)[number], string> & { isMethod: boolean };

const JAVA_MODIFIERS =
  /^(?:(?:@\S+|public|protected|private|static|final|abstract|default|synchronized|native|volatile|transient|strictfp)\s+)*/;

/** Cuts a Java or a Scala signature around its name. One of an unknown form is all `rest`. */
function partsOf(signature: string, name: string): Parts {
  const spelled = name === CONSTRUCTOR ? '[^\\s(]+(?=\\()' : escaped(name);
  const found = new RegExp(`(?<=^|\\s)${spelled}(?=$|[\\s(\\[:])`, 'u').exec(signature);
  if (!found) return { modifiers: '', parameters: '', type: '', rest: signature, isMethod: false };
  const head = signature.slice(0, found.index);
  const start = found.index + found[0].length;
  const end = endOfBrackets(signature, start);
  const parameters = signature.slice(start, end);
  const tail = signature.slice(end);
  if (/\b(?:def|val|var) $/.test(head)) {
    const [type = '', rest = ''] = tail.split(/( = .*)/s);
    return { modifiers: head, parameters, type, rest, isMethod: head.endsWith('def ') };
  }
  if (/\b(?:type|class|trait|object|interface|enum|record) $/.test(head)) {
    return { modifiers: '', parameters: '', type: '', rest: signature, isMethod: false };
  }
  const modifiers = JAVA_MODIFIERS.exec(head)?.[0] ?? '';
  const type = head.slice(modifiers.length);
  // Type parameters come before a Java method's return type, and belong with its parameters.
  const variables = type.startsWith('<') ? type.slice(0, endOfAngles(type)) : '';
  return {
    modifiers,
    parameters: variables + parameters,
    type: type.slice(variables.length).trim(),
    rest: tail,
    isMethod: parameters !== '',
  };
}

function endOfBrackets(text: string, start: number): number {
  let depth = 0;
  let at = start;
  for (; at < text.length; at++) {
    const char = text.charAt(at);
    if ('(['.includes(char)) depth++;
    else if (depth === 0) break;
    else if (')]'.includes(char)) depth--;
  }
  return at;
}

function endOfAngles(text: string): number {
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '<') depth++;
    else if (text[at] === '>' && --depth === 0) return at + 1;
  }
  return text.length;
}
