import type { NameHash } from '../model/api';
import { getOrCreate } from '../model/collections';

const NAME = /`([^`]+)`|#([^\s,()[\]]+)|[\p{L}_$][\p{L}\p{N}_$.]*/gu;

const spelled = new WeakMap<NameHash, string[]>();
const segments = new WeakMap<NameHash, Set<string>>();

/** The names in its signatures, as qualified as they are there. Keywords and parameters are among them. */
export function namesMentionedBy(name: NameHash): string[] {
  return getOrCreate(spelled, name, () => namesInSignature(name.signatures.join(' ')));
}

/** A type is reached by many paths, so it is recognised by its simple name. */
export function mentions(name: NameHash, simpleName: string): boolean {
  return name.signatures.some((signature) => signature.includes(simpleName)) && simpleNamesIn(name).has(simpleName);
}

export function simpleNamesIn(name: NameHash): ReadonlySet<string> {
  return getOrCreate(segments, name, () => new Set(namesMentionedBy(name).flatMap((each) => each.split('.'))));
}

export function namesInSignature(signature: string): string[] {
  return [...new Set([...signature.matchAll(NAME)].map(([plain, quoted, selected]) => quoted ?? selected ?? plain))];
}

/** The class that a mention names, or else the one whose member it names. */
export function classMentioned(mention: string, exists: (className: string) => boolean): string | undefined {
  for (let name = mention; name !== ''; name = name.slice(0, Math.max(0, name.lastIndexOf('.')))) {
    if (exists(name)) return name;
  }
  return undefined;
}
