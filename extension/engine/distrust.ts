// After `clean`, or a difference that `verify` found, a module stays away from the caches until it has been compiled
// as a whole. Otherwise the result in doubt would come back from them, or go back into them.
import fs from 'node:fs';
import { writeSealed } from '../store/sealed-file';
import { statOf } from '../store/stamps';
import type { ModuleBuild } from './context';
import type { ModuleFiles } from './workspace';

export function distrust({ layout }: ModuleFiles, after: 'clean' | 'verify'): void {
  writeSealed(layout.distrusted, [[after]]);
}

export function isDistrusted({ layout }: ModuleFiles): boolean {
  return statOf(layout.distrusted) !== undefined;
}

/** For a build that has succeeded. */
export function trustIfAllCompiled(build: ModuleBuild): void {
  const { record, scan, layout } = build;
  if (!isDistrusted(build)) return;
  const compiled = new Set(record.report.waves.flatMap(({ sources }) => sources.map(({ path }) => path)));
  if ([...scan.sources.keys()].every((source) => compiled.has(source))) fs.rmSync(layout.distrusted, { force: true });
}
