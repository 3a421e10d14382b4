import { expect, test } from 'vitest';
import { wholeDiagnostic } from '../../../extension/cli/terminal/diagnostics';
import { Output, styled } from '../../../extension/cli/terminal/output';

function printed(lines, columns = undefined, env = {}) {
  let text = '';
  new Output((more) => (text += more), columns, env).lines(lines);
  return text;
}

const at = (line, startColumn, endColumn) => ({
  line,
  range: { startLine: line, startColumn, endLine: line, endColumn },
});
const shown = (diagnostic, source) =>
  printed(
    wholeDiagnostic(
      diagnostic,
      () => source,
      (path) => path,
    ),
  );

test('colour is only for a terminal that wants it', () => {
  const line = [styled('red', 'x')];
  expect(printed(line, 80)).toBe('\x1b[31mx\x1b[39m\n');
  expect([printed(line), printed(line, 80, { NO_COLOR: '1' }), printed(line, 80, { TERM: 'dumb' })]).toEqual([
    'x\n',
    'x\n',
    'x\n',
  ]);
});

test("users' text can't move the cursor, start a line or turn round", () => {
  expect(printed(['a\x1b[2J\nb\r\x9b\u202Ec\td'])).toBe('a\\u001b[2J\\u000ab\\u000d\\u009b\\u202ec\td\n');
});

test('a diagnostic is printed whole', () => {
  const diagnostic = {
    severity: 'error',
    path: 'src/A.scala',
    ...at(2, 15, 18),
    code: 'E007',
    message: 'Found:    String\nRequired: Int',
    related: [{ path: 'src/A.scala', ...at(1, 8, 9), message: 'inlined here' }],
    explanation: 'A String is no Int.',
    fixes: [{ title: 'Call toInt', edits: [] }],
  };
  expect(shown(diagnostic, ['object A {', '\tval n: Int = "x"']).split('\n')).toEqual([
    'src/A.scala:2:15: error: Found:    String [E007]',
    '  Required: Int',
    '  2 | \tval n: Int = "x"',
    '    | \t             ^^^',
    '  src/A.scala:1:8: inlined here',
    '  1 | object A {',
    '    |        ^',
    '',
    '  A String is no Int.',
    '  fix: Call toInt',
    '',
  ]);
});

test('a diagnostic needs no place, and no readable source', () => {
  expect(shown({ severity: 'warning', path: '', line: 0, message: 'odd' }, [])).toBe('warning: odd\n');
  expect(shown({ severity: 'error', path: 'A.java', line: 9, message: 'bad' }, undefined)).toBe(
    'A.java:9: error: bad\n',
  );
});

test('of a very long line, only the part around the fault is shown', () => {
  const diagnostic = { severity: 'error', path: 'A.java', ...at(1, 5001, 5004), message: 'bad' };
  const [, source, marks] = shown(diagnostic, [`${'a'.repeat(5000)}BAD${'b'.repeat(5000)}`]).split('\n');
  expect(source.length).toBeLessThan(220);
  expect(marks.indexOf('^^^')).toBe(source.indexOf('BAD'));
});
