// The format of Ant and Surefire, which CI servers read.
import type { SuiteReport, TestResult } from '../model/tests';

export const JUNIT_XML_START = '<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="spelter">';

/** A spared suite is one skipped test, so that a server neither misses it nor counts it as run. */
export function junitXmlOf(suites: SuiteReport[]): string {
  return [JUNIT_XML_START, ...suites.flatMap(suiteLines), '</testsuites>', ''].join('\n');
}

function suiteLines({ name, outcome, tests, ms, output }: SuiteReport): string[] {
  const spared: TestResult = { name, outcome: 'skipped', ms: 0, message: 'Nothing that it uses has changed.' };
  const all = outcome === 'spared' ? [spared] : tests;
  const count = (wanted: TestResult['outcome']) => all.filter((test) => test.outcome === wanted).length;
  const time = (outcome === 'spared' ? 0 : ms) / 1000;
  return [
    `  <testsuite${attributes({ name, tests: all.length, failures: count('failed'), errors: 0, skipped: count('skipped'), time })}>`,
    ...all.map(
      (test) =>
        `    <testcase${attributes({ name: test.name, classname: name, time: test.ms / 1000 })}>${verdictOf(test)}</testcase>`,
    ),
    ...(output ? [`    <system-out>${escaped(output)}</system-out>`] : []),
    '  </testsuite>',
  ];
}

function verdictOf({ outcome, message = '', stack = '' }: TestResult): string {
  if (outcome === 'passed') return '';
  return outcome === 'skipped'
    ? `<skipped${attributes({ message })}/>`
    : `<failure${attributes({ message })}>${escaped(stack)}</failure>`;
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escaped(String(value)).replaceAll('\n', '&#10;')}"`)
    .join('');
}

/** XML can't hold most control characters, nor half a surrogate pair, even as references. */
function escaped(text: string): string {
  return text
    .replace(/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd')
    .replace(/[<>&"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}
