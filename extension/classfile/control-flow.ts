import type { Block, ControlFlow, FlowEdge } from '../model/bytecode';
import type { ClassFile, Member } from './class-file';
import { indexAtOffset, type Instruction, instructionsOf } from './instructions';
import { markLoops } from './loops';

const NEVER_FALLS_THROUGH = /^(goto|goto_w|ret|athrow|.?return|.*switch)$/;

/** The basic blocks of a method. One without code has none. */
export function controlFlowOf(c: ClassFile, method: Member): ControlFlow {
  const code = c.attribute('Code', method);
  if (!code) return { blocks: [], edges: [], loops: [] };
  const instructions = instructionsOf(c, code);
  const leaders = new Set([
    ...instructions.flatMap(({ targets }) => targets),
    ...code.handlers.flatMap(({ start, end, handler }) => [start, end, handler]),
  ]);

  const blocks: Block[] = [];
  const edges = new Edges();
  let start = 0;
  instructions.forEach((instruction, i) => {
    const next = instructions[i + 1]?.offset;
    const fallsThrough = !NEVER_FALLS_THROUGH.test(instruction.mnemonic);
    if (next !== undefined && fallsThrough && instruction.targets.length === 0 && !leaders.has(next)) return;
    blocks.push({ start, last: instruction.offset, depth: 0, reachable: false });
    if (next !== undefined && fallsThrough) edges.add(start, next, 'next');
    addJumps(edges, start, instruction);
    start = next ?? start;
  });

  const starts = blocks.map((block) => ({ offset: block.start }));
  for (const entry of code.handlers) {
    const caught = entry.type === 0 ? 'any' : c.pool.text(entry.type).replace(/.*\//, '');
    const covered = starts.slice(indexAtOffset(starts, entry.start), indexAtOffset(starts, entry.end));
    for (const { offset } of covered) edges.add(offset, entry.handler, 'exception', caught);
  }
  return markLoops(blocks, edges.list());
}

function addJumps(edges: Edges, from: number, { mnemonic, values, targets }: Instruction): void {
  const otherwise = targets.at(-1);
  targets.forEach((to, i) => {
    if (!mnemonic.endsWith('switch')) edges.add(from, to, 'jump');
    // A table fills the gaps between its keys with the default.
    else if (to !== otherwise || i === values.length) edges.add(from, to, 'case', String(values[i] ?? 'default'));
  });
}

/** Edges of one kind between the same two blocks become one, with all their labels. */
class Edges {
  private readonly edges = new Map<string, { edge: FlowEdge; labels: Set<string> }>();

  add(from: number, to: number, kind: FlowEdge['kind'], label?: string): void {
    const key = `${from} ${to} ${kind}`;
    const known = this.edges.get(key) ?? { edge: { from, to, kind, back: false }, labels: new Set<string>() };
    if (label !== undefined) known.labels.add(label);
    this.edges.set(key, known);
  }

  list(): FlowEdge[] {
    return [...this.edges.values()].map(({ edge, labels }) =>
      labels.size === 0 ? edge : { ...edge, label: [...labels].join(', ') },
    );
  }
}
