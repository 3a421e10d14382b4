import { closure, groupBy, sortedSet } from '../../model/collections';
import type { PrintedClass } from '../protocol';
import { namesIn, type Outline } from './outline';
import { tokenize } from './tokens';

/**
 * The body of an inline member or a macro with the private ones that it expands, and the imports that give it meaning.
 * A given may have a name that the text doesn't spell. Then any body of the source could be its own.
 */
export function bodyOf(name: string, outline: Outline, classes: PrintedClass[]): { text: string; names: string[] } {
  const expanding = outline.definitions.filter(({ expands }) => expands);
  const named = expanding.filter((definition) => definition.name === name);
  const bodies = new Set(named.length > 0 ? named : expanding);
  if (bodies.size === 0) return { text: '', names: sortedSet(outline.names.keys()) };
  for (const body of bodies) {
    const names = namesIn(body.tokens());
    for (const other of expanding) if (names.includes(other.name)) bodies.add(other);
  }
  const tokens = [...bodies].flatMap((body) => body.tokens());
  const hidden = privateMembersBehind(namesIn(tokens), classes);
  const names = namesIn([...tokens, ...hidden.flatMap(tokenize)]);
  const imports = outline.imports.filter(
    (clause) =>
      !['scala', 'java'].includes(clause[0] ?? '') &&
      clause.some((word) => /^[_*]$/.test(word) || names.includes(word)),
  );
  // Indentation is syntax too.
  const words = tokens.map(({ text, startsLine, indent }) => (startsLine ? `\n${indent} ${text}` : text));
  return { text: [...words, ...hidden, ...imports.flat()].join(' '), names };
}

/** The signatures of the private members that a body uses. Its callers get their values and types, and can't name them. */
function privateMembersBehind(names: string[], classes: PrintedClass[]): string[] {
  const hidden = classes.flatMap(({ members }) => members.filter(({ traits }) => traits.includes('private')));
  const byName = groupBy(hidden, ({ name }) => name);
  const signaturesOf = (name: string) => byName.get(name)?.map(({ signature }) => signature.text) ?? [];
  return [...closure(names, (name) => namesIn(signaturesOf(name).flatMap(tokenize)))].flatMap(signaturesOf);
}
