import type { Spelling } from '../model/source';

const COMMENT_OR_STRING = /"""[^]*?"""|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'|\/\/.*|\/\*[^]*?\*\//g;
const NAME =
  /`([^`\n]+)`|[\p{L}_$][\p{L}\p{N}\p{M}_$]*(?:(?<=_)[!#%&*+\-/:<=>?@\\^|~]+)?|[!#%&*+\-/:<=>?@\\^|~\p{Sm}\p{So}]+/gu;
const DEFINES_TYPE = new Set(['class', 'trait', 'object', 'interface', 'enum', 'record']);
const DEFINES_MEMBER = new Set(['def', 'val', 'var', 'given', 'type']);

/** Reads Scala and Java. It only chooses which other sources a failed wave is tried with, so it may find too many names. */
export function spellingOf(text: string): Spelling {
  const code = text.replace(COMMENT_OR_STRING, (found) => (found.startsWith('"') && found.includes('$') ? found : ' '));
  const words = [...code.matchAll(NAME)].map(([plain, quoted]) => quoted ?? plain.replace(/^\$(?=.)/, ''));
  const after = (keywords: Set<string>) => words.filter((_, index) => keywords.has(words[index - 1] ?? ''));
  const types = after(DEFINES_TYPE);
  return { names: new Set(words), types, defined: [...types, ...after(DEFINES_MEMBER)] };
}
