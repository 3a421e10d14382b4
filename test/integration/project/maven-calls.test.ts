// Each compiler call of Maven's becomes a module that gives Maven's own classes.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { classesIn, withMaven } from '../../support/build-tools';
import { commandLine, compiledBy, replaceIn } from '../../support/command-line';
import { writeTree } from '../../support/java-tools';
import { jdkHome } from '../../support/jdks';
import { artifact, compiler, execution, plugin, pom, reactor, xml } from '../../support/poms';

const { run, json, project } = commandLine();

const classesOf = (root, module) => classesIn(path.join(root, '.spelter/out', module));
const versionOf = (root, file) => fs.readFileSync(path.join(root, '.spelter/out', file)).readUInt16BE(6);

function javaReactor(version) {
  const javac = (options = {}) => compiler(options, version);
  const isFour = version.startsWith('4');
  const manifestEntries = { 'Automatic-Module-Name': 'demo.words' };
  return {
    'pom.xml': reactor('words', 'app', 'picked', 'releases', 'queries'),
    '.mvn/maven.config': '',

    'words/pom.xml': pom('words', {
      plugins: [
        javac(),
        plugin('org.apache.maven.plugins:maven-jar-plugin:3.4.2', { configuration: { archive: { manifestEntries } } }),
      ],
    }),
    'words/src/main/java/words/Words.java':
      'package words; public class Words { public static String hello() { return "hello"; } }',
    'words/src/main/java/words/package-info.java': 'package words;',

    'app/pom.xml': pom('app', {
      dependencies: [artifact('demo:words:1.4.2')],
      plugins: [javac({ configuration: { compilerArgs: { arg: ['-parameters', '-Anote=one\n    two'] } } })],
    }),
    'app/src/main/java/module-info.java': 'module demo.app { requires demo.words; }',
    'app/src/main/java/app/Main.java': `package app; public class Main { static int hidden;
      public static void main(String[] given) throws Exception {
        System.out.println(words.Words.hello() + " " + Main.class.getMethod("main", String[].class).getParameters()[0].getName()); } }`,
    ...(!isFour && { 'app/src/test/java/module-info.java': 'open module demo.app { requires demo.words; }' }),
    'app/src/test/java/app/Probe.java': 'package app; class Probe { int seen = Main.hidden; }',

    'picked/pom.xml': pom('picked', {
      plugins: [javac({ configuration: { excludes: { exclude: ['**/draft/**'] } } })],
    }),
    'picked/src/main/java/picked/Kept.java': 'package picked; class Kept {}',
    'picked/src/main/java/picked/draft/Sketch.java': 'this is no Java',

    'releases/pom.xml': pom('releases', {
      properties: { 'maven.compiler.release': 8 },
      plugins: [
        javac({
          executions: [
            execution('eleven', 'compile', {
              release: 11,
              multiReleaseOutput: true,
              compileSourceRoots: { root: '${project.basedir}/src/main/java11' },
            }),
          ],
        }),
      ],
    }),
    'releases/src/main/java/r/Flavour.java': 'package r; class Flavour {}',
    'releases/src/main/java/r/Base.java': 'package r; class Base {}',
    'releases/src/main/java11/r/Flavour.java': 'package r; class Flavour extends Base { boolean is = "".isBlank(); }',

    'queries/pom.xml': pom('queries', {
      dependencies: [
        artifact('com.querydsl:querydsl-core:5.1.0'),
        artifact('jakarta.persistence:jakarta.persistence-api:3.1.0'),
      ],
      plugins: [
        javac({
          configuration: {
            annotationProcessorPaths: {
              path: [
                artifact('com.querydsl:querydsl-apt:5.1.0', { classifier: 'jakarta' }),
                artifact('jakarta.persistence:jakarta.persistence-api:3.1.0'),
              ],
            },
          },
        }),
      ],
    }),
    'queries/src/main/java/q/Item.java':
      'package q; @jakarta.persistence.Entity public class Item { @jakarta.persistence.Id long id; }',
    'queries/src/main/java/q/Use.java': 'package q; class Use { Object query = QItem.item; }',
  };
}

test.each([
  ['3.8.8', '3.11.0'],
  ['3.9.9', '3.14.0'],
  ['4.0.0-rc-5', '4.0.0-beta-4'],
])(
  'Maven %s with compiler plugin %s: patterns, releases, Java modules and processors',
  async (version, compilerVersion) => {
    const root = project(javaReactor(compilerVersion));
    const env = await withMaven(version);
    const spelter = (...args) => run(root, args, { env });
    const first = await spelter('run');
    expect(first.stdout, first.stderr).toBe('hello given\n');
    expect(await spelter('verify', '--against-tool')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/No differences from Maven's build, in \d\d files/),
    });
    expect(classesOf(root, 'picked')).toEqual(['picked/Kept.class']);
    expect(classesOf(root, 'app-test')).toContain('app/Probe.class');
    expect(classesOf(root, 'queries')).toContain('q/QItem.class');
    expect(versionOf(root, 'releases/r/Flavour.class')).toBe(52);
    expect(versionOf(root, 'releases/META-INF/versions/11/r/Flavour.class')).toBe(55);
    expect(fs.readdirSync(root, { recursive: true }).filter((file) => /^(\w+.)?target/.test(String(file)))).toEqual([]);

    replaceIn(root, 'words/src/main/java/words/Words.java', '"hello"', '"goodbye"');
    writeTree(root, {
      'picked/src/main/java/picked/draft/Later.java': 'nor is this',
      'picked/src/main/java/more/New.java': 'package more; class New {}',
    });
    expect(await spelter('run')).toMatchObject({
      stdout: 'goodbye given\n',
      stderr: expect.not.stringContaining('Imported'),
    });
    replaceIn(root, 'releases/src/main/java11/r/Flavour.java', 'isBlank', 'isVoid');
    expect(await spelter('build')).toMatchObject({ status: 1, stderr: expect.not.stringContaining('Imported') });
    expect(classesOf(root, 'picked')).toEqual(['more/New.class', 'picked/Kept.class']);
  },
);

test('Maven 4 compiles several Java modules of one project in one call', async () => {
  const source = [{ module: 'demo.one' }, { module: 'demo.two' }, { module: 'demo.two', scope: 'test' }];
  const root = project({
    '.mvn/maven.config': '',
    'pom.xml': pom('both', {
      modelVersion: '4.1.0',
      plugins: [compiler({}, '4.0.0-beta-4')],
      build: { sources: { source } },
    } as object).replace('<project>', '<project xmlns="http://maven.apache.org/POM/4.1.0">'),
    'src/demo.one/main/java/module-info.java': 'module demo.one { exports one; }',
    'src/demo.one/main/java/one/One.java': 'package one; public class One {}',
    'src/demo.two/main/java/module-info.java': 'module demo.two { requires demo.one; }',
    'src/demo.two/main/java/two/Two.java': 'package two; class Two { one.One one; }',
    'src/demo.two/test/java/two/Probe.java': 'package two; class Probe { Object one = new Two().one; }',
  });
  const { stdout, stderr } = await run(root, ['verify', '--against-tool'], { env: await withMaven('4.0.0-rc-5') });
  expect(stdout, stderr).toMatch(/^No differences from Maven's build, in \d files/);
  expect(classesOf(root, 'both')).toContain('demo.two/two/Two.class');
});

test("an extension that runs Maven's goals itself, as Develocity's does, hides no call", async () => {
  const extension = artifact('com.gradle:develocity-maven-extension:2.5.0');
  const root = project({
    '.mvn/extensions.xml': xml({ extensions: { extension } }),
    'pom.xml': pom('one'),
    'src/main/java/One.java': 'class One {}',
  });
  const { stderr } = await run(root, ['build'], { env: await withMaven('3.9.9') });
  expect(classesOf(root, 'one'), stderr).toEqual(['One.class']);
  expect(stderr).toContain('Imported 1 module');
});

test('calls that share a class folder, a toolchain, a jar of tests and a shaded jar', async () => {
  const relocation = { pattern: 'org.jsoup', shadedPattern: 'inner.jsoup' };
  const root = project({
    'pom.xml': reactor('old', 'new', 'shaded', 'user'),
    'toolchains.xml': xml({
      toolchains: {
        toolchain: { type: 'jdk', provides: { version: 25 }, configuration: { jdkHome: await jdkHome(25) } },
      },
    }),
    '.mvn/maven.config': '--toolchains\ntoolchains.xml\n',

    'old/pom.xml': pom('old', {
      plugins: [
        compiler({
          executions: [
            execution('default-compile', 'compile', { release: 9 }),
            execution('base', 'compile', { release: 8, excludes: { exclude: 'module-info.java' } }),
          ],
        }),
        plugin('org.apache.maven.plugins:maven-jar-plugin:3.4.2', { executions: [execution('tests', 'test-jar')] }),
      ],
    }),
    'old/src/main/java/module-info.java': 'module demo.old { exports old; }',
    'old/src/main/java/old/Old.java': 'package old; public class Old {}',
    'old/src/test/java/fixtures/Fixture.java': 'package fixtures; public class Fixture { public old.Old old; }',

    'new/pom.xml': pom('new', {
      properties: { 'maven.compiler.release': 21 },
      plugins: [compiler({ configuration: { jdkToolchain: { version: 25 } } })],
    }),
    'new/src/main/java/Newest.java': 'class Newest { Object first = java.util.List.of(1).getFirst(); }',

    'shaded/pom.xml': pom('shaded', {
      dependencies: [artifact('org.jsoup:jsoup:1.19.1')],
      plugins: [
        compiler(),
        plugin('org.apache.maven.plugins:maven-shade-plugin:3.6.0', {
          executions: [execution('shade', 'shade', { relocations: { relocation } })],
        }),
      ],
    }),
    'shaded/src/main/java/shaded/Own.java': 'package shaded; public class Own {}',

    'user/pom.xml': pom('user', {
      dependencies: [
        artifact('demo:shaded:1.4.2'),
        artifact('demo:old:1.4.2'),
        artifact('demo:old:1.4.2', { type: 'test-jar' }),
      ],
    }),
    'user/src/main/java/User.java':
      'class User { inner.jsoup.Jsoup parser; shaded.Own own; Object old = new fixtures.Fixture().old; }',
  });
  expect(await json(root, ['verify', '--against-tool'])).toMatchObject({
    ok: true,
    differences: [],
    against: { tool: 'maven', compared: 7 },
  });
  expect(versionOf(root, 'old/old/Old.class')).toBe(52);
  expect(versionOf(root, 'new/Newest.class')).toBe(65);
  expect(fs.existsSync(path.join(root, 'shaded/dependency-reduced-pom.xml'))).toBe(false);

  writeTree(root, { 'shaded/src/main/java/shaded/Other.java': 'package shaded; public class Other {}' });
  fs.rmSync(path.join(root, 'shaded/src/main/java/shaded/Own.java'));
  const report = await json(root, ['build']);
  expect(report.diagnostics).toMatchObject([{ severity: 'error', path: 'user/src/main/java/User.java' }]);
});

test("scala-maven-plugin's own options count, and its compile order", async () => {
  const scala = (configuration = {}) =>
    plugin('net.alchim31.maven:scala-maven-plugin:4.10.0', {
      executions: [execution('scala', 'compile', configuration, 'process-resources')],
    });
  const dependencies = [artifact('org.scala-lang:scala-library:2.13.18')];
  const properties = {
    'maven.compiler.release': undefined,
    'maven.compiler.source': 1.8,
    'maven.compiler.target': 1.8,
  };
  const root = project({
    'pom.xml': reactor('mixed', 'ordered'),
    'mixed/pom.xml': pom('mixed', { dependencies, properties, plugins: [compiler(), scala()] }),
    'mixed/src/main/scala/Kettle.scala': 'class Kettle { def lid = new Lid; def isOn = "".isEmpty }',
    'mixed/src/main/java/Lid.java': 'class Lid { Kettle kettle; }',
    'ordered/pom.xml': pom('ordered', {
      dependencies,
      plugins: [compiler(), scala({ compileOrder: 'JavaThenScala' })],
    }),
    'ordered/src/main/scala/Cup.scala': 'class Cup { val size = Sizes.LARGE }',
    'ordered/src/main/java/Sizes.java': 'class Sizes { static final int LARGE = 1 + 2; }',
  });
  expect(await json(root, ['verify', '--against-tool'])).toMatchObject({ ok: true, against: { compared: 4 } });
  replaceIn(root, 'mixed/src/main/scala/Kettle.scala', 'isEmpty', 'isBlank');
  const report = await json(root, ['build']);
  expect(compiledBy(report)).toContain('Kettle.scala');
  expect(report.diagnostics).toContainEqual(
    expect.objectContaining({ severity: 'error', message: expect.stringContaining('isBlank') }),
  );
});
