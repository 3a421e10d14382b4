import fs from 'node:fs';
import path from 'node:path';
import type { BuildReport, BuildSummary } from '../model/report';
import { STATE_FOLDER, storedPath } from './layout';
import { readSealed, writeSealed } from './sealed-file';
import { statOf, statusAt } from './stamps';

const KEPT_BUILDS = 100;
const KEPT_BYTES = 64 << 20;

const summaries = new Map<string, { status: string; summary: BuildSummary | undefined }>();

export function historyFolder(root: string): string {
  return path.join(root, STATE_FOLDER, 'history');
}

/** Newest first. A damaged record is passed over. */
export function listBuilds(root: string): BuildSummary[] {
  return idsIn(root).flatMap((id) => summaryAt(fileOf(root, id)) ?? []);
}

export function newestBuild(root: string): BuildSummary | undefined {
  const [id] = idsIn(root);
  return id === undefined ? undefined : summaryAt(fileOf(root, id));
}

export function readBuild(root: string, id: number): BuildReport | undefined {
  return readSealed(fileOf(root, id))?.batches[1]?.[0] as BuildReport | undefined;
}

/** Gives the report its id. The caller holds the project's lock. */
export function recordBuild(root: string, unnumbered: BuildReport): BuildReport {
  const ids = idsIn(root);
  const report = { ...unnumbered, id: (ids[0] ?? 0) + 1 };
  // Paths outside the project belong to this machine.
  const modules = report.modules.map((module) => ({
    ...module,
    output: storedPath(root, path.resolve(root, module.output)),
    classpath: [],
  }));
  let bytes = writeSealed(fileOf(root, report.id), [[summaryOf(report)], [{ ...report, modules }]]);
  ids.forEach((id, index) => {
    bytes += statOf(fileOf(root, id))?.size ?? 0;
    if (index + 1 < KEPT_BUILDS && bytes < KEPT_BYTES) return;
    fs.rmSync(fileOf(root, id), { force: true });
    summaries.delete(fileOf(root, id));
  });
  return report;
}

export function summaryOf({ id, startedAt, ms, trigger, outcome, modules, diagnostics }: BuildReport): BuildSummary {
  const total = (count: (module: BuildReport['modules'][number]) => number) =>
    modules.reduce((sum, module) => sum + count(module), 0);
  return {
    id,
    startedAt,
    ms,
    trigger,
    outcome,
    compiled: total(({ waves }) => new Set(waves.flatMap(({ sources }) => sources.map((source) => source.path))).size),
    restored: total(({ restored }) => restored.length),
    sourceCount: total(({ sourceCount }) => sourceCount),
    waves: total(({ waves }) => waves.length),
    errors: diagnostics.filter(({ severity }) => severity === 'error').length,
    warnings: diagnostics.filter(({ severity }) => severity === 'warning').length,
  };
}

function summaryAt(file: string): BuildSummary | undefined {
  const status = statusAt(file);
  const known = summaries.get(file);
  if (known?.status === status) return known.summary;
  const summary = readSealed(file, 1)?.batches[0]?.[0] as BuildSummary | undefined;
  summaries.set(file, { status, summary });
  return summary;
}

function idsIn(root: string): number[] {
  const names = statOf(historyFolder(root)) ? fs.readdirSync(historyFolder(root)) : [];
  return names
    .filter((name) => /^\d+\.build$/.test(name))
    .map((name) => parseInt(name))
    .sort((a, b) => b - a);
}

function fileOf(root: string, id: number): string {
  return path.join(historyFolder(root), `${id}.build`);
}
