// What is part of a class's API and missing from the bridges' account of it. The text of the source makes up for it.
import type { Definition } from '../../classfile/name-table';
import { FIELDS, namedArgument } from '../../model/api';
import { simpleNameOf } from '../../model/class-names';
import type { PrintedClass, PrintedMember, Signature } from '../protocol';
import type { Outline } from './outline';

export function unreportedDefinitions(printed: PrintedClass, outline: Outline): Definition[] {
  const own = printed.kind === 'object' ? writtenExtractor(printed, outline) : layoutForHeirs(printed, outline);
  return [...own, ...oldParameterNames(outline)];
}

/** A member's signature, with what the text adds to it. */
export function completed(
  name: string,
  reported: Signature,
  owner: PrintedClass,
  outline: Outline,
): Required<Signature> {
  const { text, canonical } = withModifiers(reported, name, outline);
  const written = outline.definitions.filter((each) => each.name === name);
  // Scala 2's bridge widens a literal type, unless it is that of a final val.
  const literals = text.endsWith(')') ? [] : written.flatMap(({ literalType }) => literalType ?? []);
  const refinements = /\{.*\b(def|val|var) /.test(text) ? [] : (outline.refinements.get(name) ?? []);
  const shown = [literals.length > 0 ? `(${literals.join(', ')})` : '', ...refinements].join(' ');
  const isCaseCompanion = owner.kind === 'object' && outline.caseClasses.has(simpleNameOf(owner.name));
  const hidden = [
    ...written.flatMap(({ using }) => (using ? 'using' : [])),
    // Scala 2 puts `new` in place of a call to a case class's `apply`, unless someone has written that.
    ...(name === 'apply' && isCaseCompanion ? [writtenParameters(/^apply$/, outline)] : []),
    // Scala 3's bridge says no more than this of a polymorphic function's type.
    ...(text.includes('scala.PolyFunction')
      ? (written.length > 0 ? written.flatMap((each) => each.tokens()) : outline.tokens).map((token) => token.text)
      : []),
  ];
  return { text: text + shown, canonical: canonical + shown + hidden.join(' ') };
}

export function withModifiers(
  { text, canonical = text }: Signature,
  name: string,
  outline: Outline,
): Required<Signature> {
  const words = outline.modifiers.get(name) ?? [];
  const shown = [...new Set(words)].map((word) => `${word} `).join('');
  return { text: shown + text, canonical: words.join(' ') + canonical };
}

export function isObject({ kind, signature }: PrintedMember): boolean {
  return kind === 'class' && /\bobject \S+$/.test(signature.text);
}

/**
 * What an heir's bytecode takes from the text: the order of a trait's lazy members, and which parameters a class passes
 * on, since an heir may read those from the superclass's fields.
 */
function layoutForHeirs({ kind, name, members }: PrintedClass, { superArguments }: Outline): Definition[] {
  const lazy = members.filter((member) => isObject(member) || /\blazy val /.test(member.signature.text));
  const passed = superArguments.get(simpleNameOf(name));
  const signature =
    kind === 'trait'
      ? lazy.length > 1 && `lazy ${lazy.map((each) => each.name).join(', ')}`
      : passed && `super(${passed.join(', ')})`;
  return signature
    ? [{ name: FIELDS, scope: 'regular', isStatic: false, signature, marks: ['binding', 'private'] }]
    : [];
}

/** Scala 2 reads a case class's fields in a pattern, and uses no `unapply`, unless someone has written one. */
function writtenExtractor({ name }: PrintedClass, outline: Outline): Definition[] {
  const written = outline.caseClasses.has(simpleNameOf(name)) && writtenParameters(/^unapply(Seq)?$/, outline);
  return written ? [{ name: FIELDS, scope: 'pattern', isStatic: true, signature: written }] : [];
}

/** The bridges leave out the annotations of parameters. A named argument uses this one. */
function oldParameterNames({ annotations }: Outline): Definition[] {
  return annotations
    .filter((words) => words.includes('deprecatedName'))
    .flatMap((words) => {
      const names = words.flatMap((word) => /^"?([\p{L}_][\p{L}\p{N}_]*)$/u.exec(word)?.[1] ?? []);
      const signature = words.map((word) => (word.startsWith('"') ? `${word}"` : word)).join('');
      return names
        .filter((name) => name !== 'deprecatedName')
        .map((name): Definition => ({ name: namedArgument(name), scope: 'regular', isStatic: false, signature }));
    });
}

/** The source's own definitions of such names, each up to its first closing bracket. */
function writtenParameters(names: RegExp, { definitions }: Outline): string {
  const heads = definitions.filter(({ name }) => names.test(name)).map((each) => each.tokens().map(({ text }) => text));
  return heads.map((words) => words.slice(0, words.indexOf(')') + 1).join(' ')).join('; ');
}
