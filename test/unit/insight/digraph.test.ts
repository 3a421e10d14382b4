import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { feedbackArcsOf, stronglyConnectedComponents, shortestPath } from '../../../extension/insight/digraph';

const node = fc.integer({ min: 0, max: 9 });
const graphs = fc
  .uniqueArray(fc.record({ from: node, to: node, weight: fc.integer({ min: 1, max: 5 }) }), {
    maxLength: 30,
    selector: ({ from, to }) => `${from} ${to}`,
  })
  .map((arcs) => arcs.filter(({ from, to }) => from !== to));

function reaches(arcs, start, goal) {
  const seen = new Set([start]);
  for (const at of seen) for (const { from, to } of arcs) if (from === at) seen.add(to);
  return seen.has(goal);
}

describe('directed graphs', () => {
  test('two nodes share a component exactly when each reaches the other', () => {
    fc.assert(
      fc.property(graphs, node, node, (arcs, a, b) => {
        fc.pre(a !== b);
        const together = stronglyConnectedComponents(arcs).some(
          (component) => component.includes(a) && component.includes(b),
        );
        expect(together).toBe(reaches(arcs, a, b) && reaches(arcs, b, a));
      }),
      { numRuns: 500 },
    );
  });

  test('the feedback arcs break every cycle, and none of them could stay', () => {
    fc.assert(
      fc.property(graphs, (arcs) => {
        const feedback = feedbackArcsOf(arcs);
        const rest = arcs.filter((arc) => !feedback.includes(arc));
        expect(stronglyConnectedComponents(rest)).toEqual([]);
        for (const arc of feedback) expect(reaches(rest, arc.to, arc.from)).toBe(true);
      }),
      { numRuns: 500 },
    );
  });

  test('a ring is broken at its lightest arc', () => {
    const ring = [5, 5, 1, 5].map((weight, from) => ({ from, to: (from + 1) % 4, weight }));
    expect(feedbackArcsOf(ring)).toEqual([{ from: 2, to: 3, weight: 1 }]);
  });

  test('a ring of 50,000 does not overflow the stack', () => {
    const ring = Array.from({ length: 50_000 }, (_, from) => ({ from, to: (from + 1) % 50_000, weight: 1 }));
    expect(stronglyConnectedComponents(ring).map((component) => component.length)).toEqual([50_000]);
  });

  test('a path takes the short way, or is absent', () => {
    const next = (at) => ({ a: ['b', 'd'], b: ['c'], c: ['e'], d: ['e'] })[at] ?? [];
    expect(shortestPath(['a'], (at) => at === 'e', next)).toEqual(['a', 'd', 'e']);
    expect(shortestPath(['e'], (at) => at === 'a', next)).toBeUndefined();
  });
});
