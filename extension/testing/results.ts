import type { TestResult } from '../model/tests';
import type { Performed } from './jvm';

const FRAME = /^\s+at (?:\S*\/)?([^\s(]+)\.[^.\s(]+\([^:)]*:(\d+)\)/gm;

/** A JVM that did not get to the end fails the test that it was in, or else the suite. `sources` are those of its module. */
export function resultsOf(suite: string, { events, mishap }: Performed, sources: Map<string, string>): TestResult[] {
  const running = new Set<string>();
  const results: TestResult[] = [];
  for (const event of events) {
    if (event.kind === 'started') running.add(event.name);
    if (event.kind !== 'finished') continue;
    const { name, outcome, ms, message, stack, expected, actual } = event;
    running.delete(name);
    results.push({ name, outcome, ms, message, stack, expected, actual, at: placeIn(stack ?? '', sources) });
  }
  if (mishap === undefined) return results;
  const blamed = running.size > 0 ? [...running] : [suite];
  return [
    ...results,
    ...blamed.map((name): TestResult => ({ name, outcome: 'failed', ms: 0, message: `It ${mishap}.` })),
  ];
}

function placeIn(stack: string, sources: Map<string, string>): TestResult['at'] {
  for (const [, className = '', line] of stack.matchAll(FRAME)) {
    const path = sources.get(className);
    if (path !== undefined) return { path, line: Number(line) };
  }
  return undefined;
}
