import { CONSTRUCTOR } from '../model/api';
import { escaped } from './declaration';

/** `body` is a constant's value, or what stands for an inlined body. */
export const PARTS = ['annotations', 'modifiers', 'parameters', 'type', 'thrown', 'body'] as const;
export type Parts = Record<(typeof PARTS)[number], string> & { isMethod: boolean };

/** Cuts the signature of a method or a field, in Java or in Scala, around its name. Nothing for any other form. */
export function partsOf(signature: string, name: string): Parts | undefined {
  const { annotations, bare } = withoutAnnotations(signature);
  const spelled = name === CONSTRUCTOR ? '[^\\s(]+(?=\\()' : escaped(name);
  const found = new RegExp(`(?<=^|\\s)${spelled}(?=$|[\\s(\\[:])`, 'u').exec(bare);
  if (!found) return undefined;
  const head = bare.slice(0, found.index);
  if (/\b(?:type|class|trait|object|interface|enum|record) $/.test(head)) return undefined;

  const start = found.index + found[0].length;
  const end = endOfBrackets(bare, start);
  const parameters = bare.slice(start, end);
  const [tail = '', body = ''] = bare.slice(end).split(/( (?:=|default) .*)/s);
  if (/\b(?:def|val|var) $/.test(head)) {
    return { annotations, modifiers: head, parameters, type: tail, thrown: '', body, isMethod: head.endsWith('def ') };
  }
  const modifiers = JAVA_MODIFIERS.exec(head)?.[0] ?? '';
  const type = head.slice(modifiers.length);
  // Type parameters come before a Java method's return type, and belong with its parameters.
  const variables = type.startsWith('<') ? type.slice(0, endOfAngles(type)) : '';
  return {
    annotations,
    modifiers,
    body,
    parameters: variables + parameters,
    type: type.slice(variables.length).trim(),
    thrown: tail,
    isMethod: parameters !== '',
  };
}

const JAVA_MODIFIERS =
  /^(?:(?:public|protected|private|static|final|abstract|default|synchronized|native|volatile|transient|strictfp) )*/;
const STRING = String.raw`"(?:\\.|[^"\\])*"`;
const STRING_OR_ANNOTATION = new RegExp(
  String.raw`${STRING}|@[\w.$]+(?:\((?:${STRING}|[^"()]|\((?:${STRING}|[^"()])*\))*\))? `,
  'g',
);

function withoutAnnotations(signature: string): { annotations: string; bare: string } {
  let annotations = '';
  const bare = signature.replace(STRING_OR_ANNOTATION, (found) => {
    if (found.startsWith('"')) return found;
    annotations += found;
    return '';
  });
  return { annotations, bare };
}

export function endOfBrackets(text: string, start: number): number {
  let depth = 0;
  let at = start;
  for (; at < text.length; at++) {
    const char = text.charAt(at);
    if ('(['.includes(char)) depth++;
    else if (depth === 0) break;
    else if (')]'.includes(char)) depth--;
  }
  return at;
}

function endOfAngles(text: string): number {
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '<') depth++;
    else if (text[at] === '>' && --depth === 0) return at + 1;
  }
  return text.length;
}
