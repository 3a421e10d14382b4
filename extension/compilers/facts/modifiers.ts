import { obtain } from '../../model/collections';
import { depthStep, type Token } from './tokens';

const SOFT = new Set(['transparent', 'infix', 'open', 'opaque', 'erased', 'into']);
const DEFINING = new Set(['def', 'val', 'var', 'given', 'type', 'class', 'trait', 'object', 'enum']);

/** For each name that the source defines, the words that change its meaning and that Scala 3's bridge leaves out. */
export function unreportedModifiers(tokens: Token[]): Map<string, string[]> {
  const found = new Map<string, string[]>();
  let extension: Token | undefined;
  /** The depth of the extension, while its methods stand in braces. */
  let braces: number | undefined;
  let hasMethods = false;
  let depth = 0;
  let pending: string[] = [];
  tokens.forEach((token, at) => {
    const { text, indent, startsLine, kind } = token;
    const next = tokens[at + 1]?.text ?? '';
    if (extension && text === '{' && tokens[at - 1]?.text === ')' && !hasMethods) braces ??= depth;
    depth += depthStep(token);
    if (depth === braces) extension = braces = undefined;
    if (kind !== 'name') return;
    if (extension && braces === undefined && startsLine && indent <= extension.indent && text !== '@')
      extension = undefined;
    if (startsLine) pending = [];
    if (text === 'extension' && (next === '(' || next === '[')) [extension, hasMethods] = [token, false];
    if (SOFT.has(text)) pending.push(text);
    if (!DEFINING.has(text) || tokens[at - 1]?.text === '.') return;
    hasMethods = true;
    const words = [
      ...pending,
      ...(text === 'given' ? [text] : []),
      ...(extension && text === 'def' ? ['extension'] : []),
    ];
    if (words.length > 0) obtain(found, next, () => []).push(...words);
    pending = [];
  });
  return found;
}
