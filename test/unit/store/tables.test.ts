import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { Tables } from '../../../extension/store/tables';

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'spelter-tables-'));
afterAll(() => fs.rmSync(scratch, { recursive: true }));

const open = (name) => new Tables(path.join(scratch, name), () => undefined);
const rowsOf = (tables) => JSON.stringify([...tables.table('t')]);

function commit(tables, rows) {
  for (const [key, value] of Object.entries(rows)) tables.set('t', key, value);
  tables.commit();
  return rowsOf(tables);
}

test('a file cut at any byte, or with any bit flipped, gives a whole earlier commit or nothing', () => {
  const tables = open('log');
  const commits = ['[]', commit(tables, { a: 1, b: '\n#' }), commit(tables, { a: undefined, c: 3 })];
  const bytes = fs.readFileSync(path.join(scratch, 'log'));
  const seen = new Set();
  for (let at = 0; at < bytes.length; at++) {
    const flipped = Buffer.from(bytes);
    flipped[at] ^= 1 << (at % 8);
    for (const damaged of [bytes.subarray(0, at), flipped]) {
      fs.writeFileSync(path.join(scratch, 'damaged'), damaged);
      seen.add(rowsOf(open('damaged')));
    }
  }
  expect(seen).toEqual(new Set(commits.slice(0, 2)));
  expect(rowsOf(open('log'))).toBe(commits[2]);
});

test('a commit after a torn one is not lost behind it', () => {
  commit(open('torn'), { a: 1 });
  fs.appendFileSync(path.join(scratch, 'torn'), '["t","b"');
  const rows = commit(open('torn'), { c: 3 });
  expect(rowsOf(open('torn'))).toBe(rows);
});

test('a rollback returns to the last commit', () => {
  const tables = open('undone');
  const rows = commit(tables, { a: 1 });
  tables.set('t', 'a', 2);
  tables.set('t', 'a', 3);
  tables.set('t', 'b', 4);
  tables.rollback();
  expect(rowsOf(tables)).toBe(rows);
});

test('the file stays small, also when each commit comes from a new process', () => {
  for (let n = 0; n < 100; n++) commit(open('busy'), { a: String(n).repeat(10_000) });
  expect(fs.statSync(path.join(scratch, 'busy')).size).toBeLessThan(300_000);
});

test('it notices that someone else has written', () => {
  const [ours, theirs] = [open('shared'), open('shared')];
  commit(theirs, { a: 1 });
  expect([ours.current, theirs.current]).toEqual([false, true]);
});
