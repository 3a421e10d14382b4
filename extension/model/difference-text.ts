import type { Difference } from './report';

const KINDS: Record<Difference['kind'], string> = {
  verdict: 'A clean build ends differently',
  'missing-product': 'Missing from the output',
  'surplus-product': 'Not in a clean build',
  'different-product': 'Differs from a clean build',
  'missing-warning': 'Only a clean build gives this warning',
  'stale-warning': 'A clean build does not give this warning',
};

/** One line, for the terminal and the editor's log. */
export function differenceText({ module, kind, subject, source, missedBy }: Difference): string {
  const notes = [source && `from ${source}`, missedBy && `missed by build ${missedBy}`].filter(Boolean);
  const [first = ''] = subject.split(/\r?\n/);
  return `${module}: ${first}. ${KINDS[kind]}${notes.length > 0 ? ` (${notes.join(', ')})` : ''}.`;
}
