import { Graph, layout as layOutLayers, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import { curveBasis, line } from 'd3';
import type { GraphEdge, GraphNode } from '../../../extension/insight/views/graph';

/** By its centre. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Curve {
  d: string;
  tip: { x: number; y: number; angle: number };
}

export interface GraphLayout {
  width: number;
  height: number;
  boxes: Map<string, Box>;
  /** For the main edges, by `keyOfEdge`. */
  curves: Map<string, Curve>;
}

export const keyOfEdge = ({ from, to }: Pick<GraphEdge, 'from' | 'to'>) => `${from}\n${to}`;

const GAP = 10;

/**
 * In layers, with what is used on the left, so that a change travels to the right as it does in the waves.
 * Nothing in it is random: the same nodes and edges always give the same drawing.
 */
export function layOut(nodes: readonly GraphNode[], edges: readonly GraphEdge[]): GraphLayout {
  const main = edges.filter((edge) => edge.main);
  const linked = new Set(main.flatMap(({ from, to }) => [from, to]));
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>().setGraph({
    rankdir: 'LR',
    nodesep: GAP,
    edgesep: 6,
    ranksep: 56,
  });
  for (const node of nodes) if (linked.has(node.id)) graph.setNode(node.id, sizeOf(node));
  for (const { from, to } of main) graph.setEdge(to, from, {});
  if (main.length > 0) layOutLayers(graph);

  const boxes = new Map<string, Box>();
  for (const id of graph.nodes()) {
    const { x = 0, y = 0, width, height } = graph.node(id);
    boxes.set(id, { x, y, width, height });
  }
  const curves = new Map<string, Curve>();
  for (const edge of main) {
    const [from, to] = [boxes.get(edge.from), boxes.get(edge.to)];
    const bends = (graph.edge(edge.to, edge.from).points ?? []).slice(1, -1).reverse();
    if (from && to) curves.set(keyOfEdge(edge), curveBetween(from, to, bends.length > 1 ? bends : []));
  }
  const { width = 0, height = 0 } = main.length > 0 ? graph.graph() : {};
  return {
    boxes,
    curves,
    ...shelve(
      nodes.filter(({ id }) => !linked.has(id)),
      boxes,
      { width, height },
    ),
  };
}

/** From the side of one box to the facing side of another. */
export function curveBetween(from: Box, to: Box, bends: { x: number; y: number }[] = []): Curve {
  const isAbove = Math.abs(from.x - to.x) < (from.width + to.width) / 2;
  const heading = to.x < from.x ? -1 : 1;
  // Boxes of one layer are joined by a bow on their right. An edge against the flow runs a little low, clear of its twin.
  const [out, into] = isAbove ? [1, 1] : [heading, -heading];
  const shift = heading > 0 && !isAbove ? 7 : 0;
  const start = { x: from.x + (out * from.width) / 2, y: from.y + shift };
  const tip = { x: to.x + (into * to.width) / 2, y: to.y + shift, angle: into > 0 ? 180 : 0 };
  const end = { x: tip.x + into * 6, y: tip.y };
  const reach = isAbove ? 44 : bends.length > 0 ? 12 : Math.abs(end.x - start.x) * 0.4;
  const points = [
    start,
    { x: start.x + out * reach, y: start.y },
    ...bends,
    { x: end.x + into * reach, y: end.y },
    end,
  ];
  return {
    d:
      line<{ x: number; y: number }>(
        ({ x }) => x,
        ({ y }) => y,
      ).curve(curveBasis)(points) ?? '',
    tip,
  };
}

/** Sources and classes take one line, and what holds many of them takes two. */
export function isGroup({ place }: GraphNode): boolean {
  return place.kind === 'module' || place.kind === 'package';
}

function sizeOf(node: GraphNode): { width: number; height: number } {
  const width = Math.min(Math.max(node.label.length * 7.4 + 46, isGroup(node) ? 176 : 90), 270);
  return { width: Math.round(width), height: isGroup(node) ? 52 : 28 };
}

/** Nodes without edges go in rows below the rest, where they would otherwise make one tall layer. */
function shelve(nodes: GraphNode[], boxes: Map<string, Box>, above: { width: number; height: number }) {
  const room = Math.max(above.width, 760);
  const pitch = Math.max(0, ...nodes.map((node) => sizeOf(node).height)) + GAP;
  let [x, y] = [0, above.height > 0 ? above.height + 28 : 0];
  let { width, height } = above;
  for (const node of nodes) {
    const size = sizeOf(node);
    if (x > 0 && x + size.width > room) [x, y] = [0, y + pitch];
    boxes.set(node.id, { x: x + size.width / 2, y: y + size.height / 2, ...size });
    [width, height] = [Math.max(width, x + size.width), Math.max(height, y + size.height)];
    x += size.width + GAP;
  }
  return { width, height };
}
