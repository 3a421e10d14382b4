import { expect, test } from 'vitest';
import { spellingOf } from '../../../extension/compilers/spelling';

const namesIn = (text: string) => [...spellingOf(text).names];

test('finds the types and the members that a Scala text defines', () => {
  const { types, defined } = spellingOf(`
    sealed trait Shape; case class Dot(x: Int) extends Shape
    object Shape { def area = 1; val unit = 2; var count = 3; given order: Ord; type Id = Int }
    enum Mood { case Glad }`);
  expect(types).toEqual(['Shape', 'Dot', 'Shape', 'Mood']);
  expect(defined).toEqual([...types, 'area', 'unit', 'count', 'order', 'Id']);
});

test('finds the types that a Java text defines', () => {
  const text = 'public class A { interface B {} enum C {} record D(int x) {} @interface E {} }';
  expect(spellingOf(text).types).toEqual(['A', 'B', 'C', 'D', 'E']);
});

test.each([
  ['a line comment', 'a // class Hidden\n b'],
  ['a block comment', 'a /* class\n Hidden */ b'],
  ['a string', 'a "class \\" Hidden" b'],
  ['a text block', 'a """class "Hidden"\n""" b'],
  ['a quote as a character', `a '"' b '"'`],
  ['a comment that a string seems to open', 'a "/*" b "*/"'],
])('skips %s', (_, text) => {
  expect(namesIn(text)).toEqual(['a', 'b']);
});

test('reads the names in an interpolated string', () => {
  expect(namesIn('s"$price and ${cart.total}"')).toEqual(expect.arrayContaining(['price', 'cart', 'total']));
});

test('reads operators, quoted names and letters of any script', () => {
  expect(namesIn('a :+ `my name` unary_! größe ∘ Outer$Inner')).toEqual([
    'a',
    ':+',
    'my name',
    'unary_!',
    'größe',
    '∘',
    'Outer$Inner',
  ]);
});

test('reads on after a string that is never closed', () => {
  expect(spellingOf('val a = "open\nclass Next').types).toEqual(['Next']);
});
