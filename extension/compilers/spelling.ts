import { shortDigest } from '../classfile/digest';
import type { Declaration, Passage } from '../model/declarations';
import type { Spelling } from '../model/source';

const COMMENT_OR_STRING = /"""[^]*?"""|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'|\/\/.*|\/\*[^]*?\*\//g;
const NAME =
  /`[^`\n]+`|[\p{L}_$][\p{L}\p{N}\p{M}_$]*(?:(?<=_)[!#%&*+\-/:<=>?@\\^|~]+)?|[!#%&*+\-/:<=>?@\\^|~\p{Sm}\p{So}]+/gu;
const DEFINES_TYPE = new Set(['class', 'trait', 'object', 'interface', 'enum', 'record']);
const DEFINES_MEMBER = new Set(['def', 'val', 'var', 'given', 'type']);

/** Reads Scala and Java. It only chooses which other sources a failed wave is tried with, so it may find too many names. */
export function spellingOf(text: string, declarations: Declaration[] = []): Spelling {
  const words = wordsOf(text);
  const after = (keywords: Set<string>) => words.filter((_, index) => keywords.has(words[index - 1] ?? ''));
  const types = after(DEFINES_TYPE);
  let passages: Passage[] | undefined;
  return {
    names: new Set(words),
    types,
    defined: [...types, ...after(DEFINES_MEMBER)],
    // Only an error in Scala asks for them.
    get passages() {
      return (passages ??= split(text, declarations).map(([line, code]) => ({
        line,
        hash: hashOf(code),
        names: new Set(wordsOf(code)),
      })));
    },
  };
}

export function passageHashesOf(text: string, declarations: Declaration[]): string[] {
  return split(text, declarations).map(([, code]) => hashOf(code));
}

function wordsOf(text: string): string[] {
  const code = text.replace(COMMENT_OR_STRING, (found) => (found.startsWith('"') && found.includes('$') ? found : ' '));
  return (code.match(NAME) ?? []).map(unquoted);
}

/** `` `type` `` stands for `type`, and `$name` in a string for `name`. */
function unquoted(word: string): string {
  if (word.startsWith('`')) return word.slice(1, -1);
  return word.startsWith('$') && word.length > 1 ? word.slice(1) : word;
}

/** The first line and the code of each passage. */
function split(text: string, declarations: Declaration[]): [number, string][] {
  const lines = text
    .replace(COMMENT_OR_STRING, (found) => (found.startsWith('/') ? found.replace(/[^\r\n]+/g, '') : found))
    .split(/\r\n?|\n/);
  const starts = [0, ...new Set(declarations.map(({ line }) => line).filter(Boolean))].sort((a, b) => a - b);
  return starts.map((line, index) => [
    line,
    lines.slice(Math.max(0, line - 1), (starts[index + 1] ?? Infinity) - 1).join('\n'),
  ]);
}

function hashOf(code: string): string {
  return shortDigest(code.replace(/\s+/g, '')).slice(0, 6);
}
