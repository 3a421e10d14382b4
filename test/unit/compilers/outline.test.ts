import { expect, test } from 'vitest';
import { namesIn, outlineOf } from '../../../extension/compilers/facts/outline';

const namesOf = (text) => [...outlineOf(text).names.keys()];

test('names come from code and splices, not from comments or plain strings', () => {
  const text = '/* a /* b */ c */ d("e") // f\ns"$g ${h("}") + i} j $$k" + """l"""" + \'"\' + `m n`';
  expect(namesOf(text).sort()).toEqual(['+', 'd', 'g', 'h', 'i', 'm n', 's']);
});

test('the line of a name is that of its first selection, else its first use, else its import', () => {
  const { names } = outlineOf('import p.{Idle, Used}\nval size = 1\nUsed.size\n');
  expect(['Idle', 'Used', 'size'].map((name) => names.get(name))).toEqual([1, 3, 3]);
});

test('only chained package clauses make the outer package visible', () => {
  expect(outlineOf('package a.b\nclass C').sight.packages).toEqual(['a.b']);
  expect(outlineOf('package a\npackage b\nclass C').sight.packages).toEqual(['a', 'a.b']);
  expect(outlineOf('package a\npackage object b {}').sight.packages).toEqual(['a', 'a.b']);
  expect(outlineOf('class C').sight.packages).toEqual(['']);
});

test('wildcards are found in both syntaxes, and behind a renamed import', () => {
  const text = 'import a.b._, c.*\nimport d.{e => _, _}\nimport f.given\nimport g.{h => i}\nimport i._\nimport j.K';
  expect(outlineOf(text).sight.wildcards).toEqual(['a.b', 'c', 'd', 'f', 'h']);
});

test.each([
  ['x match { case 1 => 2 }', true],
  ['val (a, b) = pair', true],
  ['val Point(x, y) = p', true],
  ['for (a <- b) yield a', true],
  ['case class A(x: Int) { val y: Int = x; val z = y }', false],
])('%s takes values apart: %s', (text, matches) => {
  expect(outlineOf(text).matches).toBe(matches);
});

test('a definition ends where its indentation does', () => {
  const text = 'object A:\n  inline def f(n: Int): Int =\n    g(n)\n      .h\n  def i = j\n  def k: Int';
  const definitions = outlineOf(text).definitions;
  expect(definitions.map(({ name, expands, inferred }) => [name, expands, inferred])).toEqual([
    ['f', true, false],
    ['i', false, true],
    ['k', false, false],
  ]);
  expect(namesIn(definitions[0].tokens())).toEqual(['Int', 'f', 'g', 'h', 'n']);
});

test('any prefix of a source can be read', () => {
  const text = 'package a\nimport b.{c => d}\nobject E { def f = s"${g("""h""")}" /* i */ }';
  const lengths = [...text].map((_, length) => outlineOf(text.slice(0, length)).definitions.length);
  expect(new Set(lengths)).toEqual(new Set([0, 1]));
});
