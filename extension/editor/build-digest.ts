import { headlineOf } from '../insight/headline';
import { describeReason } from '../model/reason-text';
import type { BuildReport, ModuleReport } from '../model/report';
import { count } from '../model/wording';
import type { BuildDigest } from './engine-protocol';

/** The explorer has the rest. */
const SOURCES_LOGGED_PER_WAVE = 10;

export function digestOf(report: BuildReport): BuildDigest {
  const { id, startedAt, ms, outcome, diagnostics } = report;
  const firstLooks = report.modules.flatMap(({ phases }) => phases[0]?.startMs ?? []);
  return {
    id,
    startedAt,
    ms,
    readAt: Date.parse(startedAt) + Math.ceil(firstLooks.reduce((a, b) => Math.min(a, b), ms)),
    outcome,
    diagnostics,
    headline: headlineOf(report),
    modules: report.modules.map(({ name, outcome, sourceCount, waves }) => ({
      name,
      outcome,
      sourceCount,
      compiled: new Set(waves.flatMap((wave) => wave.sources.map(({ path }) => path))).size,
    })),
    account: report.modules.flatMap(accountOf),
  };
}

function accountOf({ name, waves, restored }: ModuleReport): string[] {
  const lines = waves.flatMap(({ sources }, index) => {
    const shown = sources.slice(0, SOURCES_LOGGED_PER_WAVE);
    return [
      `${name}, wave ${index + 1}: ${count(sources.length, 'source')}`,
      ...shown.map(({ path, reasons }) => `  ${path}: ${reasons.map((reason) => describeReason(reason)).join('; ')}`),
      ...(sources.length > shown.length ? [`  and ${sources.length - shown.length} more`] : []),
    ];
  });
  return restored.length > 0
    ? [`${name}: ${count(restored.length, 'source')} restored from the cache`, ...lines]
    : lines;
}
