import type { SuiteReason, SuiteReport, Unobserved } from './tests';
import { code, count, shortNameOf } from './wording';

const PLAIN = {
  new: 'has not passed here yet',
  'failed-last': 'failed last time',
  asked: 'was asked for',
  setup: 'has another JDK, other libraries or other settings',
};

const UNOBSERVED: Record<Unobserved['what'], (name: string) => string> = {
  process: (name) => `starts ${name}, which Spelter can't observe`,
  'native-code': (name) => `loads ${name}, which Spelter can't observe`,
  network: (name) => `connects to ${name}, which Spelter can't observe`,
  'changing-file': (name) => `reads ${name}, which changed while it ran`,
};

/** It follows the suite's name. */
export function suiteReasonText(reason: SuiteReason): string {
  if (reason.kind === 'unobserved') return UNOBSERVED[reason.what](code(reason.name));
  if (reason.kind !== 'changed') return PLAIN[reason.kind];
  const { what, name, how } = reason;
  if (what === 'variable' && name === '*') return 'reads the whole environment, which changed';
  const subject = what === 'class' ? code(shortNameOf(name)) : `the ${what} ${code(name)}`;
  if (how === 'appeared') return `looks for ${subject}, which is there now`;
  return `${what === 'class' ? 'uses' : 'reads'} ${subject}, which ${how === 'went' ? 'is gone' : 'changed'}`;
}

export function suiteSummary({ name, outcome, reasons: [reason], used }: SuiteReport): string {
  const suite = `The suite ${code(shortNameOf(name))}`;
  if (reason) return `${suite} ran because it ${suiteReasonText(reason)}. It ${outcome}.`;
  return `${suite} was spared: it has passed with the same ${count(used, 'class or file', 'classes and files')}.`;
}
