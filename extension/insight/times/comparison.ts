import type { BuildReport } from '../../model/report';
import { COLD } from '../../model/time-text';
import { code, count, duration, figure, fileNameOf } from '../../model/wording';
import { compareText, distinct, sum } from '../collections';
import { tallyOf } from '../tally';
import { type Cost, costsOf } from './costs';
import { sourceTimesOf, wasCold } from './source-times';

/** What made one build slower or quicker than another. Each list has the largest difference first. */
export interface Comparison {
  build: number;
  other: number;
  ms: number;
  otherMs: number;
  summary: string;
  costs: (Cost & { otherMs: number })[];
  /** A time is absent where that build didn't compile the source. */
  sources: { path: string; ms?: number; otherMs?: number }[];
  sourceCount: number;
}

export function comparisonOf(build: BuildReport, other: BuildReport, limit: number): Comparison {
  const [ours, theirs] = [costsOf(build), costsOf(other)];
  const costs = [
    ...ours.map((cost) => ({ ...cost, otherMs: theirs.find(({ label }) => label === cost.label)?.ms ?? 0 })),
    ...theirs
      .filter((cost) => ours.every(({ label }) => label !== cost.label))
      .map((cost) => ({ ...cost, ms: 0, otherMs: cost.ms })),
  ].sort((a, b) => Math.abs(growthOf(b)) - Math.abs(growthOf(a)));
  const sources = pairedSources(build, other);
  return {
    build: build.id,
    other: other.id,
    ms: build.ms,
    otherMs: other.ms,
    summary: summaryOf(build, other, costs, sources),
    costs,
    sources: sources.slice(0, limit),
    sourceCount: sources.length,
  };
}

function growthOf({ ms = 0, otherMs = 0 }: { ms?: number; otherMs?: number }): number {
  return ms - otherMs;
}

/** None if a build that compiled has no times of sources, as each would seem to be the other's alone. */
function pairedSources(...builds: [BuildReport, BuildReport]): Comparison['sources'] {
  if (builds.some((build) => sourceTimesOf(build).length === 0 && tallyOf(build).compiled > 0)) return [];
  const [ours, theirs] = builds.map((build) => new Map(sourceTimesOf(build).map(({ path, ms }) => [path, ms])));
  return distinct([...(ours?.keys() ?? []), ...(theirs?.keys() ?? [])])
    .map((path) => ({ path, ms: ours?.get(path), otherMs: theirs?.get(path) }))
    .sort((a, b) => Math.abs(growthOf(b)) - Math.abs(growthOf(a)) || compareText(a.path, b.path));
}

function summaryOf(
  build: BuildReport,
  other: BuildReport,
  costs: Comparison['costs'],
  sources: Comparison['sources'],
): string {
  const growth = build.ms - other.ms;
  if (Math.abs(growth) * 20 <= Math.max(build.ms, other.ms))
    return `Build ${build.id} took about as long as build ${other.id}.`;
  const [sign, way] = growth > 0 ? [1, 'more'] : [-1, 'less'];
  const opening = `Build ${build.id} took ${duration(growth * sign)} ${way} than build ${other.id}`;
  const compiling = sign * sum(costs.filter(({ owner }) => owner === 'compiler').map(growthOf));
  const cost = costs.find((each) => each.owner !== 'compiler' && growthOf(each) * sign > 0);
  if (cost && growthOf(cost) * sign > compiling) {
    const cause = cost.cause === undefined || sign < 0 ? '' : `, as ${cost.cause}`;
    return `${opening}: ${cost.label} took ${duration(growthOf(cost) * sign)} ${way}${cause}.`;
  }
  if (compiling <= 0) return `${opening}.`;
  const cold = sign > 0 && wasCold(build) && !wasCold(other) ? COLD : '';
  const source = sources.find((each) => growthOf(each) * sign > 0);
  if (source && growthOf(source) * sign * 2 > compiling)
    return `${opening}: compiling ${code(fileNameOf(source.path))} took ${duration(growthOf(source) * sign)} ${way}${cold}.`;
  const [compiled, otherCompiled] = [tallyOf(build).compiled, tallyOf(other).compiled];
  const amounts = `${count(compiled, 'source')} against ${figure(otherCompiled)}`;
  return `${opening}: compiling took ${duration(compiling)} ${way}, for ${amounts}${cold}.`;
}
