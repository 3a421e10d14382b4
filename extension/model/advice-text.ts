import type { Advice } from './advice';
import { count, figure } from './wording';
import { roughly } from './time-text';

/** Such as `Saves about 1.2 s (14 sources) per edit of its value. Its file changed in 9 of the last 500 commits.` */
export function describeSaving({ savedMs, sources, per, occasions }: Advice): string {
  const spared = count(sources, 'source');
  const saving = savedMs === undefined ? spared : `${roughly(savedMs)}${sources > 0 ? ` (${spared})` : ''}`;
  if (!occasions) return `Saves ${saving} ${per}.`;
  const often = `${occasions.count === 0 ? 'none' : figure(occasions.count)} of the last ${count(occasions.of, occasions.unit)}`;
  return `Saves ${saving} ${per}. ${occasions.unit === 'commit' ? 'Its file changed' : 'It happened'} in ${often}.`;
}
