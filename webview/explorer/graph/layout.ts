import { Graph, layout as layOutLayers, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import { group, mean } from 'd3';
import type { GraphEdge, GraphNode } from '../../../extension/insight/views/graph';
import { getOrCreate } from '../../../extension/model/collections';
import { curveBetween, type Box, type Curve, type Size } from './geometry';

export interface GraphLayout extends Size {
  boxes: Map<string, Box>;
  /** Each holds nodes that stand alike to one other node, and shares one edge among them. */
  frames: Box[];
  /** An edge ends at the frame of its node, so several may get one curve, and an edge within a frame gets none. */
  curveOf: (edge: GraphEdge) => Curve | undefined;
}

/** What the layers place as one: a node, or a grid of them. */
interface Block extends Size {
  nodes: GraphNode[];
  cell: Size;
  rows: number;
}

const GAP = 10;
const PADDING = 8;
const CELL_GAP = 6;
/** More leaves than this on one node make a layer too tall to read. */
const FAN = 11;

/**
 * In layers, with what is used on the left, so that a change travels to the right as it does in the waves.
 * Nothing in it is random: the same nodes and edges always give the same drawing.
 */
export function layOut(
  nodes: readonly GraphNode[],
  edges: readonly GraphEdge[],
  sizeOf: (node: GraphNode) => Size,
): GraphLayout {
  const main = edges.filter((edge) => edge.main && !edge.carried?.returns);
  const { blocks, loose } = blocksOf(nodes, main, sizeOf);
  const blockOf = new Map(blocks.flatMap((block, index) => block.nodes.map(({ id }) => [id, String(index)])));
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>().setGraph({
    rankdir: 'LR',
    nodesep: GAP,
    edgesep: 6,
    ranksep: 60,
  });
  blocks.forEach(({ width, height }, index) => graph.setNode(String(index), { width, height }));
  for (const { from, to, carried } of main)
    graph.setEdge(blockOf.get(to) ?? '', blockOf.get(from) ?? '', { weight: carried ? 8 : 1 });
  if (main.length > 0) layOutLayers(graph);

  const placed = blocks.map((block, index) => {
    const { x = 0, y = 0, width, height } = graph.node(String(index));
    return { block, box: { x, y, width, height } };
  });
  // The nodes of a layer share their left and right edges, which gives the edges a clear run.
  for (const layer of group(placed, ({ box }) => Math.round(box.x)).values()) {
    const singles = layer.filter(({ block }) => block.nodes.length === 1);
    const [room, width] = [layer, singles].map((some) => Math.max(...some.map(({ box }) => box.width))) as [
      number,
      number,
    ];
    for (const { box } of singles) box.width = width;
    for (const { box } of layer) box.x -= (room - box.width) / 2;
    // A cause that has its layer to itself stands level with its effects.
    const [only, other] = layer;
    const effects = main.filter(({ to, carried }) => carried && to === only?.block.nodes[0]?.id);
    const level = mean(effects, ({ from }) => placed[Number(blockOf.get(from))]?.box.y);
    if (only?.block.nodes.length === 1 && !other && level !== undefined) only.box.y = level;
  }

  const boxes = new Map(placed.flatMap(({ block, box }) => cellsOf(block, box)));
  const { width = 0, height = 0 } = main.length > 0 ? graph.graph() : {};
  const size = shelve(loose, sizeOf, boxes, { width, height });
  const outer = placed.map(({ box }) => box);
  const curves = new Map<string, Curve>();
  const curveOf = (edge: GraphEdge) => {
    const [from, to] = [edge.from, edge.to].map((id) => outer[Number(blockOf.get(id))] ?? boxes.get(id));
    if (!from || !to || from === to) return undefined;
    return getOrCreate(curves, JSON.stringify([from, to, edge.carried]), () =>
      edge.carried ? curveBetween(to, from, outer, 'right') : curveBetween(from, to, outer, 'left'),
    );
  };
  const frames = placed.filter(({ block }) => block.nodes.length > 1).map(({ box }) => box);
  return { ...size, boxes, frames, curveOf };
}

function blocksOf(nodes: readonly GraphNode[], edges: GraphEdge[], sizeOf: (node: GraphNode) => Size) {
  const ties = group(
    edges.flatMap(({ from, to, inherits, carried }) => [
      { id: from, other: to, tie: `to ${to} ${carried ? 'carried' : inherits}` },
      { id: to, other: from, tie: `from ${from} ${inherits}` },
    ]),
    ({ id }) => id,
  );
  const linked = nodes.filter(({ id }) => ties.has(id));
  const isLeaf = ({ id }: GraphNode) => new Set(ties.get(id)?.map(({ other }) => other)).size === 1;
  const hubOf = ({ id }: GraphNode) => ties.get(id)?.[0]?.other;
  const fans = group(linked.filter(isLeaf), hubOf);
  const isInFan = (node: GraphNode) => isLeaf(node) && (fans.get(hubOf(node))?.length ?? 0) > FAN;
  const alike = group(linked, (node) =>
    isInFan(node)
      ? ties
          .get(node.id)
          ?.map(({ tie }) => tie)
          .sort()
          .join('\n')
      : node.id,
  );
  return {
    blocks: [...alike.values()].map((some) => blockOf(some, sizeOf)),
    loose: nodes.filter(({ id }) => !ties.has(id)),
  };
}

function blockOf(nodes: GraphNode[], sizeOf: (node: GraphNode) => Size): Block {
  const sizes = nodes.map(sizeOf);
  const cell = {
    width: Math.max(...sizes.map(({ width }) => width)),
    height: Math.max(...sizes.map(({ height }) => height)),
  };
  if (nodes.length === 1) return { nodes, cell, rows: 1, ...cell };
  // A little wider than it is tall.
  const columns = Math.max(1, Math.round(Math.sqrt((1.3 * nodes.length * (cell.height + CELL_GAP)) / cell.width)));
  const rows = Math.ceil(nodes.length / columns);
  const rank = ({ edited, compiled, spared }: GraphNode) =>
    [edited, compiled, spared, 1].findIndex((amount) => amount > 0);
  return {
    nodes: nodes.toSorted((a, b) => rank(a) - rank(b) || a.label.localeCompare(b.label, 'en')),
    cell,
    rows,
    width: Math.ceil(nodes.length / rows) * (cell.width + CELL_GAP) - CELL_GAP + 2 * PADDING,
    height: rows * (cell.height + CELL_GAP) - CELL_GAP + 2 * PADDING,
  };
}

function cellsOf({ nodes, cell, rows }: Block, box: Box): [string, Box][] {
  const [left, top] = [box.x - box.width / 2 + PADDING, box.y - box.height / 2 + PADDING];
  return nodes.map(({ id }, index) => {
    const x = left + Math.floor(index / rows) * (cell.width + CELL_GAP) + cell.width / 2;
    const y = top + (index % rows) * (cell.height + CELL_GAP) + cell.height / 2;
    return [id, nodes.length === 1 ? box : { x, y, ...cell }];
  });
}

/** Nodes without edges go in rows below the rest, where they would otherwise make one tall layer. */
function shelve(nodes: GraphNode[], sizeOf: (node: GraphNode) => Size, boxes: Map<string, Box>, above: Size): Size {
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
