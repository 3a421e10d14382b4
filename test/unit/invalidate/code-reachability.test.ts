import { expect, test } from 'vitest';
import { CodeReachability, parseMethod } from '../../../extension/invalidate/code-reachability';
import { indexOf, moduleOf } from './builder';

const reachabilityOf = (code) => new CodeReachability(indexOf(moduleOf([]).graph, { code }));

test('code that ran reaches initialisers and all methods of what it instantiates, and copied code only its calls', () => {
  const code = reachabilityOf({
    'shop/Macros$': {
      derive: { calls: [parseMethod('shop/Text$#quote'), parseMethod('lib/Any#call')], instantiates: ['shop/Visitor'] },
    },
    'shop/Text$': { quote: {} },
    'shop/Visitor': { visit: {} },
  });
  const from = (kind: string) =>
    [...code.from([`${kind} shop/Macros$#derive`])].map((input) => input.replace(`${kind} shop/`, '')).sort();
  expect(from('copy')).toEqual(['Macros$#derive', 'Text$#quote']);
  expect(from('run')).toEqual([
    'Macros$#<clinit>',
    'Macros$#derive',
    'Text$#<clinit>',
    'Text$#quote',
    'Visitor#*',
    'Visitor#<clinit>',
  ]);
});

test.each([
  ['java/time/Instant#now', true],
  ['java/time/Clock#systemUTC', true],
  ['java/lang/System#currentTimeMillis', true],
  ['java/util/Calendar#getInstance', true],
  ['java/util/UUID#randomUUID', true],
  ['java/util/Random#nextInt', true],
  ['java/util/concurrent/ThreadLocalRandom#current', true],
  ['java/security/SecureRandom#<init>', true],
  ['scala/util/Random$#nextInt', true],
  ['scala/math/package$#random', true],
  ['java/time/Instant#parse', false],
  ['java/util/UUID#fromString', false],
  ['java/util/RandomAccess#toString', false],
])('whether a call of %s uses the clock or chance: %s', (call, expected) => {
  const code = reachabilityOf({ 'shop/Macros$': { stamp: { calls: [parseMethod(call)] } } });
  expect(code.usesClockOrChance('run shop/Macros$#stamp')).toBe(expected);
});
