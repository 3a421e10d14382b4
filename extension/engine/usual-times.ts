// What a source usually takes in a warm compiler, learned from the waves that compile it. Estimates rest on this.
import type { Wave } from '../model/report';
import { WAVE_OVERHEAD } from '../model/source';
import { tenths } from '../model/stopwatch';
import type { ModuleBuild } from './context';

/** A source that is compiled alone, or on a busy machine, takes longer. Only a jump beyond this is the source's own. */
const JUMP = { factor: 2, ms: 500 };
/** What a larger wave spends beside its sources grows with their number. */
const SMALL_WAVE = 10;

export function learnTimes(build: ModuleBuild): void {
  const { record, state } = build;
  record.report.waves.forEach((wave, index) => {
    if (wave.outcome !== 'succeeded') return;
    const ms = record.report.phases.reduce((sum, phase) => sum + (phase.wave === index ? phase.ms : 0), 0);
    learnSources(wave, build);
    learnOverhead(wave, ms * record.warmthOf(wave), build);
  });
  for (const path of record.report.deleted)
    if (!state.graph.sources.has(path)) state.tables.set('times', path, undefined);
}

function learnSources(wave: Wave, { record, state: { tables } }: ModuleBuild): void {
  for (const { path, ms = 0 } of wave.sources.slice(wave.isCold && wave.sources.length > SMALL_WAVE ? 1 : 0)) {
    const [known, measured] = [tables.table('times').get(path), tenths(ms * record.warmthOf(wave))];
    if (known === undefined || measured < known || measured > known * JUMP.factor + JUMP.ms)
      tables.set('times', path, measured);
  }
}

/** It falls faster than it rises, as noise only adds. */
function learnOverhead({ sources, isCold }: Wave, ms: number, { state: { tables } }: ModuleBuild): void {
  const usual = tables.table('times');
  const known = usual.get(WAVE_OVERHEAD);
  if (known !== undefined && (isCold || sources.length > SMALL_WAVE)) return;
  const expected = sources.reduce((sum, { path }) => sum + (usual.get(path) ?? 0), 0);
  const measured = Math.max(0, ms - expected) / Math.max(1, Math.ceil(sources.length / SMALL_WAVE));
  const weight = known === undefined ? 1 : measured < known ? 1 / 2 : 1 / 4;
  tables.set('times', WAVE_OVERHEAD, tenths(measured * weight + (known ?? 0) * (1 - weight)));
}
