import { graphlib, layout } from '@dagrejs/dagre';
import { curveBasis, line } from 'd3';
import {
  type Block,
  type ControlFlow,
  type FlowEdge,
  type InstructionView,
  type MethodView,
  plainText,
} from '../../extension/model/bytecode';
import { briefly } from './rich-text';

export const LINE_HEIGHT = 16;
export const PADDING = 8;
export const TITLE_HEIGHT = 22;
/** That of the 11 px monospaced text, which the styles hold to it. */
const CHARACTER_WIDTH = 6.7;
const MAX_CHARACTERS = 40;
const MAX_LINES = 8;

export interface PlacedBlock extends Block {
  x: number;
  y: number;
  width: number;
  height: number;
  title: string;
  lines: string[];
}

export interface PlacedEdge extends FlowEdge {
  path: string;
  text: string;
  x: number;
  y: number;
}

export interface Drawing {
  width: number;
  height: number;
  blocks: PlacedBlock[];
  edges: PlacedEdge[];
}

interface Point {
  x: number;
  y: number;
}

const curve = line<Point>(
  ({ x }) => x,
  ({ y }) => y,
).curve(curveBasis);

export function drawingOf(flow: ControlFlow, method: MethodView): Drawing {
  const graph = new graphlib.Graph({ multigraph: true });
  const frame = { nodesep: 32, ranksep: 32, edgesep: 16, marginx: 24, marginy: 16, width: 0, height: 0 };
  graph.setGraph(frame);

  const headers = new Set(flow.loops.map(({ header }) => header));
  const blocks = flow.blocks.map((block) => {
    const instructions = method.instructions.filter(({ offset }) => offset >= block.start && offset <= block.last);
    const [title, lines] = [titleOf(block, instructions, headers.has(block.start)), linesOf(instructions)];
    const width = Math.max(title.length, ...lines.map((text) => text.length)) * CHARACTER_WIDTH + 2 * PADDING;
    // dagre writes the centre into the object that it is given.
    const placed = {
      ...block,
      title,
      lines,
      width,
      height: TITLE_HEIGHT + lines.length * LINE_HEIGHT + PADDING,
      x: 0,
      y: 0,
    };
    graph.setNode(String(block.start), placed);
    return placed;
  });

  const fallsThrough = new Set(flow.edges.filter(({ kind }) => kind === 'next').map(({ from }) => from));
  const routes = flow.edges.map((edge) => {
    const isConditional = edge.kind === 'jump' && fallsThrough.has(edge.from);
    const text = clipped(edge.label ?? (isConditional ? 'taken' : ''), 24);
    const size = text === '' ? {} : { width: text.length * CHARACTER_WIDTH, height: LINE_HEIGHT, labelpos: 'c' };
    const route = { ...size, weight: edge.kind === 'next' ? 3 : 1, points: [] as Point[], x: 0, y: 0 };
    // Laid out in reverse, so that the head of a loop stays above its body.
    const [from, to] = edge.back ? [edge.to, edge.from] : [edge.from, edge.to];
    graph.setEdge(String(from), String(to), route, `${edge.kind} ${String(edge.back)}`);
    return { edge, text, route };
  });

  // Unseen edges put what follows a loop below its end, and so outside the curve that closes it.
  for (const { header, blocks: body } of flow.loops) {
    const end = body.at(-1) ?? header;
    for (const { from, to, kind } of flow.edges) {
      if (from === header && kind !== 'exception' && to > end) graph.setEdge(String(end), String(to), {}, 'after');
    }
  }

  layout(graph);
  const { width, height } = graph.graph() as typeof frame;
  return {
    width,
    height,
    blocks: blocks.map((block) => ({ ...block, x: block.x - block.width / 2, y: block.y - block.height / 2 })),
    edges: routes.map(({ edge, text, route: { points, x, y } }) => {
      return { ...edge, text, x, y, path: curve(edge.back ? points.toReversed() : points) ?? '' };
    }),
  };
}

function titleOf(block: Block, instructions: InstructionView[], isHeader: boolean): string {
  const numbers = instructions.flatMap((instruction) => instruction.line ?? []).sort((a, b) => a - b);
  const [first, last] = [numbers[0], numbers.at(-1)];
  const lines =
    first === undefined ? `offset ${block.start}` : first === last ? `line ${first}` : `lines ${first}–${last ?? ''}`;
  const role = block.start === 0 ? ['entry'] : block.reachable ? [] : ['unreachable'];
  return [...role, ...(isHeader ? ['loop'] : []), lines].join(' · ');
}

function linesOf(instructions: InstructionView[]): string[] {
  const width = String(instructions.at(-1)?.offset).length;
  const texts = instructions.map(({ offset, mnemonic, operands }) => {
    const brief = briefly(operands);
    const named = brief.findLast((span) => typeof span !== 'string' && span.link.kind === 'class');
    const shown = plainText(named ? [named] : brief).replace(/^#\d+ /, '');
    return clipped(`${String(offset).padStart(width)}  ${mnemonic} ${shown}`, MAX_CHARACTERS);
  });
  if (texts.length <= MAX_LINES) return texts;
  const half = MAX_LINES / 2 - 1;
  return [...texts.slice(0, half), `${' '.repeat(width)}  … ${texts.length - 2 * half} more`, ...texts.slice(-half)];
}

function clipped(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}
