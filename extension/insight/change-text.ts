import { CONSTRUCTOR, hasMark, type ClassChange, type NameChange } from '../model/api';
import { code, count, listOf, mention, partOf, shortNameOf } from '../model/wording';
import { distinct } from './collections';
import { PARTS, partsOf } from './signature-parts';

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
  if (partOf(name) !== undefined && name !== CONSTRUCTOR) return 'changed';
  if (lost.length === 0 && gained.length > 0) return `gained ${overloads(gained.length)}`;
  if (gained.length === 0 && lost.length > 0) return `lost ${overloads(lost.length)}`;
  const copied = hasMark(after, 'inline') || hasMark(after, 'macro');
  if (lost.length === 0) return copied ? 'changed its inlined body' : 'changed';
  if (lost.length > 1 || gained.length > 1) return 'changed its signatures';

  const [old, now] = [partsOf(lost[0] ?? '', name), partsOf(gained[0] ?? '', name)];
  const [moved, ...more] = old && now ? PARTS.filter((part) => old[part] !== now[part]) : [];
  const isConstant = hasMark(before, 'constant') && hasMark(after, 'constant');
  switch (more.length === 0 ? moved : undefined) {
    case 'annotations':
    case 'modifiers':
    case 'parameters':
      return `changed its ${moved ?? ''}`;
    case 'type':
      // In Scala a constant's value is its type.
      if (isConstant && now?.body === '') return 'changed its value';
      return now?.isMethod ? 'changed its return type' : 'changed its type';
    case 'thrown':
      return 'changed what it throws';
    case 'body':
      return copied ? 'changed its inlined body' : 'changed its value';
    default:
      return 'changed its signature';
  }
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
