import { shortDigest } from '../../classfile/digest';
import type { Definition } from '../../classfile/name-table';
import { CASES, CONSTRUCTOR, FIELDS, HEADER, LAYOUT, type NameMark } from '../../model/api';
import { decodeOperators, simpleNameOf } from '../../model/class-names';
import type { PrintedClass, PrintedMember, Signature } from '../protocol';
import { bodyOf } from './inline-bodies';
import type { Outline } from './outline';
import { completed, isObject, unreportedDefinitions, withModifiers } from './unreported';

/** What other Scala code can see of one class, trait or object. `fellows` are all those of its source. */
export function scalaDefinitions(printed: PrintedClass, outline: Outline, fellows: PrintedClass[]): Definition[] {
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
  const constructor = members.find(({ name }) => name === CONSTRUCTOR);
  const isProduct = kind === 'class' && header.text.includes('scala.Product');
  const hidden = members.filter(({ traits }) => traits.includes('private'));
  const declaration = withModifiers(header, simpleNameOf(printed.name), outline);
  // Whoever bears an annotation calls its constructor, and no fact says so.
  const borne = header.text.includes('scala.annotation.Annotation')
    ? members.filter(({ name }) => name === CONSTRUCTOR)
    : [];
  return [
    special(HEADER, 'regular', declaration),
    ...borne.map(({ signature }) => special(HEADER, 'regular', signature)),
    special(LAYOUT, 'macro', {
      text: texts(hidden),
      canonical: [header.text, texts(members), shortDigest(outline.annotations.flat().join(' '))].join(' '),
    }),
    ...(children.length > 0
      ? [
          special(CASES, 'pattern', {
            text: [...new Set(children.toReversed())].join(', '),
            canonical: children.join(),
          }),
        ]
      : []),
    ...(isProduct && constructor ? [special(FIELDS, 'pattern', constructor.signature)] : []),
    ...unreportedDefinitions(printed, outline),
    ...members
      // A class that mixes a trait in holds the trait's private fields and objects.
      .filter(
        (member) => !hidden.includes(member) || (kind === 'trait' && (member.kind === 'field' || isObject(member))),
      )
      .map((member) => memberDefinition(member, printed, outline, fellows)),
  ];
}

/** A member's name as a source spells it. */
export function plainName(name: string): string {
  return decodeOperators(name.trim()).replace(/(?<=.)\$$/, '');
}

function memberDefinition(
  member: PrintedMember,
  owner: PrintedClass,
  outline: Outline,
  fellows: PrintedClass[],
): Definition {
  const name = plainName(member.name);
  const { text, canonical } = completed(name, member.signature, owner, outline);
  const marks: NameMark[] = member.traits.filter((trait) => trait !== 'implicit');
  if (member.kind === 'type') marks.push('type');
  if (owner.kind === 'trait' && (marks.includes('private') || name === CONSTRUCTOR)) marks.push('binding');
  const scope = member.traits.includes('implicit') ? 'implicit' : 'regular';
  const definition = { name, scope, isStatic: owner.kind === 'object', signature: text, canonical, marks } as const;
  if (!marks.includes('inline') && !marks.includes('macro')) return definition;
  const body = bodyOf(name, outline, fellows);
  return {
    ...definition,
    signature: `${text} = { body ${shortDigest(canonical + body.text).slice(0, 6)} }`,
    canonical: `${canonical} ${body.text}`,
    bodyNames: body.names,
  };
}
