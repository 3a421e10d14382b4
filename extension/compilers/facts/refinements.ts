import { CONSTRUCTOR } from '../../model/api';
import { obtain } from '../../model/collections';
import { depthStep, type Token } from './tokens';

const DECLARING = new Set(['def', 'val', 'var']);
const HAS_A_BODY = new Set(['class', 'trait', 'object', 'enum', 'given', 'new', 'extension']);

/**
 * The structural types of a source, by the name of the definition that holds them: Scala 3's bridge leaves their methods
 * and values out. A block of declarations with no `=` that is no class's body can be nothing else.
 */
export function refinementsIn(tokens: Token[]): Map<string, string[]> {
  const found = new Map<string, string[]>();
  let holder: string | undefined;
  let depth = 0;
  let classDepth: number | undefined;
  for (let at = 0, token; (token = tokens[at]); at++) {
    const opensBlock =
      token.text === '{' || (token.text === ':' && tokens[at - 1]?.kind === 'name' && tokens[at + 1]?.startsLine);
    const isBody = opensBlock && depth === classDepth;
    const block = opensBlock && !isBody ? declarationsAt(tokens, at) : undefined;
    if (block && holder !== undefined) {
      const words = block.map(({ text, startsLine }, index) => (startsLine && index > 0 ? `; ${text}` : text));
      const text = `{ ${words.join(' ').replace(/ ?([.([]) ?| ([\]),:;])/g, '$1$2')} }`;
      for (const name of classDepth === undefined ? [holder] : [holder, CONSTRUCTOR])
        obtain(found, name, () => []).push(text);
      at += block.length;
    }
    const defines = DECLARING.has(token.text) || token.text === 'type';
    if (isBody || (defines && depth <= (classDepth ?? -1))) classDepth = undefined;
    if (HAS_A_BODY.has(token.text)) classDepth = depth;
    if (defines || HAS_A_BODY.has(token.text)) holder = tokens[at + 1]?.text;
    depth += depthStep(token);
  }
  return found;
}

/** What follows a brace, or is indented under a colon, if that declares terms and defines none. */
function declarationsAt(tokens: Token[], opening: number): Token[] | undefined {
  const { text: mark, indent = 0 } = tokens[opening] ?? {};
  let declaring = false;
  let end = opening + 1;
  if (!DECLARING.has(tokens[end]?.text ?? '') && tokens[end]?.text !== 'type') return undefined;
  for (let depth = 0, inTerm = false, token; (token = tokens[end]); end++) {
    depth += depthStep(token);
    if (depth < 0 || (mark === ':' && token.startsLine && token.indent <= indent)) break;
    if (depth === 0 && (DECLARING.has(token.text) || token.text === 'type')) inTerm = token.text !== 'type';
    if (depth === 0 && inTerm && token.text === '=') return undefined;
    declaring ||= inTerm;
  }
  return declaring ? tokens.slice(opening + 1, end) : undefined;
}
