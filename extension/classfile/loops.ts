import type { Block, ControlFlow, FlowEdge } from '../model/bytecode';

interface Node {
  block: Block;
  successors: Node[];
  predecessors: Node[];
  /** Its place in a depth-first postorder from the entry. */
  order: number;
  dominator?: Node;
}

/** Finds the natural loops: an edge closes one if every path to its start passes through its end. */
export function markLoops(blocks: Block[], edges: FlowEdge[]): ControlFlow {
  const nodes = new Map<number, Node>(
    blocks.map((block) => [block.start, { block, successors: [], predecessors: [], order: -1 }]),
  );
  const links = edges.flatMap((edge) => {
    const [from, to] = [nodes.get(edge.from), nodes.get(edge.to)];
    return from && to ? [{ edge, from, to }] : [];
  });
  for (const { from, to } of links) {
    from.successors.push(to);
    to.predecessors.push(from);
  }
  const entry = nodes.get(0);
  if (entry) findDominators(entry);

  const bodies = new Map<Node, Set<Node>>();
  for (const { edge, from, to } of links) {
    // javac lets the handler of a `finally` or `synchronized` cover itself, which nobody would call a loop.
    if (edge.kind === 'exception' || !from.block.reachable || commonDominator(from, to) !== to) continue;
    edge.back = true;
    bodies.set(to, (bodies.get(to) ?? new Set([to])).add(from));
  }
  const loops = [...bodies].map(([header, body]) => {
    for (const node of body) {
      node.block.depth++;
      if (node === header) continue;
      for (const predecessor of node.predecessors) if (predecessor.block.reachable) body.add(predecessor);
    }
    return { header: header.block.start, blocks: [...body].map(({ block }) => block.start).sort((a, b) => a - b) };
  });
  return { blocks, edges, loops: loops.sort((a, b) => a.header - b.header) };
}

function findDominators(entry: Node): void {
  const others = postorder(entry).reverse().slice(1);
  entry.dominator = entry;
  for (let changed = true; changed;) {
    changed = false;
    for (const node of others) {
      const dominator = node.predecessors.filter((each) => each.dominator).reduce(commonDominator);
      changed ||= dominator !== node.dominator;
      node.dominator = dominator;
    }
  }
}

function commonDominator(first: Node, second: Node): Node {
  let [a, b] = [first, second];
  while (a !== b) {
    if (a.order < b.order) a = a.dominator ?? b;
    else b = b.dominator ?? a;
  }
  return a;
}

/** With a stack of its own, since a method can have tens of thousands of blocks in a row. */
function postorder(entry: Node): Node[] {
  const order: Node[] = [];
  const stack = [{ node: entry, next: 0 }];
  entry.block.reachable = true;
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const successor = top.node.successors[top.next++];
    if (!successor) {
      top.node.order = order.push(top.node);
      stack.pop();
    } else if (!successor.block.reachable) {
      successor.block.reachable = true;
      stack.push({ node: successor, next: 0 });
    }
  }
  return order;
}
