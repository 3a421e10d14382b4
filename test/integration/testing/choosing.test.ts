import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { commandLine, PATIENTLY, replaceIn, toolsStartedWith } from '../../support/command-line';
import { ranIn } from '../../support/test-reports';

const { json, run, start, project, env } = commandLine();

const suite = (name: string, body: string) => ({
  [`test/${name}.java`]: `import static org.junit.jupiter.api.Assertions.*;
class ${name} {
  @org.junit.jupiter.api.Test void holds() throws Exception {
    ${body}
  }
}`,
});

const described = (main: object = {}, settings: object | true = true) => ({
  'spelter.json': JSON.stringify({
    modules: {
      main: { sources: ['src'], resources: ['resources'], ...main },
      checks: {
        sources: ['test'],
        dependsOn: ['main'],
        dependencies: ['org.junit.jupiter:junit-jupiter-api:5.13.4'],
        test: settings,
      },
    },
  }),
  'resources/greeting.txt': 'hello',
  'src/Rates.java': 'public class Rates { public static final int[] ALL = Tariff.load(); }',
  'src/Tariff.java': 'public class Tariff { static int[] load() { return new int[] {7}; } }',
});

describe('a project that is lived in', () => {
  const folder = project({
    ...described(),
    'data/limit': '3',
    ...suite('FirstTest', 'assertEquals(7, Rates.ALL[0]);'),
    ...suite('SecondTest', 'assertEquals(1, Rates.ALL.length); assertNull(getClass().getResource("/extra/late.txt"));'),
    ...suite(
      'FileTest',
      'assertEquals(1, java.nio.file.Files.readAllBytes(java.nio.file.Paths.get("data/limit")).length); assertNull(System.getenv("SHOP_MODE"));',
    ),
    'test/Plain.java': 'class Plain { void holds() {} }',
  });
  const tested = (...args: string[]) => json(folder, ['test', ...args]);

  test('runs each suite once, and none for a comment', async () => {
    expect(ranIn(await tested())).toEqual(['FileTest', 'FirstTest', 'SecondTest']);
    replaceIn(folder, 'src/Tariff.java', 'public', '// Rates in cents.\n\npublic');
    const report = await tested();
    expect(report.build.modules[0].waves).toHaveLength(1);
    expect(report.suites.map(({ outcome }) => outcome)).toEqual(['spared', 'spared', 'spared']);
  });

  test('what fills static state counts for each suite that reads it, and a failure has its line', async () => {
    replaceIn(folder, 'src/Tariff.java', '{7}', '{8}');
    const report = await tested('--junit-xml', 'tests.xml');
    expect(ranIn(report)).toEqual(['FirstTest!', 'SecondTest']);
    expect(report.suites.find(({ name }) => name === 'FirstTest')).toMatchObject({
      reasons: [{ kind: 'changed', what: 'class', name: 'Tariff', path: 'src/Tariff.java' }],
      tests: [{ name: 'holds', expected: '7', actual: '8', at: { path: 'test/FirstTest.java', line: 4 } }],
    });
    const xml = fs.readFileSync(path.join(folder, 'tests.xml'), 'utf8');
    expect(xml).toContain('<failure message="expected: &#60;7&#62; but was: &#60;8&#62;">');
    expect((await run(folder, ['why', 'SecondTest'])).stdout).toContain('ran because it uses `Tariff`, which changed');
    expect((await run(folder, ['why', 'FileTest'])).stdout).toContain('The suite `FileTest` was spared');
  });

  test('going back runs only what failed', async () => {
    replaceIn(folder, 'src/Tariff.java', '{8}', '{7}');
    expect((await run(folder, ['test'])).stdout).toMatch(/^passed FirstTest .*failed last time\nRan 1 of 3 suites/);
  });

  test('a file, a variable, a resource that was sought in vain and a new annotation each count', async () => {
    fs.writeFileSync(path.join(folder, 'data/limit'), '4');
    fs.mkdirSync(path.join(folder, 'resources/extra'));
    fs.writeFileSync(path.join(folder, 'resources/extra/late.txt'), '');
    replaceIn(folder, 'test/Plain.java', 'void', '@org.junit.jupiter.api.Test void');
    expect(ranIn(await tested())).toEqual(['FileTest', 'Plain', 'SecondTest!']);
    const { status, stdout } = await run(folder, ['test', 'File*'], { env: { SHOP_MODE: 'strict' } });
    expect([status, stdout]).toEqual([1, expect.stringContaining('looks for the variable `SHOP_MODE`')]);
  });

  test("a wrong name is explained, and no file of the user's is replaced", async () => {
    expect((await run(folder, ['test', 'FrstTest'])).stderr).toContain('Did you mean "FirstTest"?');
    expect((await run(folder, ['test', 'Plain', '--junit-xml', 'data/limit'])).status).toBe(2);
    expect(fs.readFileSync(path.join(folder, 'data/limit'), 'utf8')).toBe('4');
  });

  test('the classpath has the module first, and no tests unless they are named', async () => {
    expect((await run(folder, ['classpath'])).stdout).toBe(`${path.join(folder, '.spelter/out/main')}\n`);
    expect((await json(folder, ['classpath', 'checks'])).classpath[0]).toBe(path.join(folder, '.spelter/out/checks'));
  });

  test('a watch runs what each edit reaches', async () => {
    const { child, printed, ended } = start(folder, ['test', 'FirstTest', '--watch']);
    await expect.poll(() => printed.stdout, PATIENTLY).toContain('Watching');
    replaceIn(folder, 'src/Tariff.java', '{7}', '{9}');
    await expect.poll(() => printed.stdout, PATIENTLY).toContain('but was: <9>');
    child.kill('SIGINT');
    await ended;
  });
});

test('an output that is a jar goes by its entries', async () => {
  const folder = project({
    ...described({ output: 'main.jar' }),
    ...suite('RateTest', 'assertEquals(7, Rates.ALL[0]);'),
    ...suite('GreetingTest', 'assertEquals(104, getClass().getResourceAsStream("/greeting.txt").read());'),
  });
  await json(folder, ['test']);
  replaceIn(folder, 'resources/greeting.txt', 'hello', 'bye');
  expect(ranIn(await json(folder, ['test']))).toEqual(['GreetingTest!']);
});

describe('suites that misbehave', () => {
  const folder = project({
    ...described(),
    ...suite('ExitTest', 'System.exit(0);'),
    ...suite('FloodTest', 'byte[] much = new byte[1 << 20]; for (;;) System.out.write(much);'),
    ...suite('ProcessTest', 'new ProcessBuilder("sleep", "98765").start();'),
    ...suite('Hanging', 'new ProcessBuilder("sleep", "98764").start(); for (;;) Thread.sleep(1000);'),
  });
  const said = (report) =>
    report.suites.map(({ tests }) => tests.map(({ name, message }) => `${name}: ${message}`).join());

  test('are reported by name, the rest still run, and one that starts a process runs each time', async () => {
    const report = await json(folder, ['test', '*Test', '--jobs', '2']);
    expect(ranIn(report)).toEqual(['ExitTest!', 'FloodTest!', 'ProcessTest']);
    expect(said(report)).toEqual(
      expect.arrayContaining(['holds: It ended the JVM, with status 0.', 'holds: It printed more than 256 MB.']),
    );
    expect((await json(folder, ['test', 'ProcessTest'])).suites[0].reasons).toEqual([
      { kind: 'unobserved', what: 'process', name: 'sleep' },
    ]);
    await expect.poll(() => toolsStartedWith(env, '98765'), PATIENTLY).toEqual([]);
  });

  test('end at the time limit, or with all that they started when cancelled', async () => {
    expect(said(await json(folder, ['test', 'Hanging', '--timeout', '1']))[0]).toContain('still running after 1.0 s');
    await expect.poll(() => toolsStartedWith(env, '98764'), PATIENTLY).toEqual([]);
    const { child, ended } = start(folder, ['test', 'Hanging']);
    await expect.poll(() => toolsStartedWith(env, '98764'), PATIENTLY).toHaveLength(1);
    child.kill('SIGINT');
    expect((await ended).status).toBe(2);
    await expect
      .poll(() => [...toolsStartedWith(env, '98764'), ...toolsStartedWith(env, 'spelter.testing')], PATIENTLY)
      .toEqual([]);
  });
});

test.each([
  [false, 'no module of tests'],
  ['yes', '"test" must be true, false or an object'],
  [{ jvmOption: [] }, 'Did you mean "jvmOptions"?'],
  [{ jvmOptions: ['-Xnonsense'] }, 'Unrecognized option: -Xnonsense'],
])('"test": %j is explained', async (settings, message) => {
  const { status, stderr } = await run(project({ ...described({}, settings as object), ...suite('OneTest', '') }), [
    'test',
  ]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
