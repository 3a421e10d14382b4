import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { describeSetupChange } from '../../../extension/model/reason-text';
import { code, count, duration, listOf, mention, shortNameOf, stretchesOf } from '../../../extension/model/wording';

describe('wording', () => {
  test('code comes back out of a sentence as it went in', () => {
    const text = fc
      .string({ minLength: 1, unit: fc.constantFrom('a', ' ', '`', '<', '.') })
      .filter((name) => !name.includes('``'));
    fc.assert(
      fc.property(text, text, (first, second) => {
        const stretches = stretchesOf(`${code(first)} uses ${code(second)}.`);
        expect(stretches.filter((stretch) => stretch.code).map((stretch) => stretch.text)).toEqual([first, second]);
      }),
    );
  });

  test('counts, lists and times read as prose', () => {
    expect([count(1, 'source'), count(20000, 'source')]).toEqual(['1 source', '20,000 sources']);
    expect([listOf(['a']), listOf(['a', 'b', 'c']), listOf(['a', 'b', 'c', 'd'])]).toEqual([
      'a',
      'a, b and c',
      'a, b and 2 more',
    ]);
    expect([12.4, 999.7, 59_990, 61_000].map(duration)).toEqual(['12 ms', '1.0 s', '1 min 0 s', '1 min 1 s']);
  });

  test('a class keeps its outer classes and loses its package', () => {
    expect(['shop.Cart.Line', 'shop.syntax', 'shop.util.package'].map(shortNameOf)).toEqual([
      'Cart.Line',
      'syntax',
      'util.package',
    ]);
    expect(mention('shop.Money', '<init>')).toBe('the constructor of `Money`');
  });

  test.each([
    ['-g', '-g -parameters', 'the javac options gained `-parameters`'],
    ['-g -Werror', '-g', 'the javac options lost `-Werror`'],
    ['--release 11', '--release 17', 'the javac options changed from `11` to `17`'],
    ['-a -b', '-b -a', 'the javac options changed'],
  ])('options %s to %s', (before, after, text) => {
    expect(describeSetupChange({ what: 'javac-options', before, after })).toBe(text);
  });
});
