import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { findJdk } from '../../../extension/compilers/jdk';
import { commandLine } from '../../support/command-line';

const { json, project } = commandLine();

function projectOf(scala, module, files) {
  const description = JSON.stringify({ scala, modules: { main: { sources: ['src'], ...module } } });
  return project({ 'spelter.json': description, ...files });
}

async function diagnosticsOf(...described) {
  return (await json(projectOf(...described), ['build'])).diagnostics;
}

/** Another JDK that Spelter can use, installed beside the one that runs the tests. */
function otherJdk() {
  const own = findJdk(process.env);
  const beside = path.dirname(fs.realpathSync(own.home));
  return fs.readdirSync(beside).flatMap((name) => {
    try {
      const jdk = findJdk(process.env, path.join(beside, name));
      return jdk.major === own.major ? [] : [jdk];
    } catch {
      return [];
    }
  })[0];
}

const JAVA_ERROR = { 'src/A.java': 'class A {\r\n\tString é = missing(1);\r\n}\r\n' };

test('an error of javac has its code, and a range that counts a tab as one column', async () => {
  expect(await diagnosticsOf(undefined, {}, JAVA_ERROR)).toEqual([
    {
      severity: 'error',
      path: 'src/A.java',
      line: 2,
      range: { startLine: 2, startColumn: 13, endLine: 2, endColumn: 20 },
      code: 'compiler.err.cant.resolve.location.args',
      message: expect.stringContaining('method missing(int)'),
    },
  ]);
});

test.skipIf(!otherJdk())('the javac of another JDK gives the same diagnostics, and its own class files', async () => {
  const { home: javaHome, major } = otherJdk();
  expect(await diagnosticsOf(undefined, { javaHome }, JAVA_ERROR)).toEqual(
    await diagnosticsOf(undefined, {}, JAVA_ERROR),
  );

  const root = projectOf(undefined, {}, { 'src/A.java': 'class A {}' });
  await json(root, ['build']);
  fs.writeFileSync(
    path.join(root, 'spelter.json'),
    JSON.stringify({ modules: { main: { sources: ['src'], javaHome } } }),
  );
  const [module] = (await json(root, ['build'])).modules;
  expect(module.waves[0].sources[0].reasons).toMatchObject([{ kind: 'setup-changed', changes: [{ what: 'jdk' }] }]);
  expect(fs.readFileSync(path.join(root, module.output, 'A.class')).readUInt16BE(6)).toBe(major + 44);
});

test('Scala 2 gives the texts about implicits, and its quick fixes', async () => {
  const found = await diagnosticsOf(
    '2.13.18',
    { scalacOptions: ['-deprecation'] },
    {
      'src/A.scala': [
        '@annotation.implicitNotFound("write a codec for ${A}") class Codec[A]',
        'object A {',
        '  def run() { }',
        '  @annotation.implicitAmbiguous("no secrets") implicit def one: Codec[Char] = ???',
        '  implicit def two: Codec[Char] = ???',
        '  val missing = implicitly[Codec[Long]]',
        '  val ambiguous = implicitly[Codec[Char]]',
        '}',
      ].join('\n'),
    },
  );
  expect(found.filter(({ severity }) => severity === 'error')).toMatchObject([
    { line: 6, message: 'write a codec for Long' },
    { line: 7, message: 'no secrets' },
  ]);
  const [fix] = found.find(({ line }) => line === 3).fixes;
  expect(fix.edits).toMatchObject([
    { path: 'src/A.scala', range: { startLine: 3, startColumn: 12 }, text: ': Unit =' },
  ]);
});

test('Scala 3 gives its code, its range, its explanation and its quick fixes', async () => {
  const found = await diagnosticsOf(
    '3.8.4',
    { scalacOptions: ['-explain'] },
    {
      'src/A.scala': 'object A:\n  val n: Int = "one"\n  def f(): Int = 1\n  val m = f\n',
    },
  );
  expect(found[0]).toMatchObject({ code: 'E007', range: { startLine: 2, startColumn: 16, endColumn: 21 } });
  expect(found[0].explanation ?? found[0].message).toContain('I tried to show that');
  expect(found[1].fixes[0].edits).toMatchObject([{ text: '()', range: { startLine: 4, startColumn: 12 } }]);
});

test('an error in inlined code leads to where that code came from', async () => {
  const [found] = await diagnosticsOf(
    '3.8.4',
    {},
    {
      'src/Need.scala': 'object Need:\n  inline def of[A]: A = scala.compiletime.summonInline[A]\n',
      'src/Use.scala': 'object Use:\n  val n = Need.of[Int]\n',
    },
  );
  expect(found).toMatchObject({ path: 'src/Use.scala', line: 2, related: [{ path: 'src/Need.scala', line: 2 }] });
});

test('a crash is reported as one, with its trace in the log', async () => {
  const root = project({
    'spelter.json': JSON.stringify({
      modules: {
        gen: { sources: ['gen'] },
        app: { sources: ['app'], dependsOn: ['gen'], javacOptions: ['-processor', 'Boom'] },
      },
    }),
    'gen/Boom.java': `@javax.annotation.processing.SupportedAnnotationTypes("*")
      public class Boom extends javax.annotation.processing.AbstractProcessor {
        public boolean process(java.util.Set<? extends javax.lang.model.element.TypeElement> annotations,
            javax.annotation.processing.RoundEnvironment round) { throw new IllegalStateException("out of ideas"); }
      }`,
    'app/A.java': 'class A {}',
  });
  const { ok, diagnostics } = await json(root, ['build']);
  expect(ok).toBe(false);
  expect(diagnostics).toMatchObject([
    { code: 'crash', message: expect.stringMatching(/^javac crashed: .*out of ideas/) },
  ]);
  expect(fs.readFileSync(path.join(root, '.spelter/last.log'), 'utf8')).toContain('at Boom.process');
});

test('a second opinion is not sought for a plain mistake, nor twice for the same inputs', async () => {
  const idle = Object.fromEntries([1, 2, 3].map((n) => [`src/Idle${n}.scala`, `class Idle${n}`]));
  const root = projectOf(
    '2.13.18',
    {},
    { ...idle, 'src/A.scala': 'object A { def n = 1 }; class A { class Part }', 'src/B.scala': 'object B' },
  );
  const wavesAfter = async (text) => {
    fs.writeFileSync(path.join(root, 'src/B.scala'), text);
    const { modules, diagnostics } = await json(root, ['build']);
    return [diagnostics.length, ...modules[0].waves.map(({ sources }) => sources.length)];
  };
  await json(root, ['build']);
  expect(await wavesAfter('object B { val n = (A.n }')).toEqual([1, 1]);
  expect(await wavesAfter('object B { val n = A.n + tpyo }')).toEqual([1, 1]);
  expect(await wavesAfter('object B { val n: String = A.n }')).toEqual([1, 1]);
  expect(await wavesAfter('object B { val part: A#Part = 1 }')).toEqual([1, 1, 2]);
  expect(await wavesAfter('object B { val part: A#Part = 1 }')).toEqual([1]);
});
