// What a source usually takes in a warm compiler, learned from the waves that compile it. Estimates rest on this.
import type { ModuleReport } from '../model/report';
import { WAVE_OVERHEAD } from '../model/source';
import { tenths } from '../model/stopwatch';
import type { ModuleBuild } from './context';

/** A source that is compiled alone also pays for loading all that it refers to, so only a jump beyond this is its own. */
const JUMP = { factor: 2, ms: 500 };

export function learnTimes({ state: { tables, graph }, record }: ModuleBuild): void {
  const usual = tables.table('times');
  record.report.waves.forEach((wave, index) => {
    const { sources, outcome } = wave;
    if (outcome !== 'succeeded') return;
    const warmth = record.warmthOf(wave);
    let expected = 0;
    for (const { path, ms = 0 } of sources) {
      const [known, measured] = [usual.get(path), tenths(ms * warmth)];
      const hasJumped = known !== undefined && measured > known * JUMP.factor + JUMP.ms;
      if (known === undefined || measured < known || hasJumped) tables.set('times', path, measured);
      expected += usual.get(path) ?? 0;
    }
    if (sources.length > SMALL_WAVE && usual.has(WAVE_OVERHEAD)) return;
    const overhead =
      Math.max(0, msOfWave(record.report, index) * warmth - expected) / Math.ceil(sources.length / SMALL_WAVE);
    const before = usual.get(WAVE_OVERHEAD) ?? overhead;
    tables.set(
      'times',
      WAVE_OVERHEAD,
      tenths(overhead < before ? (before + overhead) / 2 : (3 * before + overhead) / 4),
    );
  });
  for (const path of record.report.deleted) if (!graph.sources.has(path)) tables.set('times', path, undefined);
}

const SMALL_WAVE = 10;

function msOfWave({ phases }: ModuleReport, wave: number): number {
  return phases.reduce((sum, phase) => sum + (phase.wave === wave ? phase.ms : 0), 0);
}
