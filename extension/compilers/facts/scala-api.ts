import { shortDigest } from '../../classfile/digest';
import type { Definition } from '../../classfile/name-table';
import { CASES, CONSTRUCTOR, FIELDS, HEADER, LAYOUT, type NameMark } from '../../model/api';
import { decodeOperators, simpleNameOf } from '../../model/class-names';
import { sortedSet } from '../../model/collections';
import type { PrintedClass, PrintedMember, Signature } from '../protocol';
import { namesIn, type Outline } from './outline';

/** What other Scala code can see of one class, trait or object. */
export function scalaDefinitions(printed: PrintedClass, outline: Outline): Definition[] {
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
  return [
    special(HEADER, 'regular', withModifiers(header, simpleNameOf(printed.name), outline)),
    special(LAYOUT, 'macro', {
      text: texts(hidden),
      canonical: [header.text, texts(members), shortDigest(outline.annotations.join(' '))].join(' '),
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
    ...members
      // A class that mixes a trait in holds the trait's private fields.
      .filter((member) => !hidden.includes(member) || (kind === 'trait' && member.kind === 'field'))
      .map((member) => memberDefinition(member, printed, outline)),
  ];
}

/** A member's name as a source spells it. */
export function plainName(name: string): string {
  return decodeOperators(name.trim()).replace(/(?<=.)\$$/, '');
}

function withModifiers({ text, canonical = text }: Signature, name: string, outline: Outline): Signature {
  const words = outline.modifiers.get(name) ?? [];
  const shown = [...new Set(words)].map((word) => `${word} `).join('');
  return { text: shown + text, canonical: words.join(' ') + canonical };
}

function memberDefinition(member: PrintedMember, owner: PrintedClass, outline: Outline): Definition {
  const name = plainName(member.name);
  // Scala 2's bridge widens a literal type, unless it is that of a final val.
  const literals = outline.definitions.flatMap((each) => (each.name === name ? (each.literalType ?? []) : []));
  const narrowed = literals.length > 0 && !member.signature.text.endsWith(')') ? `(${literals.join(', ')})` : '';
  const signature = withModifiers(member.signature, name, outline);
  const text = signature.text + narrowed;
  const canonical = (signature.canonical ?? signature.text) + narrowed;
  const marks: NameMark[] = member.traits.filter((trait) => trait !== 'implicit');
  if (member.kind === 'type') marks.push('type');
  if (owner.kind === 'trait' && (marks.includes('private') || name === CONSTRUCTOR)) marks.push('binding');
  const scope = member.traits.includes('implicit') ? 'implicit' : 'regular';
  const definition = { name, scope, isStatic: owner.kind === 'object', signature: text, canonical, marks } as const;
  if (!marks.includes('inline') && !marks.includes('macro')) return definition;
  const body = bodyOf(name, outline);
  return {
    ...definition,
    signature: `${text} = { body ${shortDigest(canonical + body.text).slice(0, 6)} }`,
    canonical: `${canonical} ${body.text}`,
    bodyNames: body.names,
  };
}

/**
 * The body of an inline member or a macro with the private ones that it expands, and the imports that give it meaning.
 * A given may have a name that the text doesn't spell. Then any body of the source could be its own.
 */
function bodyOf(name: string, outline: Outline): { text: string; names: string[] } {
  const expanding = outline.definitions.filter(({ expands }) => expands);
  const named = expanding.filter((definition) => definition.name === name);
  const bodies = new Set(named.length > 0 ? named : expanding);
  if (bodies.size === 0) return { text: '', names: sortedSet(outline.names.keys()) };
  for (const body of bodies) {
    const names = namesIn(body.tokens());
    for (const other of expanding) if (names.includes(other.name)) bodies.add(other);
  }
  const tokens = [...bodies].flatMap((body) => body.tokens());
  const names = namesIn(tokens);
  const imports = outline.imports.filter(
    (clause) =>
      !['scala', 'java'].includes(clause[0] ?? '') &&
      clause.some((word) => /^[_*]$/.test(word) || names.includes(word)),
  );
  return { text: [...tokens.map(({ text }) => text), ...imports.flat()].join(' '), names };
}
