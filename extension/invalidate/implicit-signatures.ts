import type { NameHash } from '../model/api';
import { simpleNameOf } from '../model/class-names';
import { closure } from '../model/collections';
import { indexIn, uses, type Source } from '../model/source';
import type { Graph } from './graph';
import { namesInSignature } from './mentions';

/** Whether an implicit takes an implicit parameter whose type involves the class. */
export function requires(implicit: NameHash, className: string): boolean {
  return implicit.signatures.some((signature) => {
    const start = signature.indexOf('(implicit ');
    if (start < 0 || !signature.includes(className)) return false;
    return namesInSignature(signature.slice(start, resultStart(signature))).includes(className);
  });
}

/**
 * Tells the sources that could have searched for an implicit: those that refer to its type or to a parent of that, and
 * for a conversion, those that use a member of its result. Where the type is no known class, that is everyone.
 */
export function couldAskFor(implicit: NameHash, graph: Graph): (source: Source) => boolean {
  const results = implicit.signatures.map(
    (signature) => namesInSignature(signature.slice(resultStart(signature)))[0] ?? '',
  );
  if (results.some((result) => !graph.lookUp(result))) return () => true;
  const types = [...closure(results, (name) => graph.lookUp(name)?.api.parents ?? [])];
  const members = converts(implicit)
    ? types.flatMap((type) => graph.lookUp(type)?.api.names.map(({ name }) => name) ?? [])
    : [];
  return (source) =>
    types.some((type) => indexIn(source.refers, type) >= 0) || members.some((name) => uses(source, name));
}

/** Whether an implicit takes a value, as a method or as a function. */
export function converts({ signatures }: NameHash): boolean {
  return signatures.some((text) => /\((?!implicit )\w+: |: scala\.(Conversion|Function1)\[/.test(text));
}

/** Whether the type of an implicit involves a class with one of these simple names. */
export function yields({ signatures }: NameHash, simpleNames: ReadonlySet<string>): boolean {
  return signatures.some((text) =>
    namesInSignature(text.slice(resultStart(text))).some((name) => simpleNames.has(simpleNameOf(name))),
  );
}

/** The result follows the last colon that no bracket encloses. */
function resultStart(signature: string): number {
  let depth = 0;
  let start = signature.length;
  for (const { 0: mark, index } of signature.matchAll(/`[^`]*`|[([{]|[)\]}]|: /g)) {
    if ('([{'.includes(mark)) depth++;
    else if (')]}'.includes(mark)) depth--;
    else if (mark === ': ' && depth === 0) start = index;
  }
  return start;
}
