// Slow sources that hold several unrelated classes, so that an edit to one compiles them all.
import type { ClassApi } from '../../model/api';
import { closure, groupBy } from '../../model/collections';
import { code, duration, figure, fileNameOf, shortNameOf } from '../../model/wording';
import { catalogueOf, type Entry } from '../catalogue';
import { sum, topOf } from '../collections';
import { declarationLine } from '../declaration';
import { type Evidence, type Finding, occasionsOf } from './finding';

/** A smaller saving is lost in the time that any build takes. */
const MIN_SAVED_MS = 150;
const CANDIDATES = 20;
/** A source's time is mostly known from a full build, where modules compete for cores. Alone it can take half as long. */
const MARGIN = 0.5;

export function findSourcesToSplit(evidence: Evidence): Finding[] {
  const msOf = ({ module, source }: Entry) => module.times?.get(source.path) ?? 0;
  const slow = catalogueOf(evidence.analysis).entries.filter(
    (entry) => msOf(entry) > MIN_SAVED_MS && topLevelOf(entry).length > 1,
  );
  return topOf(slow, CANDIDATES, msOf, ({ source }) => source.path).flatMap((entry): Finding[] => {
    const { path } = entry.source;
    const lines = evidence.lines(path);
    const families = familiesOf(topLevelOf(entry), lines);
    const [, second] = families;
    if (!second) return [];
    // An edit falls in a family as often as it has lines, and then compiles only those lines.
    const total = sum(families.map(({ size }) => size));
    const savedMs = Math.round(MARGIN * msOf(entry) * (1 - sum(families.map(({ size }) => (size / total) ** 2))));
    if (savedMs < MIN_SAVED_MS) return [];
    const held = `${figure(families.length)} separate classes or hierarchies`;
    return [
      {
        kind: 'split-source',
        key: path,
        path,
        line: second.line,
        finding: `${code(fileNameOf(path))} takes ${duration(msOf(entry))} to compile, and holds ${held}. Whatever reaches one compiles them all.`,
        cure: `Give each a source of its own, starting with ${code(shortNameOf(second.name))}.`,
        sources: 0,
        savedMs,
        per: 'per edit',
        occasions: occasionsOf(path, evidence),
      },
    ];
  });
}

function topLevelOf({ source }: Entry): ClassApi[] {
  return source.classes.filter(({ placement }) => placement === 'top-level');
}

/** Classes that extend each other stay together, as a sealed family must. Largest first, by lines. */
function familiesOf(
  classes: ClassApi[],
  lines: readonly (string | undefined)[],
): { name: string; line: number; size: number }[] {
  const placed = classes
    .map((api) => ({ api, line: declarationLine(lines, api.name) }))
    .filter(({ line }) => line > 0)
    .sort((a, b) => a.line - b.line)
    .map((each, index, all) => ({ ...each, size: (all[index + 1]?.line ?? lines.length + 1) - each.line }));
  const extend = (a: ClassApi, b: ClassApi) =>
    [...a.parents, ...a.objectParents].some((parent) => parent === b.name || parent.startsWith(`${b.name}.`));
  const relativesOf = (member: (typeof placed)[number]) =>
    closure([member], ({ api }) => placed.filter((other) => extend(api, other.api) || extend(other.api, api)));
  const eldestOf = (member: (typeof placed)[number]) => {
    const relatives = relativesOf(member);
    return placed.find((each) => relatives.has(each)) ?? member;
  };
  return [...groupBy(placed, eldestOf)]
    .map(([{ api, line }, members]) => ({ name: api.name, line, size: sum(members.map(({ size }) => size)) }))
    .sort((a, b) => b.size - a.size);
}
