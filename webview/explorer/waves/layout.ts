import { linkHorizontal, pathRound } from 'd3';
import type { Row } from '../../../extension/insight/views/wave-rows';
import type { WavesView } from '../../../extension/insight/views/waves';

export interface Box {
  column: number;
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface WavesLayout {
  width: number;
  height: number;
  columnWidth: number;
  /** For each column, its left edge and the top of its spared sources. */
  columns: { x: number; sparedY: number }[];
  boxes: Map<string, Box>;
  links: (WavesView['links'][number] & { d: string; column: number; tip: { x: number; y: number; angle: number } })[];
}

const MARGIN = 24;
const GAP = 40;
const HEADING = 56;
const LANE = 7;
const LANES = 6;
const SPACING = 6;
const INDENT = 10;
const SPARED_HEADING = 26;

/** Cards have fixed heights, so nothing is measured. A link that skips columns runs in a lane above the cards. */
export function layOut({ columns, links }: WavesView, available: number): WavesLayout {
  const fitting = (available - 2 * MARGIN + GAP) / columns.length - GAP;
  const columnWidth = Math.floor(Math.min(Math.max(fitting, 172), columns.length > 2 ? 280 : 340));
  const columnOf = new Map(columns.flatMap(({ rows }, index) => rows.map(({ id }) => [id, index])));
  const span = ({ from, to }: { from: string; to: string }) => (columnOf.get(to) ?? 0) - (columnOf.get(from) ?? 0);
  const farCauses = [...new Set(links.filter((link) => span(link) > 1).map(({ from }) => from))];
  const lanes = Math.min(farCauses.length, LANES);

  const boxes = new Map<string, Box>();
  const leftOf = (column: number) => MARGIN + column * (columnWidth + GAP);
  const stack = (rows: Row[], column: number, top: number) =>
    rows.reduce((y, row) => {
      const [indent, height] = [row.depth * INDENT, heightOf(row)];
      boxes.set(row.id, { column, x: leftOf(column) + indent, y, width: columnWidth - indent, height });
      return y + height + (heightOf(row) < 30 ? 3 : SPACING);
    }, top);
  const top = HEADING + (lanes > 0 ? lanes * LANE + 8 : 0);
  const ends = columns.map(({ rows }, column) => stack(rows, column, top));
  // The spared sources share a line across the columns, unless one long column would push all of them out of sight.
  const level = Math.min(Math.max(...ends), top + 260);
  const placed = ends.map((end, column) => ({ x: leftOf(column), sparedY: Math.max(end, level) + 14 }));
  const bottoms = columns.map(({ spared }, column) =>
    stack(spared, column, (placed[column]?.sparedY ?? 0) + SPARED_HEADING),
  );

  return {
    width: leftOf(columns.length) - GAP + MARGIN,
    height: Math.max(...bottoms) + 12,
    columnWidth,
    columns: placed,
    boxes,
    links: links.flatMap((link) => {
      const [from, to] = [boxes.get(link.from), boxes.get(link.to)];
      if (!from || !to) return [];
      const lane = farCauses.indexOf(link.from) % LANES;
      return [{ ...link, column: to.column, ...route(from, to, leftOf(to.column), lane) }];
    }),
  };
}

function heightOf(row: Row): number {
  if (row.kind === 'more') return 22;
  if (row.kind === 'group') return row.depth > 0 || row.mark === 'spared' ? 26 : 48;
  if (row.mark === 'spared') return 26;
  return row.moved.length > 0 || row.errors > 0 ? 72 : 48;
}

type Point = [x: number, y: number];

function route(from: Box, to: Box, columnLeft: number, lane: number) {
  // Level with the first line of a card, so that a link between two first cards is straight.
  const anchor = ({ y, height }: Box) => y + Math.min(height / 2, 24);
  const start: Point = [from.x + from.width, anchor(from)];
  if (to.column === from.column) {
    const end: Point = [to.x + to.width, anchor(to)];
    const side = start[0] + 18;
    return {
      d: rounded([start, [side, start[1]], [side, end[1]], [end[0] + 6, end[1]]]),
      tip: { x: end[0], y: end[1], angle: 180 },
    };
  }
  const tip = { x: to.x, y: anchor(to), angle: 0 };
  const end: Point = [tip.x - 6, tip.y];
  if (to.column === from.column + 1) return { d: linkHorizontal()({ source: start, target: end }) ?? '', tip };
  const [up, across, down] = [start[0] + 9 + lane * 2, HEADING + lane * LANE, columnLeft - 17 - lane * 2];
  return { d: rounded([start, [up, start[1]], [up, across], [down, across], [down, end[1]], end]), tip };
}

function rounded([first, ...rest]: [Point, ...Point[]]): string {
  const path = pathRound(1);
  path.moveTo(...first);
  rest.forEach((point, index) => {
    const next = rest[index + 1];
    if (next) path.arcTo(...point, ...next, 7);
    else path.lineTo(...point);
  });
  return path.toString();
}
