import { groupBy } from '../../model/collections';
import type { ReasonFamily } from '../../model/reason-text';
import { count } from '../../model/wording';
import { compareText } from '../collections';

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
  moved: string[];
  errors: number;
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
  /** The heading of its group. */
  heading: string;
  /** How many sources were compiled because of it. */
  effects: number;
  card: () => Omit<SourceRow, 'kind' | 'id' | 'depth' | 'mark' | 'path'>;
}

export interface Opening {
  /** For each open group, how many of its entries to show. */
  open: Record<string, number>;
  /** Items to show even if their group is closed. */
  pinned: ReadonlySet<string>;
  /** Receives, for each item, the row that shows it or stands for it. */
  rowOf: Map<string, string>;
}

/** The most sources that are listed without a group. */
const FEW = 12;
const CAUSES_SHOWN = 5;

/** A short list as it is. A long one by reason and then by package, after the few sources that set others off. */
export function rowsOf(listId: string, items: Item[], opening: Opening, few = FEW): Row[] {
  if (items.length <= few) return items.map((item) => cardOf(item, 0, opening));
  const causes = new Set(
    items
      .filter(({ effects }) => effects > 0)
      .sort((a, b) => b.effects - a.effects)
      .slice(0, CAUSES_SHOWN),
  );
  const headings = [
    ...groupBy(
      items.filter((item) => !causes.has(item)),
      ({ heading }) => heading,
    ),
  ].sort(([, a], [, b]) => b.length - a.length);
  return [
    ...[...causes].map((item) => cardOf(item, 0, opening)),
    ...headings.flatMap(([heading, members]) => groupOf(`${listId}/${heading}`, heading, members, 0, opening)),
  ];
}

function groupOf(id: string, label: string, items: Item[], depth: number, opening: Opening): Row[] {
  const [first] = items;
  if (!first) return [];
  if (items.length === 1) return [cardOf(first, depth, opening)];
  const { mark } = first;
  const shown = opening.open[id] ?? 0;
  const packages =
    depth === 0 && shown > 0 && items.length > FEW ? [...groupBy(items, ({ path }) => packageOf(path))] : [];
  const parts: [string, Item[]][] =
    packages.length > 1 ? packages.sort(([a], [b]) => compareText(a, b)) : items.map((item) => ['', [item]]);
  const prefix = commonPrefixOf(parts.map(([name]) => name));

  const hidden = parts.slice(shown).flatMap(([, members]) => members);
  for (const item of hidden) opening.rowOf.set(item.id, id);
  const more = count(parts.length - shown, packages.length > 1 ? 'more package' : 'more source');
  return [
    { kind: 'group', id, depth, mark, label, sources: items.length, shown },
    ...parts
      .slice(0, shown)
      .flatMap(([name, members]) =>
        groupOf(`${id}/${name}`, name.slice(prefix.length) || name || '(default package)', members, depth + 1, opening),
      ),
    ...hidden.filter((item) => opening.pinned.has(item.id)).map((item) => cardOf(item, depth + 1, opening)),
    ...(shown > 0 && hidden.length > 0
      ? [{ kind: 'more', id: `${id}/…`, depth: depth + 1, mark, label: more, group: id, shown } as const]
      : []),
  ];
}

function cardOf({ id, path, mark, card }: Item, depth: number, { rowOf }: Opening): SourceRow {
  rowOf.set(id, id);
  return { kind: 'source', id, depth, mark, path, ...card() };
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
