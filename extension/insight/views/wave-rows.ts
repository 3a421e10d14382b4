import type { ClassChange } from '../../model/api';
import { groupBy } from '../../model/collections';
import type { ReasonFamily } from '../../model/reason-text';
import { count } from '../../model/wording';
import { compareText, sum } from '../collections';

export type Mark = ReasonFamily | 'spared' | 'restored' | 'deleted' | 'library';

/** A card of the waves. */
export interface SourceRow {
  kind: 'source';
  id: string;
  depth: number;
  mark: Mark;
  path: string;
  /** Why it is here, in a few words and in full. */
  brief: string;
  text: string;
  line: number;
  /** The names that moved when it was compiled. */
  moved: { name: string; how: ClassChange['kind'] }[];
  errors: number;
  ms?: number;
  /** The classes and names that it changed or was compiled for, as `keyOfName` gives them. */
  concerns: string[];
}

/** Sources with one reason, or in one package. `shown` is 0 while it is closed. */
export interface GroupRow {
  kind: 'group';
  id: string;
  depth: number;
  mark: Mark;
  label: string;
  sources: number;
  ms?: number;
  shown: number;
}

/** Stands for the rest of an open group. */
export interface MoreRow {
  kind: 'more';
  id: string;
  depth: number;
  mark: Mark;
  label: string;
  group: string;
  shown: number;
}

export type Row = SourceRow | GroupRow | MoreRow;

/** A source that may become a card. Few do in a large wave, so a card is made on demand. */
export interface Item {
  id: string;
  path: string;
  mark: Mark;
  /** Its kind of reason, which decides its group. */
  heading: string;
  brief: () => string;
  /** How many sources were compiled because of it. */
  effects: number;
  ms?: number;
  card: () => Pick<SourceRow, 'text' | 'line' | 'moved' | 'errors' | 'concerns'>;
}

export interface Opening {
  /** For each group that the user has opened or closed, how many of its entries to show. */
  open: Record<string, number>;
  /** Items to show even if their group is closed. */
  pinned: ReadonlySet<string>;
  /** Receives, for each item, the row that shows it or stands for it. */
  rowOf: Map<string, string>;
  /** Receives the outermost group of each item, which takes the links that would otherwise fan out over its rows. */
  groupOf: Map<string, string>;
}

/** The most sources that are listed without a group. */
const FEW = 12;
const CAUSES_SHOWN = 5;
/** A list of one group starts with this much of it open. */
const GLIMPSE = 5;

/** A short list as it is. A long one by reason and then by package, after the few sources that set others off. */
export function rowsOf(listId: string, items: Item[], opening: Opening, few = FEW): Row[] {
  if (items.length <= few) return items.map((item) => cardOf(item, 0, opening));
  const causes = items
    .filter(({ effects }) => effects > 0)
    .sort((a, b) => b.effects - a.effects)
    .slice(0, CAUSES_SHOWN);
  const rest = items.filter((item) => !causes.includes(item));
  const headings = [...groupBy(rest, ({ heading }) => heading)].sort(([, a], [, b]) => b.length - a.length);
  return [
    ...causes.map((item) => cardOf(item, 0, opening)),
    ...headings.flatMap(([heading, members]) => {
      const id = `${listId}/${heading}`;
      if (members.length > 1) for (const item of members) opening.groupOf.set(item.id, id);
      const shown = opening.open[id] ?? (headings.length === 1 ? GLIMPSE : 0);
      return groupOf({ id, label: labelOf(heading, members), depth: 0, shown }, members, opening);
    }),
  ];
}

function labelOf(heading: string, items: Item[]): string {
  const brief = items[0]?.brief();
  const label = brief !== undefined && items.every((item) => item.brief() === brief) ? brief : heading;
  return /^\w+s /.test(label) ? `each ${label}` : label;
}

function groupOf(group: Pick<GroupRow, 'id' | 'label' | 'depth' | 'shown'>, items: Item[], opening: Opening): Row[] {
  const [first] = items;
  const { id, depth, shown } = group;
  if (!first || items.length === 1) return items.map((item) => cardOf(item, depth, opening));
  const { mark } = first;
  const packages =
    depth === 0 && shown > 0 && items.length > FEW ? [...groupBy(items, ({ path }) => packageOf(path))] : [];
  packages.sort(([a, some], [b, others]) => others.length - some.length || compareText(a, b));
  const parts = packages.length > 1 ? packages : items.map((item): [string, Item[]] => ['', [item]]);
  const prefix = commonPrefixOf(parts.map(([name]) => name));

  const hidden = parts.slice(shown).flatMap(([, members]) => members);
  for (const item of hidden) opening.rowOf.set(item.id, id);
  const ms = first.ms === undefined ? undefined : sum(items.map((item) => item.ms ?? 0));
  const rows: Row[] = [{ kind: 'group', ...group, mark, sources: items.length, ms }];
  for (const [name, members] of parts.slice(0, shown)) {
    const label = name.slice(prefix.length) || name || '(default package)';
    const inner = { id: `${id}/${name}`, label, depth: depth + 1, shown: opening.open[`${id}/${name}`] ?? 0 };
    rows.push(...groupOf(inner, members, opening));
  }
  rows.push(...hidden.filter((item) => opening.pinned.has(item.id)).map((item) => cardOf(item, depth + 1, opening)));
  if (shown > 0 && hidden.length > 0) {
    const label = count(parts.length - shown, packages.length > 1 ? 'more package' : 'more source');
    rows.push({ kind: 'more', id: `${id}/…`, depth: depth + 1, mark, label, group: id, shown });
  }
  return rows;
}

function cardOf({ id, path, mark, ms, brief, card }: Item, depth: number, { rowOf }: Opening): SourceRow {
  rowOf.set(id, id);
  return { kind: 'source', id, depth, mark, path, ms, brief: brief(), ...card() };
}

/** By folder, since an old build's sources may be gone from the analysis. */
function packageOf(path: string): string {
  const folder = path.slice(0, path.lastIndexOf('/') + 1);
  return folder
    .replace(/^(?:.*?\/)?src\/(?:(?:main|test)\/[^/]+\/)?/, '')
    .slice(0, -1)
    .replaceAll('/', '.');
}

/** Whole segments only, with the last dot. */
function commonPrefixOf(names: string[]): string {
  let prefix = names[0] ?? '';
  do prefix = prefix.slice(0, prefix.lastIndexOf('.', prefix.length - 2) + 1);
  while (prefix.length > 1 && !names.every((name) => name.startsWith(prefix)));
  return prefix.length > 1 ? prefix : '';
}
