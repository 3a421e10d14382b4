import { expect, test } from 'vitest';
import { lineOfUse } from '../../../extension/model/source';
import { upToDateShapeOf } from '../../../extension/store/older-facts';
import { source as sourceShape } from '../../../extension/store/shapes';
import { source } from '../invalidate/builder';

const VERSION_3 = {
  path: 'Till.java',
  language: 'java',
  hash: 'abc',
  classes: [],
  products: [],
  refers: ['shop.Cart', 'shop.Money'],
  inherits: [],
  names: ['plus', 'shop.Cart.<init>'],
  lines: [7, 4],
  heirNames: ['total'],
  links: [],
  sight: { packages: ['shop'], wildcards: ['java.util'] },
  matches: false,
  inferred: [],
  expansion: { macros: [] },
  mainClasses: [],
  diagnostics: [],
  counted: [],
};

test("a record of version 3 gets today's shape, and keeps no field of its own", () => {
  const record = upToDateShapeOf(VERSION_3);
  expect(sourceShape.safeParse(record).error).toBeUndefined();
  expect(Object.keys(record).sort()).toEqual(Object.keys(source('Till.java')).sort());
  expect(record).toMatchObject({
    overridable: [['total', 0]],
    scope: { packages: ['shop'], wildcards: ['java.util'] },
  });
});

test('its bare names count as uses on every class that it refers to, and a constructor on its own class', () => {
  const record = upToDateShapeOf(VERSION_3);
  const linesOf = (name: string) =>
    ['shop.Cart', 'shop.Money', 'shop.Other'].map((owner) => lineOfUse(record, [owner], name));
  expect(linesOf('plus')).toEqual([7, 7, undefined]);
  expect(linesOf('<init>')).toEqual([4, undefined, undefined]);
});

test('if it had a match, that may be on any class that it refers to', () => {
  expect(upToDateShapeOf({ ...VERSION_3, matches: true }).matched).toEqual(VERSION_3.refers);
  expect(upToDateShapeOf(VERSION_3).matched).toEqual([]);
});

test("a record of today's is left as it is", () => {
  const record = source('Till.java');
  expect(upToDateShapeOf(record)).toBe(record);
});
