import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { classesOfReport } from '../../support/build-tools';
import { commandLine, compiledBy, PATIENTLY, replaceIn, toolsStartedWith } from '../../support/command-line';
import { pathWithGradle9 } from '../../support/gradle';
import { writeTree } from '../../support/java-tools';
import { jdkHome } from '../../support/jdks';
import { libraryJar } from '../../support/libraries';

const { run, json, project, env } = commandLine();
const PATHS = { 'the installed Gradle': process.env.PATH, 'Gradle 9': await pathWithGradle9() };

const daemons = () => toolsStartedWith(env, 'GradleDaemon');

/** Builds, and tells whether that asked Gradle. */
async function build(root: string, ...modules: string[]) {
  const { stdout, stderr } = await run(root, ['build', ...modules, '--json']);
  const report = JSON.parse(stdout || '{}');
  expect(report.outcome, stderr + JSON.stringify(report.diagnostics)).toBe('succeeded');
  return { report, wasAsked: fs.statSync(path.join(root, '.spelter/import.json')).mtimeMs > lastEdit };
}

let lastEdit = 0;
function edit(root: string, files: Record<string, string>) {
  writeTree(root, files);
  lastEdit = Date.now();
}

describe.each(Object.entries(PATHS))('%s', (_, PATH) => {
  const root = project('test/fixtures/gradle');
  const product = (name: string) => fs.readFileSync(path.join(root, '.spelter/out/books', name), 'utf8').trim();

  test('gives each compile task its own sources, options and siblings', async () => {
    env.PATH = PATH;
    const { modules } = await json(root, ['import']);
    expect(Object.fromEntries(modules.map((module) => [module.name, module]))).toMatchObject({
      books: { javacOptions: expect.arrayContaining(['-parameters', '-encoding', 'UTF-8', '1.8', '-Xlint:cast']) },
      'books-test': { dependsOn: ['books'] },
      'stamps-ink': { dependsOn: [] },
      desk: {
        scala: '2.13.18',
        dependsOn: ['books', 'stamps-ink'],
        scalacOptions: expect.arrayContaining(['-feature']),
      },
    });
    expect(classesOfReport(root, (await build(root, 'desk', 'books-test')).report)).toEqual({
      books: ['library/Book.class', 'library/Edition.class'],
      'books-test': ['library/BookTest.class'],
      desk: ['library/Desk$.class', 'library/Desk.class'],
      'stamps-ink': ['stamps/Ink.class'],
    });
    expect((await run(root, ['run', '--module', 'desk'])).stdout).toBe('5 red\n');
    expect(['book.properties', 'shelf.txt', 'cover.txt', 'META-INF/NOTICE'].map(product)).toEqual([
      'version=1.0',
      'Left as it is: ${version}',
      'Blue',
      'A notice.',
    ]);
    expect(() => product('cover.draft')).toThrow('ENOENT');
    // An empty jar, or one of old classes, would mislead the user's own Gradle.
    expect(['classes', 'libs'].filter((name) => fs.existsSync(path.join(root, 'books/build', name)))).toEqual([]);
  });

  test('fails only the project that it cannot resolve', async () => {
    const { status, stderr } = await run(root, ['build', 'extras']);
    expect(stderr).toContain('example.local:sister');
    expect(status).toBe(1);
  });

  test('is not started for a plain source or resource', async () => {
    edit(root, {
      'books/src/main/resources/shelf.txt': 'Oak',
      'books/src/main/java/library/Page.java': 'class Page {}',
    });
    const { report, wasAsked } = await build(root, 'books');
    expect([wasAsked, compiledBy(report), product('shelf.txt')]).toEqual([false, ['Page.java'], 'Oak']);
  });

  test('runs again for what a generator or a filter reads without declaring it', async () => {
    edit(root, { 'books/edition.txt': 'second' });
    expect(compiledBy((await build(root, 'books')).report)).toEqual(['Edition.java']);
    edit(root, { VERSION: '2.0' });
    await build(root, 'books');
    expect(product('book.properties')).toBe('version=2.0');
  });

  test('judges a new source where a closure picks them', async () => {
    edit(root, {
      'books/src/test/java/library/SlowerTest.java': 'No Java.',
      'books/src/test/java/Quick.java': 'class Quick {}',
    });
    expect(compiledBy((await build(root, 'books-test')).report)).toContain('Quick.java');
  });

  test('takes a library that is put in a folder of them', async () => {
    edit(root, { 'books/src/test/java/Quick.java': 'class Quick { org.jsoup.Jsoup jsoup; }' });
    fs.cpSync(await libraryJar('org.jsoup:jsoup:1.19.1'), path.join(root, 'books/libs/jsoup.jar'));
    expect((await build(root, 'books-test')).wasAsked).toBe(true);
  });

  test("does what a compile task's doLast does, and has the libraries that a sibling's jar unpacks", async () => {
    const press = project('test/fixtures/gradle-actions');
    const printed = async () => {
      const { stdout, stderr } = await run(press, ['run', '--module', 'bindery']);
      return stdout.trim() || stderr;
    };
    expect(await printed()).toBe('bound leaves: READ ON');
    edit(press, { 'counter/src/main/java/Counter.java': 'class Counter { int copies; }' });
    expect((await build(press)).wasAsked).toBe(false);

    edit(press, { 'bundle/motto.txt': 'turn over' });
    expect(await printed()).toBe('bound leaves: TURN OVER');
    replaceIn(press, 'bindery/src/main/java/Bindery.java', 'leaves', 'pages');
    expect(await printed()).toBe('bound pages: TURN OVER');
  });

  test('has its own error shown, and its daemon ends with the server', async () => {
    replaceIn(root, 'build.gradle', 'compileOnly', 'compileOnyl');
    const { status, stderr } = await run(root, ['build']);
    expect(stderr).toMatch(/^spelter: Gradle could not describe the project[^]*build.gradle' line: 14[^]*compileOnyl/);
    expect(status).toBe(2);

    expect(daemons()).toHaveLength(1);
    await run(root, ['stop']);
    await expect.poll(() => daemons(), PATIENTLY).toEqual([]);
  });
});

describe('a modular build of Gradle 9', () => {
  const root = project('test/fixtures/gradle-modular');
  const printed = async () => (await run(root, ['run', '--module', 'port'])).stdout;

  test('has its module path, its toolchain, its processor and its generator', async () => {
    env.PATH = PATHS['Gradle 9'];
    const properties = `org.gradle.java.installations.paths=${await jdkHome(11)}`;
    writeTree(root, { 'gradle.properties': properties, gradlew: 'echo "Could not download Gradle" >&2; exit 1' });
    const { stdout, stderr } = await run(root, ['build']);
    expect(stdout + stderr).toContain('./gradlew could not start Gradle, so Spelter used the installed Gradle');
    expect(await printed()).toBe('Gull high green 12\n');
    expect(fs.readFileSync(path.join(root, '.spelter/out/legacy/Logbook.class')).readUInt16BE(6)).toBe(55);
  });

  test("follows a generator's own sources, and an error there is a compile error", async () => {
    const charts = 'charts/src/main/java/charts/Charts.java';
    replaceIn(root, charts, 'DEPTH = 12', 'DEPTH = deep');
    const failed = await run(root, ['build']);
    expect([failed.status, failed.stderr]).toEqual([1, expect.stringMatching(/^charts.*Charts.java:8:\d+: error/m)]);
    replaceIn(root, charts, 'DEPTH = deep', 'DEPTH = 14');
    expect(await printed()).toBe('Gull high green 14\n');
  });

  test('uses a processor of the build as it is now, without Gradle', async () => {
    edit(root, {});
    replaceIn(root, 'marks/src/main/java/marks/Marks.java', 'green', 'red');
    expect((await build(root)).wasAsked).toBe(false);
    expect(await printed()).toBe('Gull high red 14\n');
  });

  test("has the outputs of Gradle's own build", async () => {
    const { differences, against } = await json(root, ['verify', '--against-tool']);
    expect([differences, against.compared]).toEqual([[], 11]);
  });
});
