import type { Impact, NameCost } from '../../insight/impact';
import { describeReason, lineOfReason } from '../../model/reason-text';
import { duration, figure, mention } from '../../model/wording';
import { type Output, type Span, styled } from './output';

const COSTLIEST = 10;

/** `costs` are sorted, costliest first. */
export function costliestNames(costs: NameCost[], output: Output, shownPath = (path: string) => path): Span[] {
  const costly = costs.filter(({ sources }) => sources > 0).slice(0, COSTLIEST);
  if (costly.length === 0) return ['No change to a name would compile another source.'];
  const rows = costRows(costly, output, ({ path }) => shownPath(path));
  return ['Other sources that a change to each name would compile:', ...rows];
}

export function costRows<Cost extends Pick<NameCost, 'className' | 'name' | 'sources' | 'ms'>>(
  costs: Cost[],
  output: Output,
  noteOf: (cost: Cost) => string,
): Span[] {
  const width = figure(costs[0]?.sources ?? 0).length;
  return costs.map((cost) => [
    `  ${figure(cost.sources).padStart(width)}  `,
    output.sentence(mention(cost.className, cost.name)),
    styled('dim', `  ${noteOf(cost)}${cost.ms ? `, ${duration(cost.ms)}` : ''}`),
  ]);
}

export function impactRows(sources: Impact['sources'], output: Output, shownPath: (path: string) => string): Span[] {
  return sources.map(({ path, reason }) => {
    const line = lineOfReason(reason);
    const text = describeReason(reason).replace(/, which changed$/, '');
    return ['  ', styled('bold', shownPath(path) + (line > 0 ? `:${line}` : '')), ' ', output.sentence(text)];
  });
}
