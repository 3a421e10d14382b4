import { groupBy, getOrCreate } from '../model/collections';

export interface Arc<N> {
  from: N;
  to: N;
  /** How much it would take to remove it. */
  weight: number;
}

/** The groups of two or more nodes that all reach each other. Tarjan's method, without recursion: chains get long. */
export function stronglyConnectedComponents<N>(arcs: readonly Arc<N>[]): N[][] {
  const out = groupBy(arcs, ({ from }) => from);
  const marks = new Map<N, { index: number; low: number; open: boolean }>();
  const open: N[] = [];
  const components: N[][] = [];
  const enter = (node: N) => {
    const mark = { index: marks.size, low: marks.size, open: true };
    marks.set(node, mark);
    return { mark, arcs: (out.get(node) ?? []).values(), depth: open.push(node) - 1 };
  };
  for (const root of out.keys()) {
    const stack = marks.has(root) ? [] : [enter(root)];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const arc = top.arcs.next().value;
      if (arc) {
        const seen = marks.get(arc.to);
        if (!seen) stack.push(enter(arc.to));
        else if (seen.open) top.mark.low = Math.min(top.mark.low, seen.index);
        continue;
      }
      stack.pop();
      const parent = stack.at(-1);
      if (parent) parent.mark.low = Math.min(parent.mark.low, top.mark.low);
      if (top.mark.low < top.mark.index) continue;
      const component = open.splice(top.depth);
      for (const node of component) marks.set(node, { index: 0, low: 0, open: false });
      if (component.length > 1) components.push(component);
    }
  }
  return components;
}

/** Past this many steps, finding the very fewest arcs costs more than a person would wait. */
const EFFORT = 5_000_000;

/** Light arcs without which no cycle is left. The fewest is NP-hard, so this orders the nodes greedily. */
export function feedbackArcsOf<N, A extends Arc<N>>(arcs: readonly (A & Arc<N>)[]): A[] {
  const place = new Map(greedyOrder<N>(arcs).map((node, index) => [node, index]));
  const isBackward = ({ from, to }: Arc<N>) => (place.get(from) ?? 0) > (place.get(to) ?? 0);
  const backward = arcs.filter(isBackward).sort((a, b) => b.weight - a.weight);
  if (backward.length * arcs.length > EFFORT) return backward;

  const kept = groupBy<Arc<N>, N>(
    arcs.filter((arc) => !isBackward(arc)),
    ({ from }) => from,
  );
  const next = (node: N) => kept.get(node)?.map(({ to }) => to) ?? [];
  return backward.filter((arc) => {
    if (shortestPath([arc.to], (node) => node === arc.from, next)) return true;
    getOrCreate(kept, arc.from, () => []).push(arc);
    return false;
  });
}

/** Breadth first. The path includes both of its ends. */
export function shortestPath<N>(
  starts: readonly N[],
  isGoal: (node: N) => boolean,
  next: (node: N) => Iterable<N>,
): N[] | undefined {
  const cameFrom = new Map<N, N | undefined>(starts.map((start) => [start, undefined]));
  for (const node of cameFrom.keys()) {
    if (isGoal(node)) {
      const path: N[] = [];
      for (let at: N | undefined = node; at !== undefined; at = cameFrom.get(at)) path.push(at);
      return path.reverse();
    }
    for (const neighbour of next(node)) if (!cameFrom.has(neighbour)) cameFrom.set(neighbour, node);
  }
  return undefined;
}

/** After Eades, Lin and Smyth: sinks go last, and otherwise the node with most weight going out goes next. */
function greedyOrder<N>(arcs: readonly Arc<N>[]): N[] {
  const left = new Map<N, { out: number; in: number; arcs: Arc<N>[] }>();
  const weigh = (arc: Arc<N>, sign: number) => {
    const [from, to] = [left.get(arc.from), left.get(arc.to)];
    if (from) from.out += sign * arc.weight;
    if (to) to.in += sign * arc.weight;
  };
  for (const arc of arcs) {
    for (const node of [arc.from, arc.to]) getOrCreate(left, node, () => ({ out: 0, in: 0, arcs: [] })).arcs.push(arc);
    weigh(arc, 1);
  }
  const [front, back]: [N[], N[]] = [[], []];
  while (left.size > 0) {
    let best: { node: N; score: number; isSink: boolean } | undefined;
    for (const [node, weights] of left) {
      const score = weights.out === 0 || weights.in === 0 ? Infinity : weights.out - weights.in;
      if (!best || score > best.score) best = { node, score, isSink: weights.out === 0 };
      if (score === Infinity) break;
    }
    if (!best) break;
    (best.isSink ? back : front).push(best.node);
    for (const arc of left.get(best.node)?.arcs ?? []) if (left.has(arc.from) && left.has(arc.to)) weigh(arc, -1);
    left.delete(best.node);
  }
  return [...front, ...back.reverse()];
}
