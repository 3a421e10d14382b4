import { shortDigest } from '../../classfile/digest';
import type { Definition } from '../../classfile/name-table';
import { CASES, CONSTRUCTOR, FIELDS, HEADER, LAYOUT, type NameMark } from '../../model/api';
import { decodeOperators } from '../../model/class-names';
import type { Detail, PrintedClass, PrintedMember, Signature } from '../protocol';

const MARKS = ['private', 'macro', 'inline'] as const;

/** What other Scala code can see of one class, trait or object. `details` are what the bridge leaves out. */
export function scalaDefinitions(printed: PrintedClass, details: Detail[]): Definition[] {
  const { kind, header, children, members } = printed;
  const isStatic = kind === 'object';
  const special = (name: string, scope: Definition['scope'], { text, canonical }: Signature): Definition => ({
    name,
    scope,
    isStatic,
    signature: text,
    canonical,
  });
  const texts = (some: PrintedMember[]) => some.map(({ signature }) => signature.text).join('; ');
  const detailOf = new Map(details.map((detail) => [detail.member, detail]));
  const own = detailOf.get(undefined);
  const constructor = members.find(({ name }) => name === CONSTRUCTOR);
  const layoutOf = (some: PrintedMember[]) => {
    const others = new Set(members.map(({ name }) => plainName(name)));
    for (const { name } of some) others.delete(plainName(name));
    const unprinted = [...detailOf].filter(([member = '']) => !others.has(member));
    return [
      header.text,
      texts(some),
      ...unprinted.map(([member, detail]) => `${member ?? ''} ${hiddenPartOf(detail)}`).sort(),
    ].join(' ');
  };
  return [
    {
      ...special(HEADER, 'regular', completed(header, own)),
      forCallers: printed.undeprecated + hiddenPartOf(own && { ...own, hidden: [] }),
      access: printed.access,
    },
    {
      ...special(LAYOUT, 'macro', {
        text: texts(members.filter(({ traits }) => traits.includes('private'))),
        canonical: layoutOf(members),
      }),
      forCallers: layoutOf(
        members.filter(
          (member) => member.kind !== 'method' || member.name === CONSTRUCTOR || isVisible(member, printed),
        ),
      ),
    },
    ...(children.length > 0
      ? [
          special(CASES, 'pattern', {
            text: [...new Set(children.toReversed())].join(', '),
            canonical: children.join(),
          }),
        ]
      : []),
    ...(own?.traits.includes('case') && constructor ? [special(FIELDS, 'pattern', constructor.signature)] : []),
    ...layoutForSubclasses(printed, own),
    ...members
      .filter((member) => isVisible(member, printed))
      .map((member) => memberDefinition(member, printed, detailOf.get(plainName(member.name)))),
  ];
}

/** A member's name as a source spells it. */
function plainName(name: string): string {
  return decodeOperators(name.trim()).replace(/(?<=.)\$$/, '');
}

/**
 * Of private members, a class that mixes a trait in holds the trait's fields and objects, and the caller of an inline
 * method gets the inline methods and the types that it uses.
 */
function isVisible({ kind, traits }: PrintedMember, owner: PrintedClass): boolean {
  if (!traits.includes('private') || traits.includes('inline') || kind === 'type') return true;
  return owner.kind === 'trait' && (kind === 'field' || traits.includes('object'));
}

function memberDefinition(member: PrintedMember, owner: PrintedClass, detail?: Detail): Definition {
  const name = plainName(member.name);
  const { text, canonical } = completed(member.signature, detail);
  const marks: NameMark[] = MARKS.filter((mark) => member.traits.includes(mark));
  const isHeld = marks.includes('private') && (member.kind === 'field' || member.traits.includes('object'));
  if (member.kind === 'type') marks.push('type');
  if (detail?.traits.includes('match-type')) marks.push('match-type');
  if (owner.kind === 'trait' && (isHeld || name === CONSTRUCTOR)) marks.push('binding');
  const expands = marks.includes('inline') || marks.includes('macro');
  return {
    name,
    scope: member.traits.includes('implicit') ? 'implicit' : 'regular',
    isStatic: owner.kind === 'object',
    signature: expands ? `${text} = { body ${shortDigest(canonical).slice(0, 6)} }` : text,
    canonical,
    ...(member.forCallers !== undefined && { forCallers: member.forCallers + hiddenPartOf(detail) }),
    marks,
  };
}

function completed({ text, canonical = text }: Signature, detail?: Detail): Required<Signature> {
  const modifiers = detail?.modifiers.map((word) => `${word} `).join('') ?? '';
  return { text: modifiers + text + (detail?.types.join('') ?? ''), canonical: canonical + hiddenPartOf(detail) };
}

function hiddenPartOf(detail?: Detail): string {
  return detail ? [...detail.modifiers, ...detail.types, ...detail.hidden, ...detail.body].join(' ') : '';
}

/** What a subclass's bytecode takes over: the order of a trait's lazy members, and the parameters that a class passes on. */
function layoutForSubclasses({ kind, members }: PrintedClass, own?: Detail): Definition[] {
  const lazy = members.filter(({ traits }) => traits.includes('object') || traits.includes('lazy'));
  const signature =
    kind === 'trait' ? lazy.length > 1 && `lazy ${lazy.map(({ name }) => name).join(', ')}` : own?.layout.join(', ');
  if (!signature || kind === 'object') return [];
  return [{ name: FIELDS, scope: 'regular', isStatic: false, signature, marks: ['binding', 'private'] }];
}
