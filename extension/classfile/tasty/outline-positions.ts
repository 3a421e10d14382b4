import type { Input } from '../input';
import { int, nat } from './format';
import type { FreshNames } from './fresh-names';
import type { TastySink } from './tasty-sink';

interface Position {
  start: number;
  end: number;
  point?: number;
  /** The name of the source, where it is not that of the tree around. */
  source?: number;
}

const [HAS_START, HAS_END, HAS_POINT] = [4, 2, 1];
/** No header has this value: the same address as before, with nothing but another start. */
const SOURCE = 4;

/**
 * An edit to a body moves all that follows it, yet the inliner needs positions, and macros sort members by them. So
 * each offset is replaced by its rank among those that stay, all on one line.
 */
export function writePositions(section: Input, origins: Map<number, number>, names: FreshNames, sink: TastySink): void {
  const positions = readPositions(section);
  const kept = [...origins].flatMap(([address, origin]) => {
    const position = positions.get(origin);
    return position ? [{ address, ...position }] : [];
  });
  const offsets = [...new Set(kept.flatMap(({ start, end, point }) => [start, end, point ?? start]))];
  const ranks = new Map(offsets.sort((a, b) => a - b).map((offset, rank) => [offset, rank]));
  const rankOf = (offset: number) => ranks.get(offset) ?? 0;

  sink.number(1);
  sink.number(ranks.size);
  let last = { address: 0, start: 0, end: 0 };
  for (const { address, point, source, ...span } of kept) {
    const [start, end] = [rankOf(span.start), rankOf(span.end)];
    sink.number(((address - last.address) << 3) | HAS_START | HAS_END | (point === undefined ? 0 : HAS_POINT));
    sink.number(start - last.start);
    sink.number(end - last.end);
    if (point !== undefined) sink.number(rankOf(point) - start);
    if (source !== undefined) {
      sink.number(SOURCE);
      sink.number(names.indexOf(source, section));
    }
    last = { address, start, end };
  }
}

/** By the address of its tree. Each number is stored as its difference from that of the position before. */
function readPositions(input: Input): Map<number, Position> {
  for (let lines = nat(input); lines > 0; lines--) nat(input);
  const positions = new Map<number, Position>();
  let [address, start, end] = [0, 0, 0];
  while (!input.done) {
    const header = int(input);
    if (header === SOURCE) {
      (positions.get(address) ?? input.fail('a source is named for no tree')).source = nat(input);
      continue;
    }
    address += header >> 3;
    if (header & HAS_START) start += int(input);
    if (header & HAS_END) end += int(input);
    const point = header & HAS_POINT ? start + int(input) : undefined;
    positions.set(address, { source: positions.get(address)?.source, start, end, point });
  }
  return positions;
}
