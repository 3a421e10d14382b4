import { describe, expect, test } from 'vitest';
import { howItChanged } from '../../../extension/insight/change-text';

function how(name, before, after, marks = []) {
  const hashOf = (signature) => ({ name, scope: 'regular' as const, hash: signature, signatures: [signature], marks });
  return howItChanged({ name, scope: 'regular', before: hashOf(before), after: hashOf(after) });
}

describe('how a signature changed', () => {
  test.each([
    ['f', 'def f(g: (Int) => Int): Int', 'def f(g: (Int) => Int): Long', 'return type'],
    ['+', 'def +[A](a: A)(implicit b: B): Int', 'def +[A](a: A): Int', 'parameters'],
    ['x', 'val x: Int', 'val x: Long', 'type'],
    ['x', 'val x: Int', 'var x: Int', 'modifiers'],
    ['<init>', 'def this(a: Int): A', 'def this(a: Long): A', 'parameters'],
    ['<init>', 'public p.A(int)', 'protected p.A(int)', 'modifiers'],
    ['T', 'type T = Int', 'type T = Long', 'signature'],
    ['f', 'public <T> java.util.Map<T, T> f(T)', 'public <T extends p.A> java.util.Map<T, T> f(T)', 'parameters'],
    ['f', 'public <T> java.util.Map<T, T> f(T)', 'public <T> java.util.List<T> f(T)', 'return type'],
    ['f', 'public int f(int)', 'public long f(long)', 'signature'],
    ['f', '@p.Doc(text = "call f (soon)") public int f()', '@p.Doc(text = "or not") public int f()', 'annotations'],
    ['f', 'int f(p.A)', 'int f(@p.Nullable p.A)', 'annotations'],
  ])('%s from %s to %s', (name, before, after, part) => {
    expect(how(name, before, after)).toBe(`changed its ${part}`);
  });

  test('thrown types, constants and inlined bodies', () => {
    expect(how('f', 'void f()', 'void f() throws p.E')).toBe('changed what it throws');
    expect(how('A', 'static final S A = "@a "', 'static final S A = "@b "', ['constant'])).toBe('changed its value');
    expect(how('f', 'inline def f: Int = { body 1 }', 'inline def f: Int = { body 2 }', ['inline'])).toBe(
      'changed its inlined body',
    );
  });
});
