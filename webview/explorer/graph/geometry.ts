import { curveBasis, group, line } from 'd3';

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

/** By its centre. */
export type Box = Point & Size;

export interface Curve {
  d: string;
  tip: Point & { angle: number };
}

/** From the side of one box to the facing side of another, through the gaps on the way. Most edges of its kind head to `flow`. */
export function curveBetween(from: Box, to: Box, obstacles: Iterable<Box>, flow: 'left' | 'right'): Curve {
  const isAbove = Math.abs(from.x - to.x) < (from.width + to.width) / 2;
  const heading = to.x < from.x ? -1 : 1;
  // Boxes of one layer are joined by a bow on their right. An edge against the flow runs a little low, clear of its twin.
  const [out, into] = isAbove ? [1, 1] : [heading, -heading];
  const shift = heading > 0 !== (flow === 'right') && !isAbove ? 7 : 0;
  const start = { x: from.x + (out * from.width) / 2, y: from.y + shift };
  const tip = { x: to.x + (into * to.width) / 2, y: to.y + shift, angle: into > 0 ? 180 : 0 };
  const end = { x: tip.x + into * 6, y: tip.y };
  const bends = isAbove ? [] : bendsBetween(start, end, obstacles);
  const reach = isAbove ? 40 : Math.min(Math.abs(end.x - start.x) * 0.45, bends.length > 0 ? 20 : Infinity);
  const points = [start, { ...start, x: start.x + out * reach }, ...bends, { ...end, x: end.x + into * reach }, end];
  return { d: smooth(points) ?? '', tip };
}

const smooth = line<Point>()
  .x(({ x }) => x)
  .y(({ y }) => y)
  .curve(curveBasis);

/** Half the gap between two boxes of a layer. */
const CLEARANCE = 5;

/** An edge that ran behind a box would seem to end there, so it crosses each layer level, at the nearest free height. */
function bendsBetween(start: Point, end: Point, obstacles: Iterable<Box>): Point[] {
  const heading = Math.sign(end.x - start.x);
  const [left, right] = [Math.min(start.x, end.x), Math.max(start.x, end.x)];
  const between = [...obstacles].filter(({ x, width }) => x - width / 2 > left && x + width / 2 < right);
  const layers = [...group(between, ({ x, width }) => Math.round(x - width / 2))].sort(([a], [b]) => (a - b) * heading);
  return layers.flatMap(([edge, boxes]) => {
    const half = Math.max(...boxes.map(({ width }) => width)) / 2;
    const x = edge + half;
    const direct = start.y + ((end.y - start.y) * (x - start.x)) / (end.x - start.x);
    const isFree = (y: number) => boxes.every((box) => Math.abs(y - box.y) >= box.height / 2 + CLEARANCE - 0.5);
    const [y = direct] = [
      start.y,
      direct,
      ...boxes.flatMap((box) => [-1, 1].map((side) => box.y + side * (box.height / 2 + CLEARANCE))),
    ]
      .filter(isFree)
      .sort((a, b) => Math.abs(a - direct) - Math.abs(b - direct));
    return [-half - 20, -half, half, half + 20].map((offset) => ({ x: x + offset * heading, y }));
  });
}
