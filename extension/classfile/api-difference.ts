import type { ClassDifference } from '../model/bytecode';
import type { ClassSummary, MemberSummary } from './summary';

/** What differs between two summaries. Members that differ only in their descriptor are paired by name. */
export function declarationDifferences(
  before: ClassSummary | undefined,
  after: ClassSummary | undefined,
): ClassDifference['declarations'] {
  if (!before || !after) return [{ before: before?.declaration, after: after?.declaration }];
  const differences: ClassDifference['declarations'] = [];
  if (before.declaration !== after.declaration) {
    differences.push({ before: before.declaration, after: after.declaration });
  }
  const lost = onlyIn(before, after);
  const gained = new Set(onlyIn(after, before));
  const partners = new Map<MemberSummary, MemberSummary>();
  for (const exact of [true, false]) {
    for (const old of lost.filter((member) => !partners.has(member))) {
      const partner = [...gained].find(
        (now) => now.name === old.name && now.kind === old.kind && (!exact || now.descriptor === old.descriptor),
      );
      if (partner && gained.delete(partner)) partners.set(old, partner);
    }
  }
  for (const old of lost) differences.push({ before: old.declaration, after: partners.get(old)?.declaration });
  for (const now of gained) differences.push({ after: now.declaration });
  return differences;
}

function onlyIn(summary: ClassSummary, other: ClassSummary): MemberSummary[] {
  const known = new Set(other.members.map(({ declaration }) => declaration));
  return summary.members.filter(({ declaration }) => !known.has(declaration));
}
