import type { Difference, VerifyReport } from './report';
import { capitalised } from './wording';

const KINDS: Record<Difference['kind'], (other: string) => string> = {
  verdict: (other) => `${capitalised(other)} ends differently`,
  'missing-product': () => 'Missing from the output',
  'surplus-product': (other) => `Not in ${other}`,
  'different-product': (other) => `Differs from ${other}`,
  'missing-warning': (other) => `Only ${other} gives this warning`,
  'stale-warning': (other) => `${capitalised(other)} does not give this warning`,
};

/** The build that Spelter's was compared with, such as `Maven's build`. */
export function otherBuildOf({ against }: Pick<VerifyReport, 'against'>): string {
  return against ? `${against.title}'s build` : 'a clean build';
}

/** One line each, for the terminal and the editor's log. */
export function differenceTexts(report: Pick<VerifyReport, 'differences' | 'against'>): string[] {
  return report.differences.map(({ module, kind, subject, source, missedBy }) => {
    const notes = [source && `from ${source}`, missedBy && `missed by build ${missedBy}`].filter(Boolean);
    const [first = ''] = subject.split(/\r?\n/);
    return `${module}: ${first}. ${KINDS[kind](otherBuildOf(report))}${notes.length > 0 ? ` (${notes.join(', ')})` : ''}.`;
  });
}
