import { describe, expect, test } from 'vitest';
import { citationOf, declarationLine } from '../../../extension/insight/declaration';

const JAVA = `package p;
/** class Stock holds int size() of things. */
public class Stock<T> {
  enum Level { LOW, HIGH }
  static class Inner {
    int size() { return 0; }
  }
  int twice() { return size() * 2; }
  Runnable later = () -> size();
  public Stock(int size) {
  }
  public int size() { return "int weight;".length(); }
  static final java.util.List<String> NAMES = null;
}`.split('\n');

const SCALA = `package p
case class Money(cents: Long, \`type\`: String) {
  // def plus is below
  def plusOne = plus(this)
  def plus(other: Money) = this
  def +(other: Money) = this
  type Unit = Long
}`.split('\n');

describe('declarations', () => {
  test.each([
    ['p.Stock', undefined, 3],
    ['p.Stock', '<header>', 3],
    ['p.Stock', '<init>', 10],
    ['p.Stock', 'size', 12],
    ['p.Stock', 'NAMES', 13],
    ['p.Stock', 'weight', 0],
    ['p.Stock.Inner', 'size', 6],
    ['p.Stock.Inner', '<init>', 5],
    ['p.Stock.Level', 'HIGH', 4],
  ])('in Java, %s %s is on line %i', (className, name, line) => {
    expect(declarationLine(JAVA, className, name)).toBe(line);
  });

  test.each([
    ['plus', 5],
    ['+', 6],
    ['cents', 2],
    ['Unit', 7],
    ['copy', 0],
  ])('in Scala, %s is on line %i', (name, line) => {
    expect(declarationLine(SCALA, 'p.Money', name)).toBe(line);
  });
});

describe('citations', () => {
  test('marks the whole word', () => {
    expect(citationOf(SCALA, 4, ['plus'])).toEqual({ line: 4, text: 'def plusOne = plus(this)', start: 14, end: 18 });
  });

  test('follows a line that has moved, and gives up on one that is gone', () => {
    expect(citationOf(['', '', ...JAVA], 8, ['twice'])?.line).toBe(10);
    expect(citationOf(JAVA, 8, ['thrice'])).toBeUndefined();
  });

  test('cuts a long line around the word', () => {
    const { text, start, end } = citationOf([`${'a + '.repeat(500)}plus${' + b'.repeat(500)}`], 1, ['plus'])!;
    expect([text.length, text.slice(start, end)]).toEqual([200, 'plus']);
  });
});
