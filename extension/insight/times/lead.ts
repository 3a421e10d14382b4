import type { BuildReport } from '../../model/report';
import { COLD, describeSpot } from '../../model/time-text';
import { capitalised, code, count, duration, fileNameOf, shortNameOf } from '../../model/wording';
import { sum } from '../collections';
import { tallyOf } from '../tally';
import { type Cost, costsOf } from './costs';
import { processorTimesOf, sourceTimesOf, type TimedSource, wasCold } from './source-times';

/** A sentence on the largest cost of a build. Nothing for a build with no times on record. */
export function leadOf(build: BuildReport): string | undefined {
  const costs = costsOf(build);
  const compiling = sum(costs.filter(({ owner }) => owner === 'compiler').map(({ ms }) => ms));
  const other = costs.find(({ owner, name }) => owner !== 'compiler' && name !== 'other');
  if (other && other.ms > compiling) return `${capitalised(describeCost(other, build))}.`;
  return compiling === 0 ? undefined : `${capitalised(describeCompiling(compiling, build))}.`;
}

function describeCost({ label, ms, cause }: Cost, build: BuildReport): string {
  return `${label} ${took(ms, build)}${cause === undefined ? '' : `, as ${cause}`}`;
}

/** One source or processor stands for the compilers if it took longer than all others together. */
function describeCompiling(ms: number, build: BuildReport): string {
  const [[source], [processor]] = [sourceTimesOf(build), processorTimesOf(build)];
  const { compiled } = tallyOf(build);
  const cold = wasCold(build) ? COLD : '';
  if (processor && processor.ms * 2 > ms)
    return `the processor ${code(shortNameOf(processor.name))} ${took(processor.ms, build)}`;
  if (source && compiled > 1 && source.ms * 2 > ms)
    return `compiling ${code(fileNameOf(source.path))} ${took(source.ms, build)}${mostlyIn(source)}`;
  if (source && compiled === 1)
    return `compiling ${code(fileNameOf(source.path))} ${took(ms, build)}${mostlyIn(source) || cold}`;
  return `compiling ${count(compiled, 'source')} ${took(ms, build)}${cold}`;
}

function mostlyIn({ ms, spots: [spot] }: TimedSource): string {
  if (!spot || spot.count > 1 || spot.ms * 2 < ms) return '';
  return `, with ${duration(spot.ms)} in ${describeSpot(spot)}${spot.line > 0 ? ` at line ${spot.line}` : ''}`;
}

function took(ms: number, build: BuildReport): string {
  return `took ${duration(Math.min(ms, build.ms))} of ${duration(build.ms)}`;
}
