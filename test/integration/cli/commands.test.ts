import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  CLI,
  commandLine,
  compiledBy,
  PATIENTLY,
  replaceIn,
  REPOSITORY,
  startProgram,
} from '../../support/command-line';
import { writeTree } from '../../support/java-tools';

const { env, start, run, json, project } = commandLine();

describe('on the example', () => {
  const shop = project('examples/shop', `the "café" $hop & co`);
  const printed: string[] = [];
  const says = async (...args: string[]) => (await run(shop, args)).stdout;

  beforeAll(async () => {
    printed.push(await says('build'), await says('build'));
    replaceIn(
      shop,
      'core/src/shop/Money.scala',
      'Int = (cents * 100 / whole.cents).toInt',
      'Double = cents * 100.0 / whole.cents',
    );
    printed.push(await says('build'));
  });

  test('a build says what it compiled, why, and how long it took', () => {
    expect(printed[0]).toMatch(
      /^core: compiled 9 sources \(first build\)\nwarehouse: .*\ncheckout: .*\n(.* took .*\n)?Built in .*\.\n$/,
    );
    expect(printed[1]).toMatch(/^Up to date: checked 19 sources in .*\.\n$/);
    expect(printed[2]).toMatch(/^core: compiled 3 of 9 sources in 3 waves, spared \d/);
    expect(printed[2]).toMatch(/wave 2 +Line.scala +uses `Money.percentOf`, which changed \(line 8\)/);
    expect(printed[2]).toMatch(/wave 3 +Cart.scala +uses `Line.percentOff`/);
  });

  test('why follows the chain back to the edit, or says why a source was spared', async () => {
    expect(await says('why', 'Receipt.scala')).toMatch(
      /Money.scala was edited[^]*Line.scala:8[^]*Cart.scala:8[^]*Receipt.scala:12/,
    );
    expect(await says('why', 'core/src/shop/Tax.scala')).toContain('`Tax.scala` was spared');
    expect(await json(path.join(shop, 'core/src'), ['why', 'shop/Cart.scala'])).toMatchObject({
      kind: 'compiled',
      path: 'core/src/shop/Cart.scala',
    });
    expect(await says('why', 'Tax', '--build', '1')).toContain('never been built');
    expect((await run(shop, ['why', 'Recipt.scala'])).stderr).toContain('Did you mean "Receipt.scala"?');
  });

  test('impact predicts the next wave, and serves as a check', async () => {
    const { sources } = await json(shop, ['impact', 'Money.percentOf']);
    expect(sources.map((source) => path.basename(source.path))).toEqual(['Line.scala', 'StockReport.java']);
    expect(await run(shop, ['impact', 'Money.percentOf', '--max', '1'])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('2  `Money.percentOf`'),
    });
    expect((await run(shop, ['impact', '--max', '19'])).status).toBe(0);
  });

  test('graph prints each format', async () => {
    const { edges } = await json(shop, ['graph', '--level', 'modules']);
    expect(edges).toContainEqual(expect.objectContaining({ from: 'module:warehouse', to: 'module:core' }));
    expect(await says('graph', '--format', 'dot')).toMatch(/^digraph/);
    expect(await says('graph', 'core')).toContain('class shop.Money');
  });

  test('run finds the main class, and gives it arguments and resources', async () => {
    expect(await says('run', '--', 'Ada "$HOME"')).toMatch(/^Order of Ada "\$HOME"\n[^]*Thank you for your order/);
    expect(await says('run', 'Main', '--help')).toMatch(/^Order of --help\n/);
    expect(await run(shop, ['run', 'Mian'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Did you mean "Main"?'),
    });
  });

  test('console opens the Scala REPL, or JShell for a module of Java', async () => {
    const scala = await run(shop, ['console', 'core'], { input: 'shop.Money(250).times(3)\n' });
    expect(scala.stdout).toContain('7.50 EUR');
    const java = await run(shop, ['console', 'warehouse'], {
      input: 'System.out.println("has " + new shop.warehouse.Stock().shelves().size());\n',
    });
    expect(java.stdout).toContain('has 0');
  });

  test('doc writes Scaladoc, or Javadoc for a module of Java', async () => {
    expect(await json(shop, ['doc', 'core', 'warehouse', '--out', 'site'])).toMatchObject({ ok: true });
    const page = (file) => fs.readFileSync(path.join(shop, 'site', file), 'utf8');
    expect(page('core/shop/Money.html')).toContain('An amount in euros');
    expect(page('warehouse/shop/warehouse/StockReport.html')).toContain('its share of the value');
  });

  test('verify finds no difference, and clean removes the outputs', async () => {
    const { status, stdout } = await run(shop, ['verify']);
    expect([status, stdout]).toEqual([0, "No differences from a clean build's outputs.\n"]);
    const { modules } = await json(shop, ['build', 'warehouse']);
    expect(modules.map(({ name }) => name)).toEqual(['core', 'warehouse']);
    const product = path.resolve(shop, modules[0].output, 'shop/Money.class');
    expect(fs.existsSync(product)).toBe(true);
    await run(shop, ['clean']);
    expect(fs.existsSync(product)).toBe(false);
  });
});

describe('on a plain src folder', () => {
  const files = {
    'src/Limits.java': 'class Limits { static final int MAX = 1; }',
    'src/Echo.java': `class Echo {
      public static void main(String[] args) {
        System.out.println(new java.util.Scanner(System.in).nextLine() + Limits.MAX + System.getProperty("mark", ""));
        System.exit(7);
      }
    }`,
  };

  test('an error is printed once, with its line, and the exit status is 1', async () => {
    const folder = project({ 'src/A.java': 'class A {\n  int n = "\x1b[2J";\n}\n' });
    const { status, stdout, stderr } = await run(folder, ['build']);
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /^src\/A.java:2:11: error: incompatible types.* \[compiler.err.prob.found.req\]\n {2}2 \| {3}int n = "\\u001b\[2J";\n {4}\| {11}\^{11}\n\n$/,
    );
    expect(stdout).toMatch(/Failed in .*, with 1 error\.\n$/);

    const quiet = await run(folder, ['build', '--json']);
    expect([quiet.status, quiet.stderr]).toEqual([1, '']);
    expect(JSON.parse(quiet.stdout)).toMatchObject({
      ok: false,
      diagnostics: [{ severity: 'error', path: 'src/A.java', line: 2 }],
    });
  });

  test("run passes on the terminal's input, JVM options and the exit status", async () => {
    expect(await run(project(files), ['run', '-J-Dmark=!'], { input: 'up to \n' })).toMatchObject({
      status: 7,
      stdout: 'up to 1!\n',
    });
  });

  test('verify catches what changed-only leaves stale, and --rebuild mends it', async () => {
    const folder = project({ ...files, 'spelter.json': '{ "strategy": "changed-only" }' });
    await run(folder, ['build']);
    replaceIn(folder, 'src/Limits.java', '1', '2');
    expect(await run(folder, ['verify'])).toMatchObject({ status: 1, stdout: expect.stringContaining('Echo.class') });
    expect(compiledBy(await json(folder, ['build', '--rebuild']))).toEqual(['Echo.java', 'Limits.java']);
    expect((await run(folder, ['verify'])).status).toBe(0);
    expect((await json(folder, ['build', '--strategy', 'class-level'])).strategy).toBe('class-level');
  });

  test('--watch builds after each change, lives through faults, and ends on Ctrl-C', async () => {
    const folder = project({ ...files, 'src/Idle.java': 'class Idle { int watched; }' });
    const watching = start(folder, ['build', '--watch', '--json']);
    const reports = () =>
      watching.printed.stdout
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line));
    const after = async (change, isIt = (report) => report.id !== 0) => {
      const seen = reports().length;
      change();
      await expect.poll(() => reports().slice(seen).some(isIt), PATIENTLY).toBe(true);
      return reports().slice(seen).find(isIt);
    };
    const write = (more) => () => writeTree(folder, more);

    await after(() => undefined);
    expect(compiledBy(await after(() => replaceIn(folder, 'src/Limits.java', '1', '345')))).toEqual([
      'Echo.java',
      'Limits.java',
    ]);
    expect((await after(write({ 'src/p/q/New.java': 'package p.q; class New { oops }' }))).ok).toBe(false);
    expect(
      (
        await after(
          () => fs.rmSync(path.join(folder, 'src/p'), { recursive: true }),
          ({ ok }) => ok,
        )
      ).diagnostics,
    ).toEqual([]);
    expect((await after(write({ 'spelter.json': '{ "modles": 1 }' }))).error).toContain('Did you mean "modules"?');
    const moved = write({
      'more/B.java': 'class B {}',
      'spelter.json': '{ "modules": { "b": { "sources": ["more"] } } }',
    });
    expect((await after(moved, ({ ok }) => ok)).modules[0].name).toBe('b');
    expect(compiledBy(await after(write({ 'more/C.java': 'class C {}' })))).toEqual(['C.java']);

    watching.child.kill('SIGINT');
    expect((await watching.ended).status).toBe(0);
  });

  test.runIf(process.platform === 'linux')(
    'colour and progress are for a terminal, and NO_COLOR takes the colour',
    async () => {
      const onTerminal = async (more) => {
        const command = '"$NODE" "$CLI" build --no-server';
        const all = { ...env, NODE: process.execPath, CLI, TERM: 'xterm', NO_COLOR: '', ...more };
        const folder = project({ 'src/A.java': `class A { int n${Object.keys(more).length}; }` });
        return (await startProgram(['script', '-qec', command, '/dev/null'], folder, all).ended).stdout;
      };
      const [coloured, plain] = [await onTerminal({}), await onTerminal({ NO_COLOR: '1' })];
      expect(coloured).toContain('\x1b[32mBuilt');
      expect(coloured).toContain('\x1b[Kmain: compiling 1 source');
      expect(plain).toContain('\nBuilt in');
    },
  );
});

describe('exit status 2 comes with one message, which names the cause and the cure', () => {
  const java = { 'src/A.java': 'class A {}' };
  const config = (module, top = {}) => JSON.stringify({ ...top, modules: { a: { sources: ['src'], ...module } } });
  const oldJdk = project({ release: 'JAVA_VERSION="1.7.0_80"\n', 'bin/java': '', 'bin/javac': '' });

  test.each([
    ['no JDK', java, [], { PATH: '', JAVA_HOME: '' }, /No JDK was found\. Install a JDK, 8 or later/],
    ['a JDK that is too old', java, [], { JAVA_HOME: oldJdk }, /1\.7\.0_80, which is too old\. Install/],
    [
      'an unknown Scala version',
      { 'src/A.scala': 'class A', 'spelter.json': config({}, { scala: '2.13.99' }) },
      [],
      {},
      /Scala 2\.13\.99/,
    ],
    [
      'an unknown library',
      { ...java, 'spelter.json': config({ dependencies: ['org.jsoup:jsoup:0.0.0'] }) },
      [],
      {},
      /org\.jsoup:jsoup:0\.0\.0/,
    ],
    ['a malformed spelter.json', { 'spelter.json': '{\n  "modules": {\n}' }, [], {}, /spelter\.json:3: .* Add a "}"/],
    ['a cycle of modules', { 'spelter.json': config({ dependsOn: ['a'] }) }, [], {}, /cycle: a -> a\. Remove one/],
    ['no project', {}, [], {}, /There is no project in .* "spelter init"/],
    ['an unknown module', java, ['mian'], {}, /no module "mian"\. Did you mean "main"\?/],
    ['an unknown option', java, ['--wach'], {}, /unknown option '--wach'\. Did you mean --watch\?/],
    ['an unknown strategy', java, ['--strategy', 'fast'], {}, /Allowed choices are precise/],
  ])('%s', async (_, files, args, more, message) => {
    const { status, stdout, stderr } = await run(project(files), ['build', '--json', ...args], { env: more });
    expect(stderr).toMatch(message);
    expect(stderr).toMatch(/^spelter: .*\n$/);
    expect(status).toBe(2);
    expect(JSON.parse(stdout)).toEqual({ ok: false, error: expect.stringMatching(message) });
  });
});

test('--help lists every command with examples, and --version is the package’s', async () => {
  const folder = project({});
  const help = await run(folder, ['--help']);
  const commands = [...help.stdout.matchAll(/^ {2}([a-z]+) (?:\[|<| )/gm)].map(([, name]) => name);
  const manual = fs.readFileSync(path.join(REPOSITORY, 'docs/command-line.md'), 'utf8');
  expect(commands).toEqual(expect.arrayContaining(['build', 'why', 'run', 'zinc']));
  expect(commands.filter((name) => !manual.includes(`\`${name}`))).toEqual([]);
  expect((await run(folder, ['help', 'build'])).stdout).toContain('spelter build core --watch');
  const { version } = JSON.parse(fs.readFileSync(path.join(REPOSITORY, 'package.json'), 'utf8'));
  expect(await run(folder, ['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(await run(folder, ['biuld'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean build?'),
  });
});
