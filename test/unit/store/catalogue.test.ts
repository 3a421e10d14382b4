import { expect, test } from 'vitest';
import { digest } from '../../../extension/classfile/digest';
import { BuildCache } from '../../../extension/store/build-cache';
import { listedLocally, listLocally, MAX_LISTED } from '../../../extension/store/catalogue';
import { PackLists } from '../../../extension/store/pack-lists';
import { RowLists } from '../../../extension/store/row-lists';
import { distanceBetween, sketchOf } from '../../../extension/store/sketch';
import { scratchFolders } from '../../support/java-tools';

const scratch = scratchFolders();
const NAME = digest('catalogue');

/** A module of `size` sources, of which the first `edited` have another text. */
function sources(size: number, edited = 0, text = 'edited') {
  const paths = Array.from({ length: size }, (_, at) => `src/p${at % 7}/C${at}.java`);
  return new Map(paths.map((path, at) => [path, digest(path + (at < edited ? text : '')).slice(0, 16)]));
}

test.each([
  [3, 0],
  [3, 1],
  [100, 30],
  [20_000, 1],
  [20_000, 60],
  [20_000, 4000],
  [20_000, 20_000],
])('sketches of %i sources tell about %i edits', (size, edited) => {
  const distance = distanceBetween(sketchOf(sources(size)), sketchOf(sources(size, edited)), size);
  expect(distance).toBeGreaterThanOrEqual(edited / 2);
  expect(distance).toBeLessThanOrEqual(edited * 2);
});

test('a sketch that is kept up edit by edit is that of the sources', () => {
  const lists = new PackLists();
  let before = new Map<string, string>();
  for (const now of [sources(90), sources(90, 5), sources(20, 5)]) {
    for (const path of before.keys()) if (!now.has(path)) lists.set(path, undefined);
    for (const [path, hash] of now) if (before.get(path) !== hash) lists.set(path, hash);
    expect(lists.sketch((path) => now.get(path))).toEqual(sketchOf(now));
    before = now;
  }
});

test('a catalogue stays small, and keeps another branch through many edits and a cut line', () => {
  const cache = new BuildCache(scratch(), Infinity);
  const entryOf = (edited: number, text: string) => ({
    key: digest(text),
    classpath: '0a',
    sketch: sketchOf(sources(50, edited, text)),
  });
  cache.appendToLog(NAME, Buffer.from(`\n${digest('cut')} 0a AAAA`));
  listLocally(NAME, entryOf(20, 'branch'), cache);
  for (let edit = 0; edit < 600; edit++) listLocally(NAME, entryOf(1, `edit ${edit}`), cache);
  const listed = listedLocally(NAME, cache);
  expect([listed[0], listed.at(-1)]).toEqual([entryOf(20, 'branch'), entryOf(1, 'edit 599')]);
  expect(listed.length).toBeLessThan(5 * MAX_LISTED);
});

test("a table's lists hold just its rows as it grows and shrinks, and a changed row changes one list", () => {
  const [lists, table] = [new RowLists(), new Map<string, number>()];
  const update = () => lists.update(table, undefined, true);
  const expectAllRows = () => expect(new Map(update().flatMap(({ rows }) => rows))).toEqual(table);
  for (let row = 0; row < 140; row++) {
    table.set(`class ${row}`, row);
    expectAllRows();
  }
  const before = update().map(({ hash }) => hash);
  table.set('class 7', -1);
  expect(update().filter(({ hash }) => !before.includes(hash))).toHaveLength(1);
  for (const key of [...table.keys()].reverse()) {
    table.delete(key);
    expectAllRows();
  }
});
