import { findNodeAtLocation, getNodeValue, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import type { JSONPath } from 'jsonc-parser';
import { SpelterError } from '../model/errors';
import { CONFIG_FILE, LIMITS } from './config-file';

export interface ConfigDocument {
  value: unknown;
  /** An error that cites the line of the value at `at`, or of the nearest one around it. */
  fault: (at: JSONPath, message: string) => SpelterError;
}

const LENIENT = { allowTrailingComma: true };
const QUOTES = 'Keys and texts go in straight double quotes';

const SYNTAX_FAULTS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: `is not JSON. ${QUOTES}`,
  InvalidNumberFormat: 'is not a number. Put a version in double quotes',
  PropertyNameExpected: `stands where a key should. ${QUOTES}`,
  ValueExpected: 'stands where a value should. Add the value',
  ColonExpected: 'must follow a colon. Add one after the key',
  CommaExpected: 'must follow a comma. Add one before it',
  CloseBraceExpected: 'comes before an object is closed. Add a "}"',
  CloseBracketExpected: 'comes before a list is closed. Add a "]"',
  EndOfFileExpected: 'comes after the last closing brace. Remove it, or a brace before it',
  UnexpectedEndOfComment: 'opens a comment that never ends. Close it with */',
  UnexpectedEndOfString: 'has no closing quote. Add one',
  InvalidEscapeCharacter: 'holds a lone backslash. Write paths with forward slashes',
  InvalidUnicode: 'holds a lone backslash. Write paths with forward slashes',
};

/** Reads JSON with comments and trailing commas, and remembers where each value stood. */
export function parseDocument(text: string): ConfigDocument {
  const faultAt = (offset: number, message: string) =>
    new SpelterError(`${CONFIG_FILE}:${text.slice(0, offset).split(/\r\n?|\n/).length}: ${message}`);
  checkSyntax(text, faultAt);
  const tree = parseTree(text, [], LENIENT);
  if (!tree) throw faultAt(0, 'the file is empty. Describe the modules in it, or delete it and run "spelter init".');

  const offsetOf = (at: JSONPath): number => {
    const node = findNodeAtLocation(tree, at);
    if (!node) return offsetOf(at.slice(0, -1));
    return node.parent?.type === 'property' ? node.parent.offset : node.offset;
  };
  return { value: getNodeValue(tree), fault: (at, message) => faultAt(offsetOf(at), message) };
}

function checkSyntax(text: string, faultAt: (offset: number, message: string) => SpelterError): void {
  const open: Set<string>[] = [];
  const enter = (offset: number) => {
    if (open.push(new Set()) <= LIMITS.nesting) return;
    throw faultAt(offset, `values are nested more than ${LIMITS.nesting} deep. No setting needs more than 4.`);
  };
  const checkDecoded = (value: unknown, offset: number) => {
    if (typeof value !== 'string' || !value.includes('\uFFFD')) return;
    throw faultAt(offset, `"${value}" holds a character that is not UTF-8. Save the file as UTF-8.`);
  };
  visit(
    text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onLiteralValue: checkDecoded,
      onObjectProperty(key, offset) {
        checkDecoded(key, offset);
        if (key === '__proto__') throw faultAt(offset, `"${key}" can't be used as a name. Choose another.`);
        if (open.at(-1)?.has(key)) throw faultAt(offset, `"${key}" is given twice. Remove one, or merge them.`);
        open.at(-1)?.add(key);
      },
      onError(code, offset, length) {
        const found = length === 0 ? 'the end of the file' : `\`${text.slice(offset, offset + Math.min(length, 40))}\``;
        throw faultAt(offset, `${found} ${SYNTAX_FAULTS[printParseErrorCode(code)] ?? 'is not JSON. Correct it'}.`);
      },
    },
    { ...LENIENT, allowEmptyContent: true },
  );
}
