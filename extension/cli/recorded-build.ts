import { SpelterError } from '../model/errors';
import type { BuildReport } from '../model/report';
import { listBuilds, readBuild } from '../store/history';

/** Without an id, the newest. */
export function buildFromHistory(root: string, id: number | undefined): BuildReport {
  const ids = listBuilds(root).map((build) => build.id);
  if (ids[0] === undefined) throw new SpelterError('Nothing has been built here yet. Run "spelter build" first.');
  const report = readBuild(root, id ?? ids[0]);
  if (report) return report;
  throw new SpelterError(`The history has no build ${id ?? ids[0]}. Choose from ${ids.at(-1) ?? 0} to ${ids[0]}.`);
}
