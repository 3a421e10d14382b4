import type { Advice } from '../../model/advice';
import type { Churn } from '../../model/records';
import type { ProjectAnalysis } from '../../model/source';

/** Advice, before it is ranked. `key` tells it from others of its kind. */
export type Finding = Omit<Advice, 'id' | 'isDismissed'> & { key: string };

export interface Evidence {
  analysis: ProjectAnalysis;
  churn: Churn | undefined;
  lines: (path: string) => readonly (string | undefined)[];
}

/** With fewer users than this, no change to the code is worth a saving. */
export const MIN_USERS = 3;

export function occasionsOf(path: string, { churn }: Evidence): Advice['occasions'] {
  return churn && { count: churn.counts.get(path) ?? 0, of: churn.commits, unit: 'commit' };
}
