import { expect, test } from 'vitest';
import { manifestWith } from '../../../extension/archive/manifest';

test('attributes replace those of the main section, and the other sections stay', () => {
  const base = 'main-class: Old\nTitle: two\n  lines\n\nName: p/\nSealed: true\n';
  expect(manifestWith({ 'Main-Class': 'New' }, base).toString()).toBe(
    'Manifest-Version: 1.0\r\nMain-Class: New\r\nTitle: two lines\r\n\r\nName: p/\r\nSealed: true\r\n\r\n',
  );
});

test('a long value is folded within 72 bytes, between characters', () => {
  const text = manifestWith({ Motto: '€'.repeat(60) }).toString();
  expect(Math.max(...text.split('\r\n').map((line) => Buffer.byteLength(line)))).toBeLessThanOrEqual(72);
  expect(text.replaceAll('\r\n ', '')).toContain(`Motto: ${'€'.repeat(60)}\r\n`);
});
