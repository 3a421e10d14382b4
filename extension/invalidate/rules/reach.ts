import type { Origin } from '../../model/api';
import { classNameOf, decodeOperators } from '../../model/class-names';
import type { ChangeReason, Invalidation } from '../../model/reason';
import type { Expansion } from '../../model/source';
import type { Graph } from '../graph';
import { LIBRARIES, parseItem, type Item, type Reach } from '../reach';

/**
 * A source is expanded again when code that its macros or processors can reach has changed, or a type that they can
 * see from those they were given, or a body that the optimiser may have copied into it.
 */
export function sourcesThatReach(
  changed: ReadonlySet<Item>,
  reach: Reach,
  graph: Graph,
  originOf: (className: string | undefined) => Origin,
): Invalidation[] {
  if (changed.size === 0) return [];
  return [...graph.expandingSources()].flatMap(({ path, expansion }) => {
    const item = expansion && [...reach.of(expansion)].find((each) => changed.has(each));
    return item === undefined || !expansion ? [] : [{ source: path, reason: reasonFor(item, expansion, originOf) }];
  });
}

function reasonFor(
  item: Item,
  { macros }: Expansion,
  originOf: (className: string | undefined) => Origin,
): ChangeReason {
  const [by] = macros;
  if (item === LIBRARIES) {
    const origin = originOf(undefined);
    const cause = { className: origin.path, origin };
    return by === undefined ? { kind: 'copied-changed-body', ...cause } : { kind: 'ran-changed-code', ...cause, by };
  }
  const { kind, subject, method: name } = parseItem(item);
  const className = classNameOf(subject);
  const cause = { className, origin: originOf(className) };
  const method = name === '*' ? undefined : decodeOperators(name);
  if (kind === 'type') return { kind: 'inspected-changed-class', ...cause, by: by ?? '' };
  return kind === 'run'
    ? { kind: 'ran-changed-code', ...cause, by: by ?? '', method }
    : { kind: 'copied-changed-body', ...cause, method };
}
