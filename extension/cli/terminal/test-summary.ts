import { suiteReasonText } from '../../model/test-text';
import type { SuiteReport, TestReport, TestResult } from '../../model/tests';
import { count, duration, figure } from '../../model/wording';
import type { Context } from '../context';
import { linesOf, type Span, styled } from './output';

const SHOWN_LINES = 20;

export function suiteLines(context: Context, suite: SuiteReport, verbose: boolean): Span[] {
  const { name, outcome, reasons, tests, ms, output = '' } = suite;
  const [reason] = reasons;
  const more = reasons.length > 1 ? ` (and ${count(reasons.length - 1, 'other reason')})` : '';
  const printed = output.trim() === '' ? [] : linesOf(output.trimEnd());
  const shown = verbose ? printed : outcome === 'failed' ? printed.slice(-SHOWN_LINES) : [];
  return [
    [
      styled(outcome === 'failed' ? 'red' : 'green', outcome),
      ' ',
      styled('bold', name),
      styled('dim', `  ${count(tests.length, 'test')}, ${duration(ms)}  `),
      reason ? context.out.sentence(suiteReasonText(reason) + more) : '',
    ],
    ...tests.filter((test) => test.outcome === 'failed').flatMap((test) => failureLines(context, test, verbose)),
    ...shown.map((line) => styled('dim', `  | ${line}`)),
  ];
}

export function verdictLine({ suites, ms }: TestReport): string {
  if (suites.length === 0) return 'No suite was found. Check that a test framework is among the libraries.';
  const ran = suites.filter(({ outcome }) => outcome !== 'spared');
  const spared = suites.length - ran.length;
  if (ran.length === 0) return `Nothing to run: ${count(spared, 'suite has', 'suites have')} passed with this code.`;
  const tests = ran.flatMap((suite) => suite.tests);
  const tally = (['passed', 'failed', 'skipped'] as const).flatMap((outcome) => {
    const amount = tests.filter((test) => test.outcome === outcome).length;
    return amount > 0 || outcome === 'passed' ? `${figure(amount)} ${outcome}` : [];
  });
  const sparing = spared > 0 ? `, spared ${figure(spared)}` : '';
  return `Ran ${figure(ran.length)} of ${count(suites.length, 'suite')} in ${duration(ms)}${sparing}. Tests: ${tally.join(', ')}.`;
}

function failureLines({ shownPath }: Context, { name, at, message = '', stack }: TestResult, verbose: boolean): Span[] {
  const text = verbose ? linesOf(stack ?? message) : linesOf(message).slice(0, SHOWN_LINES);
  return [
    ['  ', styled('red', name), at ? `  ${shownPath(at.path)}:${at.line}` : ''],
    ...text.map((line) => `    ${line}`),
  ];
}
