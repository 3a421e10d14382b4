// Modules with a JDK of their own, and versions of Scala that are particular about theirs.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { mainClassesOf } from '../../../extension/project/tools/run';
import { describedProjects, errorsIn } from '../../support/described-project';
import { readTree, tool } from '../../support/java-tools';
import { jdkHome } from '../../support/jdks';

const projectOf = describedProjects();

test.each([
  [8, '1.8'],
  [11, '11'],
] as const)(
  'a module on JDK %i gets the bytes of its javac, edit after edit, and runs there',
  async (major, version) => {
    const shape = (type: string) =>
      `package p; public class Shape { public static final ${type} SIDES = 4; enum Kind { A } }`;
    const p = projectOf({
      'm/p/Shape.java': shape('int'),
      'm/p/package-info.java': '@Deprecated package p;',
      'm/p/Idle.java': 'package p; class Idle { Shape shape; }',
      'm/q/Imports.java': 'package q; import static p.Shape.SIDES; class Imports {}',
      'm/q/Main.java': `package q; import p.*; public class Main { public static void main(String[] args) {
      Runnable show = () -> System.out.println(System.getProperty("java.specification.version") + " " + Shape.SIDES);
      show.run(); } }`,
    });
    const home = await jdkHome(major);
    p.modules = { m: { javaHome: home } };
    await p.compile();
    expect(await p.compile({ 'm/p/Shape.java': shape('double') })).toEqual({
      'm/p/Shape.java': 'edited',
      'm/q/Imports.java': 'uses-changed-name',
      'm/q/Main.java': 'uses-changed-name',
    });
    expect(await p.run()).toBe(`${version} 4.0`);
    fs.mkdirSync(p.at('plain'));
    tool('javac', ['-d', p.at('plain'), ...readTree(p.at('m')).keys()], { home, cwd: p.at('m') });
    expect(readTree(p.out('m'))).toEqual(readTree(p.at('plain')));
    const later = 'class Later { Object lines = "".indent(1); }';
    expect(errorsIn(await p.build({ 'm/Later.java': later }))).toMatch(/Later.java: cannot find symbol/);
  },
);

test('with JAVA_HOME at JDK 8, Scala compiles against that, unless its version needs a later one', async () => {
  const p = projectOf({
    'old/A.scala': 'object A { def of = "".repeat(2) }',
    'new/B.scala': '@main def hello = println("!".repeat(2))',
  });
  p.env.JAVA_HOME = await jdkHome(8);
  p.modules = { old: { scala: '2.13.18' } };
  expect(errorsIn(await p.build())).toMatch(/value repeat is not a member of String/);
  p.modules = { new: { scala: '3.8.4' } };
  expect(await p.run()).toBe('!!');
});

test.each(['2.12.0', '2.13.0'])('Scala %s builds incrementally, though the default JDK is 25', async (scala) => {
  const p = projectOf({
    'm/A.scala': 'object A { def f = 1; def g = 2 }',
    'm/Idle.scala': 'object Idle { val g = A.g }',
    'm/Main.scala': 'object Main { def main(args: Array[String]): Unit = println(List(A.f).map(_ + 1)) }',
  });
  p.env.JAVA_HOME = await jdkHome(25);
  p.modules = { m: { scala } };
  await p.compile();
  expect(await p.compile({ 'm/A.scala': 'object A { def f = 1.5; def g = 2 }' })).toEqual({
    'm/A.scala': 'edited',
    'm/Main.scala': 'uses-changed-name',
  });
  expect(await p.run()).toBe('List(2.5)');
});

test('Java 25 runs each form of main', async () => {
  const p = projectOf({
    'm/Compact.java': 'void main() { IO.println(List.of("compact")); }',
    'm/Forms.java': `
      class Instance { protected void main(String... args) {} }
      class Static { private Static() {} static void main() {} }
      interface Face { static void main() {} }
      abstract class Base { void main() { IO.println(getClass().getName()); } }
      class Derived extends Base {}
      class Hidden { private void main() {} }
      class NeedsArguments { NeedsArguments(int n) {} void main() {} }
      class Returns { int main() { return 0; } }`,
  });
  p.modules = { m: { javaHome: await jdkHome(25) } };
  expect(await p.run('Compact')).toBe('[compact]');
  const names = mainClassesOf(await p.engine.analysis(p.project)).map(({ name }) => name);
  expect(names).toEqual(['Compact', 'Face', 'Instance', 'Static']);
  expect(await p.run('Derived')).toBe('Derived');

  await p.compile({
    'm/Compact.java': null,
    'm/Forms.java': 'interface I { default void main() { IO.println("inherited"); } } class C implements I {}',
  });
  expect(await p.run()).toBe('inherited');
});

test('a new class of an imported module can make a name ambiguous', async () => {
  const p = projectOf({
    'lib/module-info.java': 'module lib { exports lib; }',
    'lib/lib/Thing.java': 'package lib; public class Thing {}',
    'app/module-info.java': 'module app { requires lib; }',
    'app/app/User.java': 'package app; import module java.base; import module lib; class User { List<Thing> things; }',
  });
  const javaHome = await jdkHome(25);
  p.modules = { lib: { javaHome }, app: { javaHome, dependsOn: ['lib'] } };
  await p.compile();
  expect(errorsIn(await p.build({ 'lib/lib/List.java': 'package lib; public class List<T> {}' }))).toMatch(/ambiguous/);
});
