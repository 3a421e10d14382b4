import { describe, expect, test } from 'vitest';
import { diffSignatures } from '../../../webview/explorer/names/diff';

const diff = (before, after) =>
  diffSignatures(before, after).map(
    ({ side, words }) =>
      (side === 'before' ? '- ' : '+ ') + words.map(({ text, changed }) => (changed ? `«${text}»` : text)).join(''),
  );

describe('the diff of signatures', () => {
  test('marks only the words that differ, without packages', () => {
    expect(diff(['def of(m: shop.Money): scala.Int'], ['def of(m: shop.Money): scala.Double'])).toEqual([
      '- def of(m: Money): «Int»',
      '+ def of(m: Money): «Double»',
    ]);
  });

  test('keeps the package when nothing else differs', () => {
    expect(diff(['java.util.Date at()'], ['java.sql.Date at()'])).toEqual([
      '- «java.util.Date» at()',
      '+ «java.sql.Date» at()',
    ]);
  });

  test('pairs an overload with its likeliest successor, and leaves out those that stayed', () => {
    expect(diff(['void f()', 'int f(int, int)'], ['void f()', 'void f(char[])', 'long f(int, int)'])).toEqual([
      '- «int» f(int, int)',
      '+ «long» f(int, int)',
      '+ void f(char[])',
    ]);
  });
});
