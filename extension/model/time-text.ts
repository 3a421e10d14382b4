import type { Phase, SlowSpot, Wait } from './report';
import { code, duration, figure, shortNameOf } from './wording';

/** Each is the subject of a sentence, and may hold code. */
export const PHASE_LABELS: Record<Phase['name'], string> = {
  resolve: 'finding the compiler and the libraries',
  detect: 'finding what changed',
  restore: 'taking results from the cache',
  scalac: 'compiling Scala',
  javac: 'compiling Java',
  analyse: 'reading what the compiler made',
  compare: 'comparing names',
  commit: 'saving the output and the analysis',
};

export const COLD = ', in a compiler that had only just started';

export function labelOfWait({ name, subject = '' }: Pick<Wait, 'name' | 'subject'>): string {
  return {
    start: 'starting Spelter',
    load: 'reading the project',
    import: `importing from ${subject}`,
    generate: `the build step ${code(subject)}`,
    lock: 'waiting for its turn',
    download: `fetching ${subject}`,
    plugin: `preparing ${subject}`,
    jvm: 'starting a JVM',
    prepare: 'checking the outputs',
    cache: 'writing to the cache',
  }[name];
}

/** Such as ``the macro `Show.derive` ``, or `12 short implicit searches`. */
export function describeSpot({ kind, name, count: amount }: SlowSpot): string {
  const [one, several] = {
    macro: ['macro expansion', 'macro expansions'],
    inline: ['inline call', 'inline calls'],
    implicit: ['implicit search', 'implicit searches'],
    processor: ['processor', 'processors'],
  }[kind] as [string, string];
  if (amount > 1) return `${figure(amount)} short ${several}`;
  if (name === '' || name === '?') return `${/^i/.test(one) ? 'an' : 'a'} ${one}`;
  if (kind === 'implicit') return `the implicit search for ${code(name)}`;
  return `the ${kind === 'inline' ? 'inline call of' : kind} ${code(shortNameOf(name))}`;
}

/** Such as `about 1.2 s`. */
export function roughly(ms: number): string {
  return `about ${duration(ms < 1000 ? Math.max(10, Math.round(ms / 10) * 10) : ms)}`;
}

/** An impact's summary, and then its time. */
export function describeImpact({ summary, ms }: { summary: string; ms?: number }): string {
  return ms ? `${summary} That takes ${roughly(ms)}.` : summary;
}
