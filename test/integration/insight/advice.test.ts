import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { commandLine, compiledBy, replaceIn } from '../../support/command-line';
import { commitAll } from '../../support/git';

const { project, json, run } = commandLine();

const usersOf = (folder: string, type: string, text: (name: string) => string) =>
  Object.fromEntries(['One', 'Two', 'Three'].map((name) => [`${folder}/${name}.${type}`, text(name)]));
const adviceIn = async (root: string) => (await json(root, ['advise', '--all'])).advice;
const compiledAfter = async (root: string, file: string, before: string, after: string) => {
  replaceIn(root, file, before, after);
  const report = await json(root, ['build']);
  expect(report.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return compiledBy(report);
};

describe('each kind is there after the first build, and its cure spares what it says', () => {
  test('a constant, unless a case needs it', async () => {
    const root = project({
      'src/Limits.java': 'class Limits {\n  static final int MAX = 1;\n  static final int KIND = 5;\n}',
      ...usersOf(
        'src',
        'java',
        (name) => `class ${name} { int max = Limits.MAX; void f() { switch (max) {\n case Limits.KIND: } } }`,
      ),
    });
    expect(await adviceIn(root)).toMatchObject([
      { kind: 'constant', path: 'src/Limits.java', line: 2, sources: 3, savedMs: expect.any(Number) },
    ]);
    expect(await compiledAfter(root, 'src/Limits.java', 'MAX = 1', 'MAX = 2')).toHaveLength(4);
    await compiledAfter(root, 'src/Limits.java', 'MAX = 2;', 'MAX; static { MAX = 2; }');
    expect(await compiledAfter(root, 'src/Limits.java', 'MAX = 2', 'MAX = 3')).toEqual(['Limits.java']);
    expect(await adviceIn(root)).toEqual([]);
  });

  test.each(['2.13.18', '3.3.7'])('an inferred type in Scala %s, whose fix writes the type', async (scala) => {
    const root = project({
      'spelter.json': JSON.stringify({ scala, modules: { main: { sources: ['src'] } } }),
      'src/Shape.scala': 'package shapes\ntrait Shape\nclass Dot extends Shape',
      'src/Shelf.scala': `package store\r\nimport shapes.Shape\r\nobject Shelf {\r\n  def all(from: Int,\r\n    to: Int) = Option[Shape](null)\r\n  def size = 1\r\n}`,
      ...usersOf(
        'src',
        'scala',
        (name) => `object ${name} { def has: Boolean = store.Shelf.all(0, store.Shelf.size).isEmpty }`,
      ),
    });
    const advice = await adviceIn(root);
    expect(advice).toMatchObject([
      { kind: 'inferred-type', line: 4, sources: 3, fix: { title: 'Declare the type Option[Shape]' } },
    ]);
    const [{ range, text }] = advice[0].fix.edits;
    const file = path.join(root, 'src/Shelf.scala');
    const lines = fs.readFileSync(file, 'utf8').split('\n');
    lines[range.startLine - 1] = lines[range.startLine - 1].replace(
      new RegExp(`(?<=^.{${range.startColumn - 1}})`),
      text,
    );
    fs.writeFileSync(file, lines.join('\n'));
    expect(compiledBy(await json(root, ['build']))).toEqual(['Shelf.scala']);
    expect(await compiledAfter(root, 'src/Shelf.scala', 'Option[Shape](null)', 'Some(new shapes.Dot)')).toEqual([
      'Shelf.scala',
    ]);
    expect(await adviceIn(root)).toEqual([]);
  });

  test('an inline body and a macro', async () => {
    const root = project({
      'spelter.json':
        '{ "scala": "3.3.7", "modules": { "lib": { "sources": ["lib"] }, "app": { "sources": ["app"], "dependsOn": ["lib"] } } }',
      'lib/Log.scala': 'object Log {\n  inline def say(text: String): Unit = println("> " + text)\n}',
      'lib/Tag.scala': `import scala.quoted.*\nobject Tag {\n  inline def of: String = \${ impl }\n  def impl(using Quotes): Expr[String] = Expr("a")\n}`,
      ...usersOf('app', 'scala', (name) => `object ${name} { def run(): Unit = Log.say(Tag.of) }`),
    });
    const advice = await adviceIn(root);
    expect(
      advice
        .map(({ kind, path, line, sources }) => [kind, path, line, sources])
        .filter(([kind]) => kind !== 'module-order')
        .sort(),
    ).toEqual([
      ['inline-body', 'lib/Log.scala', 2, 3],
      ['macro-reach', 'lib/Tag.scala', 4, 3],
    ]);
    replaceIn(root, 'lib/Log.scala', '= println', '= write(text)\n  def write(text: String): Unit = println');
    await compiledAfter(root, 'lib/Tag.scala', 'Expr("a")', `'{ text }\n  def text: String = "a"`);
    replaceIn(root, 'lib/Log.scala', '"> "', '">> "');
    expect(await compiledAfter(root, 'lib/Tag.scala', '"a"', '"b"')).toEqual(['Log.scala', 'Tag.scala']);
  });

  test('a slow source of separate classes, and a module that waits for one use', async () => {
    const modules = {
      macros: { sources: ['macros'] },
      first: { sources: ['first'], dependsOn: ['macros'] },
      second: { sources: ['second'], dependsOn: ['first'] },
    };
    const root = project({
      'spelter.json': JSON.stringify({ scala: '3.3.7', modules }),
      'macros/Slow.scala': `import scala.quoted.*\nobject Slow { inline def hold: Int = \${ impl }; def impl(using Quotes): Expr[Int] = { Thread.sleep(3600); Expr(1) } }`,
      'first/Both.scala': 'sealed trait Fruit\nclass Apple extends Fruit { def n: Int = Slow.hold }\nclass Stone',
      'first/Pebble.scala': 'class Pebble',
      'second/User.scala': 'class User {\n  def n: Int = Slow.hold\n  def pebble: Pebble = null\n}',
    });
    const advice = await adviceIn(root);
    expect(advice).toContainEqual(
      expect.objectContaining({
        kind: 'split-source',
        path: 'first/Both.scala',
        line: 3,
        finding: expect.stringContaining('holds 2 separate'),
      }),
    );
    expect(advice).toContainEqual(
      expect.objectContaining({
        line: 3,
        finding: 'The module `second` waits for `first` for one use: that of `Pebble` in `User.scala`.',
      }),
    );
  });

  test('output that another tool keeps disturbing', async () => {
    const root = project({ 'src/A.java': 'class A {}' });
    const env = { SPELTER_BUILD_CACHE_MB: '0' };
    const { output } = JSON.parse((await run(root, ['build', '--json'], { env })).stdout).modules[0];
    for (const kinds of [[], ['output']]) {
      fs.rmSync(path.join(root, output, 'A.class'));
      await run(root, ['build'], { env });
      expect((await adviceIn(root)).map(({ kind }) => kind)).toEqual(kinds);
    }
  });
});

test('what git shows to change comes first, and a dismissed piece stays away', async () => {
  const root = project({
    'src/Calm.java': 'class Calm { static final int N = 1; }',
    'src/Wild one.java': 'class Wild { static final int N = 1; }',
    ...usersOf('src', 'java', (name) => `class ${name} { int n = Calm.N + Wild.N; }`),
  });
  commitAll(root);
  replaceIn(root, 'src/Wild one.java', '1', '2');
  commitAll(root);
  const [first, second] = await adviceIn(root);
  expect([first, second]).toMatchObject([
    { path: 'src/Wild one.java', occasions: { count: 2, of: 2 } },
    { path: 'src/Calm.java', occasions: { count: 1, of: 2 } },
  ]);
  expect((await run(root, ['advise'])).stdout).toMatch(
    /Saves about .* \(3 sources\) per edit of its value\. Its file changed in 2 of the last 2 commits\./,
  );

  await run(root, ['advise', '--dismiss', first.id]);
  await run(root, ['clean']);
  expect((await json(root, ['advise'])).advice.map(({ id }) => id)).toEqual([second.id]);
  expect((await json(root, ['advise', '--restore', first.id])).advice).toHaveLength(2);
  expect((await run(root, ['advise', '--dismiss', 'nothing'])).stderr).toContain('No advice has the id "nothing"');
});
