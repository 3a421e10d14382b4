import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { Jar } from '../../../extension/archive/jar';
import { writeJar } from '../../../extension/archive/write-jar';
import { commandLine, compiledBy, replaceIn } from '../../support/command-line';
import { javac, tool, writeTree, zooSources } from '../../support/java-tools';

const spelter = commandLine();
const stdoutOf = async (cwd, args) => (await spelter.run(cwd, args)).stdout;

describe('inspect, outside a project', () => {
  const folder = spelter.project({});
  let zoo;
  beforeAll(() => {
    zoo = javac(folder, zooSources(), ['-g']);
    writeJar(path.join(folder, 'zoo.jar'), zoo);
  });

  it('gives the JSON of the contract, for a class and for a jar', async () => {
    const { classes } = await spelter.json(folder, ['inspect', 'classes/zoo/Flow.class']);
    expect(classes).toMatchObject([{ name: 'zoo/Flow', fields: [{ name: 'total', descriptor: 'I' }] }]);
    const rare = classes[0].methods.find(({ name }) => name === 'rare');
    expect(rare.descriptor).toBe('(I)Ljava/lang/Object;');
    expect(rare.instructions.slice(0, 2)).toMatchObject([
      { offset: 0, mnemonic: 'wide' },
      { offset: 6, mnemonic: 'aload_0' },
    ]);
    const all = await spelter.json(folder, ['inspect', 'zoo.jar']);
    expect(all.classes.map(({ name }) => `${name}.class`).sort()).toEqual([...zoo.keys()].sort());
  });

  it('prints a method beside its source, with its lambda, its blocks and its calls', async () => {
    const text = await stdoutOf(folder, ['inspect', 'classes/zoo/Flow.class', '-m', 'run', '-v', '--graph']);
    expect(text).toContain('// 12: Supplier<List<String>> fresh = ArrayList::new;');
    expect(text).toMatch(/invokedynamic +#\d+ accept:.* → lambda\$run\$0:/);
    expect(text).toContain('private static synthetic void lambda$run$0(java.lang.String)');
    expect(text).toContain('block 0 -> exit');
    expect(text).toContain('calls java/util/List.forEach:');
    expect(text).not.toContain('parse');
  });

  it('searches a jar, and finds a class of the JDK by name', async () => {
    expect(await stdoutOf(folder, ['inspect', 'zoo.jar', '--list', '-c', 'shape.unit'])).toBe(
      'zoo/\n  Shape$Unit$1.class\n  Shape$Unit.class\n',
    );
    expect(await stdoutOf(folder, ['inspect', 'java.util.Map.Entry', '--api'])).toMatch(
      /^public static interface java\.util\.Map\.Entry<K, V>\n {2}public abstract K getKey\(\)/,
    );
  });

  it.each([
    [['inspect', 'cut.class'], /cut\.class is damaged at offset \d+/],
    [['inspect', 'bad.jar'], /A\.class in .*bad\.jar is damaged at offset 0/],
    [['inspect', 'text.jar'], /text\.jar is damaged: it has no central directory/],
    [['inspect', 'gone.jar'], /gone\.jar does not exist/],
    [['inspect', 'no.Such'], /no\.Such is neither a file nor a class/],
    [['inspect', 'zoo.jar', '-m', 'nothing'], /There is no method nothing/],
    [['abi', 'zoo.jar', 'zoo.jar'], /would lose the code/],
  ])('refuses %j with one message', async (args, message) => {
    writeTree(folder, { 'cut.class': zoo.get('zoo/Flow.class').subarray(0, 500), 'text.jar': 'no jar' });
    writeJar(path.join(folder, 'bad.jar'), new Map([['A.class', Buffer.from('no class')]]));
    const { status, stdout, stderr } = await spelter.run(folder, [...args, '--json']);
    expect([status, JSON.parse(stdout).ok]).toEqual([2, false]);
    expect(stderr).toMatch(message);
    expect(stderr.trim()).not.toContain('\n');
  });

  it('writes no entry of a jar of signatures that leads outside it', async () => {
    const file = path.join(folder, 'sly.jar');
    writeJar(file, new Map([...zoo, ['xx/Flow.class', zoo.get('zoo/Flow.class')]]));
    fs.writeFileSync(file, fs.readFileSync(file, 'latin1').replaceAll('xx/', '../'), 'latin1');
    const { skipped } = await spelter.json(folder, ['abi', 'sly.jar', 'out/abi.jar']);
    expect(skipped).toEqual(['../Flow.class']);
    expect([...Jar.openSync(path.join(folder, 'out/abi.jar')).entries.keys()].join()).not.toContain('..');
    expect(fs.readdirSync(path.join(folder, 'out'))).toEqual(['abi.jar']);
  });
});

describe('inspect, in a project', () => {
  const config = (jar) => JSON.stringify({ modules: { app: { sources: ['src'], classpath: [jar] } } });
  const folder = spelter.project({
    'spelter.json': config('lib-1.jar'),
    'src/Adds.java': 'class Adds {\n  long f(lib.Sums s) { return s.add(1); } }',
    'src/Halves.java': 'class Halves { int f(lib.Sums s) { return s.half(); } }',
  });
  beforeAll(async () => {
    const sums = (members) => ({ 'lib/Sums.java': `package lib; public class Sums { ${members} }` });
    const versions = [
      sums('public int add(int n) { return n; } public int half() { return 1; } public void old() {}'),
      sums('public long add(int n) { return n; } public int half() { return 2; } private int secret;'),
    ];
    versions.forEach((sources, i) =>
      writeJar(path.join(folder, `lib-${i + 1}.jar`), javac(spelter.project({}), sources)),
    );
    await spelter.json(folder, ['build']);
  });

  it('tells which sources use each name of a class on its class path', async () => {
    const { classes } = await spelter.json(folder, ['inspect', 'lib.Sums', '--names']);
    const usersOf = (name) => classes[0].names.find((each) => each.name === name).users;
    expect(usersOf('add')).toEqual([{ path: 'src/Adds.java', line: 2 }]);
    expect(usersOf('old')).toEqual([]);
    expect(usersOf('<header>')).toHaveLength(2);
  });

  it('foretells what an upgrade compiles', async () => {
    const { classes, upgrade } = await spelter.json(folder, ['inspect', 'lib-1.jar', '--diff', 'lib-2.jar']);
    expect(classes).toMatchObject([{ name: 'lib/Sums', kind: 'changed' }]);
    expect(classes[0].declarations).toEqual([
      { before: 'public int add(int)', after: 'public long add(int)' },
      { before: 'public void old()' },
    ]);
    expect(upgrade.sources.map((source) => source.path)).toEqual(['src/Adds.java']);
    writeTree(folder, { 'spelter.json': config('lib-2.jar') });
    expect(compiledBy(await spelter.json(folder, ['build']))).toEqual(['Adds.java']);
  });
});

describe('a jar of signatures of Scala 2 code', () => {
  const macros = `import scala.language.experimental.macros
    object Macros { def greeting: String = macro Impl.greeting }
    object Impl {
      def greeting(c: scala.reflect.macros.blackbox.Context): c.Tree = { import c.universe._; q"\${Words.hello}" }
    }
    object Inlined { @inline final def twice(n: Int) = List(n, n).map(_ + 0).sum }`;

  it('serves macros and inlining, and is unchanged by an edit to a body', async () => {
    const [scala, dependencies] = ['2.13.18', ['org.scala-lang:scala-reflect:2.13.18']];
    const config = (module) =>
      JSON.stringify({ scala, modules: { main: { sources: ['src'], dependencies, ...module } } });
    const library = spelter.project({
      'spelter.json': config({ output: 'lib.jar' }),
      'src/Macros.scala': macros,
      'src/Words.java': 'public class Words { public static String hello() { return "hello"; } }',
      'src/Sizes.java': 'public final class Sizes { public static int one() { return 1; } }',
      'src/Plain.scala': 'trait Base { def base = 3 }\nobject Plain { def apply(f: Int => Int) = f(4) }',
    });
    await spelter.json(library, ['build']);
    const { classes } = await spelter.json(library, ['abi', 'lib.jar', 'abi.jar']);
    expect(classes.stripped).toBeGreaterThan(2);
    const [{ names }] = (
      await spelter.json(spelter.scratch, ['inspect', `${library}/lib.jar`, '-c', 'Macros', '--names'])
    ).classes;
    expect(names.find(({ name, scope }) => name === 'greeting' && scope === 'regular').marks).toEqual(['macro']);

    const app = spelter.project({
      'spelter.json': config({
        classpath: [path.join(library, 'abi.jar')],
        scalacOptions: ['-opt:inline:**', '-Wopt'],
      }),
      'src/Main.scala': `object Main extends Base { def main(args: Array[String]): Unit =
        print(s"\${Macros.greeting} \${Sizes.one} \${Inlined.twice(1)} $base \${Plain(n => n)}") }`,
    });
    const report = await spelter.json(app, ['build']);
    expect(report.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    const classpath = report.modules[0].classpath.map((entry) => entry.replace(/abi\.jar$/, 'lib.jar'));
    expect(tool('java', ['-cp', classpath.join(path.delimiter), 'Main'], { cwd: app })).toBe('hello 1 2 3 4');

    const body = '{ def local(n: Int) = f(n); List(4).collect { case n => local(n) }.map(_ + 0).sum }';
    replaceIn(library, 'src/Plain.scala', '= f(4)', `= ${body}`);
    await spelter.json(library, ['build']);
    await spelter.json(library, ['abi', 'lib.jar', 'later.jar']);
    expect(fs.readFileSync(path.join(library, 'later.jar'))).toEqual(fs.readFileSync(path.join(library, 'abi.jar')));
  });
});
