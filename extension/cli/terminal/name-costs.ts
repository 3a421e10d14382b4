import type { NameCost } from '../../insight/impact';
import { figure, mention } from '../../model/wording';
import { type Output, type Span, styled } from './output';

const COSTLIEST = 10;

/** `costs` are sorted, costliest first. */
export function costliestNames(costs: NameCost[], output: Output, shownPath = (path: string) => path): Span[] {
  const costly = costs.filter(({ sources }) => sources > 0).slice(0, COSTLIEST);
  if (costly.length === 0) return ['No change to a name would compile another source.'];
  const rows = costRows(costly, output, ({ path }) => shownPath(path));
  return ['Other sources that a change to each name would compile:', ...rows];
}

export function costRows<Cost extends Pick<NameCost, 'className' | 'name' | 'sources'>>(
  costs: Cost[],
  output: Output,
  noteOf: (cost: Cost) => string,
): Span[] {
  const width = figure(costs[0]?.sources ?? 0).length;
  return costs.map((cost) => [
    `  ${figure(cost.sources).padStart(width)}  `,
    output.sentence(mention(cost.className, cost.name)),
    styled('dim', `  ${noteOf(cost)}`),
  ]);
}
