import { obtain } from '../../model/collections';
import { depthStep, type Token } from './tokens';

const DEFINING = new Set(['class', 'trait', 'object', 'enum', 'given']);

/** For each class that hands a bare name to its superclass, the arguments in order, with `_` for all others. */
export function superArgumentsIn(tokens: Token[]): Map<string, string[]> {
  const found = new Map<string, string[]>();
  let className: string | undefined;
  tokens.forEach(({ text }, at) => {
    if (DEFINING.has(text)) className = text === 'class' ? tokens[at + 1]?.text : undefined;
    if (text !== 'extends' || className === undefined) return;
    const names = argumentsAfter(tokens, at + 2).map((some) =>
      some.length === 1 && some[0]?.kind === 'name' ? some[0].text : '_',
    );
    if (names.some((name) => name !== '_')) obtain(found, className, () => []).push(...names);
    className = undefined;
  });
  return found;
}

function argumentsAfter(tokens: Token[], start: number): Token[][] {
  const all: Token[][] = [];
  let inArguments = false;
  for (let at = start, depth = 0, token; (token = tokens[at]); at++) {
    if (depth === 0) {
      if (!['.', '(', '['].includes(token.text) && tokens[at - 1]?.text !== '.') break;
      inArguments = token.text === '(';
    }
    const before = depth;
    depth += depthStep(token);
    if (!inArguments || depth === 0) continue;
    if (before === 0 || (depth === 1 && token.text === ',')) all.push([]);
    else if (depth === 1 && token.text === '=') all.splice(-1, 1, []);
    else all.at(-1)?.push(token);
  }
  return all;
}
