import { CONSTRUCTOR } from '../model/api';
import { simpleNameOf } from '../model/class-names';
import { partOf } from '../model/wording';

type Lines = readonly (string | undefined)[];

/**
 * The line, from 1, that declares a class or one of its names, or 0. The compilers report no such positions, so this
 * reads the text, which also keeps it right while the user edits.
 */
export function declarationLine(lines: Lines, className: string, name?: string): number {
  const code = withoutComments(lines);
  const owner = escaped(simpleNameOf(className));
  const start = code.findIndex(matching(`\\b(?:class|trait|object|interface|enum|record)\\s+${owner}`));
  if (name === undefined || (name !== CONSTRUCTOR && partOf(name) !== undefined)) return start + 1;

  const word = name === CONSTRUCTOR ? owner : escaped(name);
  const forms =
    name === CONSTRUCTOR
      ? [`^\\s*(?:(?:public|protected|private)\\s+)?${word}(?=\\s*\\(.*[^;\\s]\\s*$)`]
      : [
          `\\b(?:def|val|var|type|given|class|trait|object|interface|enum|record)\\s+\`?${word}`,
          // Java: a type and then the name. The words that can stand before a use are ruled out.
          `(?<!\\b(?:return|new|else|throw|case|yield|assert)|[-\\s]>)(?<=[\\w>\\]])\\s+${word}(?=\\s*[(=;,])`,
          // A field of a case class or a record, and a constant of an enum.
          `(?:^\\s*|[(,{]\\s*|\\bcase\\s+|\\w\\s+)${word}(?=\\s*(?:[:,;(){}]|$))`,
        ];
  const depths = depthsOf(code);
  for (const form of forms) {
    const isMatch = matching(form);
    const found = code.flatMap((line, index) => (index >= start && isMatch(line) ? [index] : []));
    // A nested class or a local may declare the same name first.
    const own = found.find((index) => (depths[index] ?? 0) <= (depths[start] ?? 0) + 1) ?? found[0];
    if (own !== undefined) return own + 1;
  }
  return name === CONSTRUCTOR ? start + 1 : 0;
}

/** A line that uses one of the words. The source may have been edited since, so it is the nearest that still does. */
export function citationOf(lines: Lines, line: number, words: readonly string[]): Citation | undefined {
  if (line <= 0) return undefined;
  const pattern = new RegExp(`(?<!${LETTER})(?:${words.map(escaped).join('|')})(?!${LETTER})`, 'u');
  const at = (number: number): Citation | undefined => {
    const text = lines[number - 1]?.trim();
    const found = text === undefined || words.length === 0 ? undefined : pattern.exec(text);
    if (text === undefined || !found) return undefined;
    const from = Math.max(0, found.index - WIDTH / 2);
    const shown = text.length > WIDTH ? text.slice(from, from + WIDTH) : text;
    const start = text.length > WIDTH ? found.index - from : found.index;
    return { line: number, text: shown, start, end: start + found[0].length };
  };
  for (let distance = 0; distance <= REACH; distance++) {
    const found = at(line + distance) ?? at(line - distance);
    if (found) return found;
  }
  return undefined;
}

/** `start` and `end` mark the word within `text`. */
export interface Citation {
  line: number;
  text: string;
  start: number;
  end: number;
}

const LETTER = '[\\p{L}\\p{N}_$]';
const WIDTH = 200;
const REACH = 30;

export function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

function matching(form: string): (line: string) => boolean {
  const pattern = new RegExp(`${form}(?!${LETTER})`, 'u');
  return (line) => pattern.test(line);
}

function withoutComments(lines: Lines): string[] {
  return Array.from(lines, (line) => line ?? '')
    .join('\n')
    .replace(/"""[^]*?"""|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'|\/\/.*|\/\*[^]*?\*\//g, (skipped) =>
      skipped.replace(/[^\n]/g, ''),
    )
    .split('\n');
}

/** How many braces are open at the start of each line. */
function depthsOf(code: string[]): number[] {
  let depth = 0;
  return code.map((line) => {
    const before = depth;
    depth += line.split('{').length - line.split('}').length;
    return before;
  });
}
