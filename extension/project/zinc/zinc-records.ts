import type { Records } from '../../model/records';
import { summaryOf } from '../../store/history';
import { recordsOf } from '../../store/records';
import type { ZincHistory } from './zinc-history';

/** What has been read so far, in the form that the explorer takes. */
export function recordsOfZinc({ root, analysis, builds }: ZincHistory): Records {
  return {
    ...recordsOf(root, () => Promise.resolve(analysis)),
    builds: () => builds.map(summaryOf),
    build: (id) => builds.find((build) => build.id === id),
  };
}
