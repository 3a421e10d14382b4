import type { Advice } from '../../model/advice';
import { getOrCreate } from '../../model/collections';
import { fnv } from '../../model/fnv';
import type { Records } from '../../model/records';
import { compareText } from '../collections';
import type { Evidence, Finding } from './finding';
import { findInHistory } from './history';
import { findFarReachingMacros } from './macros';
import { findCostlyMembers } from './members';
import { findNeedlessOrder } from './modules';
import { findSourcesToSplit } from './sources';

const KEPT = 30;
/** Of one kind on one source. */
const KEPT_ALIKE = 2;

/** What would save most comes first: the time of one saving, by how often there has been occasion. */
export async function adviceOnRecords(records: Records): Promise<Advice[]> {
  if (records.advice) return records.advice;
  const texts = new Map<string, readonly (string | undefined)[]>();
  const lines = (path: string) => getOrCreate(texts, path, () => records.lines(path) ?? []);
  const evidence: Evidence = { churn: await records.churn(), analysis: await records.analysis(), lines };
  const history = records.builds().flatMap(({ id }) => records.build(id) ?? []);
  const dismissed = records.dismissed();
  const findings = [
    ...findCostlyMembers(evidence),
    ...findFarReachingMacros(evidence),
    ...findSourcesToSplit(evidence),
    ...findNeedlessOrder(evidence),
    ...findInHistory(history),
  ];
  const [alike, standing] = [new Map<string, number>(), new Set<string>()];
  const isAmongTheFew = ({ id, kind, path }: Advice) => {
    const others = alike.get(`${kind} ${path}`) ?? 0;
    alike.set(`${kind} ${path}`, others + 1);
    return others < KEPT_ALIKE && standing.add(id).size <= KEPT;
  };
  return findings
    .sort((a, b) => weightOf(b) - weightOf(a) || b.sources - a.sources || compareText(a.key, b.key))
    .map(({ key, ...finding }) => {
      const id = idOf(`${finding.kind} ${key}`);
      return { id, ...finding, isDismissed: dismissed.includes(id) };
    })
    .filter((piece) => piece.isDismissed || isAmongTheFew(piece));
}

/** What hasn't changed of late may yet, and so counts as half a time. */
function weightOf({ savedMs = 0, occasions }: Finding): number {
  return savedMs * ((occasions?.count ?? 0) || 0.5);
}

function idOf(text: string): string {
  return fnv(text).toString(16).padStart(8, '0');
}
