// What a build tool may say of a compiler call, beyond what spelter.json can.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { describedProjects, errorsIn, reasonsIn } from '../../support/described-project';
import { javac } from '../../support/java-tools';

const projectOf = describedProjects();
const printing = (expression: string) =>
  `public class Main { public static void main(String[] args) { System.out.println(${expression}); } }`;

test('two modules take their sources and resources from the same folders, by pattern', async () => {
  const p = projectOf({
    'src/a/A.java': 'package a; class A {}',
    'src/a/Draft.java': 'not Java',
    'src/b/B.java': 'package b; class B {}',
    'src/Shared.java': 'class Shared {}',
    'src/a/words.txt': 'picked',
    'more/a/words.txt': 'outranked',
    'more/other.bin': '',
  });
  const folder = p.at('src');
  p.modules = {
    one: {
      sources: [folder],
      selection: { sets: [{ folder, excludes: ['**/Draft.java'] }], except: [{ folder: p.at('src/b') }] },
      resourceSets: [folder, p.at('more')].map((folder) => ({ folder, includes: ['**/*.txt'], prefix: 'texts' })),
    },
    two: { sources: [folder], selection: { sets: [{ folder, includes: ['b/', '*.java'] }], except: [] } },
  };
  await p.compile();
  expect(p.productsOf('one')).toEqual(['Shared.class', 'a/A.class', 'texts/a/words.txt']);
  expect(fs.readFileSync(`${p.out('one')}/texts/a/words.txt`, 'utf8')).toBe('picked');
  expect(p.productsOf('two')).toEqual(['Shared.class', 'b/B.class']);

  p.modules.two.selection = { sets: [{ folder, includes: ['b/', 'a/A.java'] }], except: [] };
  expect(await p.compile()).toEqual({ 'src/a/A.java': 'added' });
  expect(p.productsOf('two')).toEqual(['a/A.class', 'b/B.class']);
});

test('a module with a problem stops only those that depend on it', async () => {
  const p = projectOf({ 'user/U.java': 'class U {}', 'other/O.java': 'class O {}' });
  p.modules = { broken: { problem: 'It is for Scala.js.' }, user: { dependsOn: ['broken'] }, other: {} };
  const report = await p.build();
  expect(report.modules.map(({ outcome }) => outcome)).toEqual(['failed', 'blocked', 'succeeded']);
  expect(errorsIn(report)).toBe(': It is for Scala.js.');
  expect((await p.build({}, ['other'])).ok).toBe(true);
});

test('the search order decides between a library and a module, and a program finds an overlay first', async () => {
  const named = (name: string) => ({
    'Who.java': `public class Who { static final String NAME = "${name}"; static String now() { return NAME; } }`,
  });
  const p = projectOf({
    'sibling/Who.java': named('sibling')['Who.java'],
    'app/Main.java': printing('Who.NAME + " " + Who.now()'),
    'libs/README.txt': 'No archive, and passed over.',
  });
  javac(p.at('library'), named('library'));
  javac(p.at('woven'), named('woven'));
  const order = [p.at('libs/README.txt'), p.at('library/classes'), p.out('sibling')];
  p.modules = { sibling: { overlay: p.at('woven/classes') }, app: { dependsOn: ['sibling'], searchOrder: order } };
  expect(await p.run()).toBe('library library');

  p.modules.app.searchOrder = order.toReversed();
  expect(await p.compile()).toEqual({ 'app/Main.java': 'uses-changed-name' });
  expect(await p.run()).toBe('sibling woven');

  p.modules.app.searchOrder = [];
  expect(errorsIn(await p.build())).toMatch(/Main.java: cannot find symbol/);
});

test('an excluded source on the source path is compiled for as long as another needs it', async () => {
  const helper = (body: string) => `package p.gwt; public class Helper { ${body} }`;
  const p = projectOf({
    'm/module-info.java': 'module m { requires nothing; }',
    'm/p/User.java': 'package p; class User { int n = p.gwt.Helper.N; }',
    'm/p/Idle.java': 'package p; class Idle {}',
    'm/p/gwt/Helper.java': helper('public static final int N = Deep.N;'),
    'm/p/gwt/Deep.java': 'package p.gwt; class Deep { static final int N = 1; }',
    'm/p/gwt/Unused.java': 'not Java',
  });
  const selection = { sets: [{ folder: p.at('m'), excludes: ['**/gwt/**', 'module-info.java'] }], except: [] };
  p.modules = { m: { selection, sourcePath: [p.at('m')], javacOptions: ['--release', '8'] } };
  const first = await p.build();
  expect(reasonsIn(first)).toMatchObject({ 'm/p/gwt/Helper.java': 'implicitly-compiled' });
  expect(first.modules[0].sourceCount).toBe(4);
  const all = ['p/Idle.class', 'p/User.class', 'p/gwt/Deep.class', 'p/gwt/Helper.class'];
  expect(p.productsOf('m')).toEqual(all);
  expect(await p.compile()).toEqual({});
  expect(await p.compile({ 'm/p/Idle.java': 'package p; class Idle { }' })).toEqual({ 'm/p/Idle.java': 'edited' });

  expect(await p.compile({ 'm/p/gwt/Deep.java': 'package p.gwt; class Deep { static final int N = 2; }' })).toEqual({
    'm/p/gwt/Deep.java': 'edited',
    'm/p/gwt/Helper.java': 'needs-implicit-source',
    'm/p/User.java': 'needs-implicit-source',
  });

  await p.compile({ 'm/p/gwt/Helper.java': helper('public static final int N = 3;'), 'm/p/gwt/Deep.java': 'not Java' });
  expect(p.productsOf('m')).toEqual(['p/Idle.class', 'p/User.class', 'p/gwt/Helper.class']);

  await p.compile({ 'm/p/User.java': 'package p; class User {}' });
  expect(p.productsOf('m')).toEqual(['p/Idle.class', 'p/User.class']);
  expect(errorsIn(await p.build({ 'm/p/Idle.java': 'package p; class Idle { p.gwt.Unused u; }' }))).toMatch(
    /Unused.java/,
  );
});

test('with -implicit:none, an excluded source is read and gives no class', async () => {
  const p = projectOf({
    'm/Main.java': printing('Excluded.N'),
    'm/Excluded.java': 'class Excluded { static final int N = Base.N + 1; }',
    'm/Base.java': 'class Base { static final int N = 1; }',
  });
  const selection = { sets: [{ folder: p.at('m'), excludes: ['Excluded.java'] }], except: [] };
  p.modules = { m: { selection, sourcePath: [p.at('m')], javacOptions: ['-implicit:none'] } };
  await p.compile();
  expect(p.productsOf('m')).toEqual(['Base.class', 'Main.class']);
  await p.compile({ 'm/Base.java': 'class Base { static final int N = 2; }' });
  await p.compile({ 'm/Excluded.java': 'class Excluded { static final int N = Base.N + 3; }' });
  expect(await p.run()).toBe('5');
});

test('a plugin of scalac that the project builds is run as it is now, by verify too', async () => {
  const rule = (
    refuses: boolean,
  ) => `class Rule(val global: scala.tools.nsc.Global) extends scala.tools.nsc.plugins.Plugin {
    val name = "rule"; val description = ""; val components = Nil
    override def init(options: List[String], error: String => Unit) = { if (${refuses}) error("refused"); true }
  }`;
  const p = projectOf({
    'rule/Rule.scala': rule(false),
    'meta/scalac-plugin.xml': '<plugin><name>rule</name><classname>Rule</classname></plugin>',
    'app/Kettle.scala': 'object Kettle',
  });
  const scala = '2.13.18';
  const searchOrder = await p.engine.resolve({ dependencies: [`org.scala-lang:scala-compiler:${scala}`], env: p.env });
  const scalacOptions = [`-Xplugin:${p.out('rule')}`, '-Xplugin-require:rule', '-Ycache-plugin-class-loader:always'];
  p.modules = {
    rule: { scala, searchOrder, resources: [p.at('meta')] },
    app: { scala, searchOrder, dependsOn: ['rule'], scalacOptions },
  };
  await p.compile();
  const report = await p.build({ 'rule/Rule.scala': rule(true) });
  expect(errorsIn(report)).toMatch(/refused/);
  expect(report.modules[1].waves[0].sources[0].reasons).toMatchObject([{ changes: [{ what: 'plugins' }] }]);
});

test('a macro opens a relative path in its own working folder', async () => {
  const p = projectOf({
    'macros/Embed.scala': `import scala.reflect.macros.blackbox.Context
      object Embed {
        def motto: String = macro read
        def read(c: Context): c.Tree = {
          import c.universe._
          Literal(Constant(scala.util.Try(scala.io.Source.fromFile("motto.txt").mkString).getOrElse("none")))
        }
      }`,
    'app/Main.scala': 'object Main { def main(args: Array[String]): Unit = println(Embed.motto) }',
    'motto.txt': 'of the root',
    'inner/motto.txt': 'of the folder',
  });
  const scala = '2.13.18';
  const dependencies = [`org.scala-lang:scala-reflect:${scala}`];
  p.modules = {
    macros: { scala, dependencies, scalacOptions: ['-language:experimental.macros'] },
    app: { scala, dependencies, dependsOn: ['macros'], workingFolder: p.at('inner') },
  };
  expect(await p.run()).toBe('of the folder');
  p.modules.app.workingFolder = undefined;
  expect(reasonsIn(await p.build())).toEqual({ 'app/Main.scala': 'setup-changed' });
  expect(await p.run()).toBe('of the root');
});

test('a macro of Scala 3 does too, though the worker was started for another project', async () => {
  const p = projectOf({
    'm/Embed.scala': `import scala.quoted.*
      inline def motto: String = \${ read }
      def read(using Quotes) = Expr(java.nio.file.Files.readString(java.nio.file.Path.of("motto.txt")))`,
    'm/Main.scala': '@main def show = println(motto)',
    'motto.txt': 'steady',
  });
  const other = projectOf({ 'm/A.java': 'class A {}', 'motto.txt': 'of the other' });
  other.modules = { m: {} };
  await other.compile();
  p.modules = { m: { scala: '3.3.7' } };
  expect(await p.run()).toBe('steady');
});

test('without line numbers in the class files, a reason still has its line', async () => {
  const p = projectOf({
    'm/A.java': 'class A { int n; }',
    'm/B.java': 'class B {\r\n\r  Object f(A a) {\n return a.n; } }',
  });
  p.modules = { m: { javacOptions: ['-g:none'] } };
  await p.compile();
  const report = await p.build({ 'm/A.java': 'class A { long n; }' });
  expect(report.modules[0].waves[1].sources).toMatchObject([{ path: 'm/B.java', reasons: [{ line: 4 }] }]);
});
