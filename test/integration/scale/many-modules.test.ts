// A module that is as it was takes its last result. These are the changes that must end that.
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { writeJar } from '../../../extension/archive/write-jar';
import { findJdk } from '../../../extension/compilers/jdk';
import { Engine } from '../../../extension/engine/engine';
import type { BuildReport } from '../../../extension/model/report';
import { checkouts, describing } from '../../support/checkouts';
import { bodyEditOf, generatedModules } from '../../support/generated-modules';
import { javac, readTree } from '../../support/java-tools';
import { processorIn } from '../../support/processors';

const { checkout, engine, scratch } = checkouts();
const otherEngine = new Engine(engine.options);
afterAll(() => otherEngine.dispose());

const CHAIN = generatedModules('chain', 3);
const bodyEdit = (index: number, number = 1) => bodyEditOf('chain', index, number);
const inChain = (last: object, first = {}) =>
  describing({
    m0: { sources: ['m0'], ...first },
    m1: { sources: ['m1'], dependsOn: ['m0'] },
    m2: { sources: ['m2'], dependsOn: ['m1'], ...last },
  });
/** The modules that worked out their classpath and setup anew. */
const examinedIn = ({ modules }: BuildReport) =>
  modules.filter(({ phases }) => phases.some(({ name }) => name === 'resolve')).map(({ name }) => name);

async function built(files = {}, { isWatched = false, variables = {} } = {}) {
  const project = checkout({ ...CHAIN, ...files }, variables);
  const save = (edits = {}, more = {}) => {
    project.write(edits);
    return project.build({ ...(isWatched && { changedPaths: Object.keys(edits).map(project.at) }), ...more });
  };
  const first = await project.build();
  expect(first.errors).toEqual([]);
  // A jar or a folder that was written a moment ago is read again.
  await expect.poll(async () => examinedIn((await save()).report)).toEqual([]);
  return { ...project, first, save };
}

describe.each([false, true])('with a watcher: %s', (isWatched) => {
  test('an edit of a body examines its module alone, and the others are reported in full', async () => {
    const raw = { 'm2/p2/Raw.java': 'package p2; class Raw { java.util.List words; }' };
    const project = await built({ ...raw, ...inChain({ javacOptions: ['-Xlint:rawtypes'] }) }, { isWatched });
    const { report, compiled } = await project.save(bodyEdit(0));
    expect([compiled, examinedIn(report)]).toEqual([['Api.java'], ['m0']]);
    const { diagnostics, modules } = project.first.report;
    expect(diagnostics).toHaveLength(1);
    expect(report.diagnostics).toEqual(diagnostics);
    expect(report.modules[2]).toEqual({ ...modules[2], waves: [], estimates: {}, phases: expect.any(Array) });
  });

  test('a change of API reaches a module through one that it leaves alone, and past a failed build', async () => {
    const far = { 'm2/p2/Far.java': 'package p2; class Far { int far = p0.Extra.ONE; }' };
    const extra = (value: number) => ({
      'm0/p0/Extra.java': `package p0; public class Extra { public static final int ONE = ${value}; }`,
    });
    const project = await built({ ...far, ...extra(1) }, { isWatched });
    const failed = await project.save({ ...extra(2), 'm1/p1/User.java': 'wrong' });
    expect(failed.report.modules.map(({ outcome }) => outcome)).toEqual(['succeeded', 'failed', 'blocked']);
    expect((await project.save()).ok).toBe(false);
    expect((await project.save({ 'm1/p1/User.java': CHAIN['m1/p1/User.java'] })).compiled).toEqual(['Far.java']);
  });

  test('a deleted product comes back, also while a module upstream compiles', async () => {
    const project = await built({}, { isWatched });
    for (const edits of [{}, bodyEdit(0)]) {
      project.remove('.spelter/out/m2/p2/User.class');
      await project.save(edits);
      expect(project.products().has('m2/p2/User.class')).toBe(true);
    }
  });

  test("another process's build is noticed", async () => {
    const project = await built({}, { isWatched });
    const products = project.products();
    const other = await project.project();
    const modules = other.modules.map((module) => ({ ...module, javacOptions: ['-g:none'] }));
    await otherEngine.build({ project: { ...other, modules }, env: project.env, trigger: 'terminal' });
    expect(project.products()).not.toEqual(products);
    await project.save();
    expect(project.products()).toEqual(products);
  });

  test('a resource, a library and a stray class are noticed', async () => {
    const library = (value: number) => {
      const folder = scratch();
      javac(folder, { 'l/L.java': `package l; public class L { public static final int N = ${value}; }` });
      return readTree(path.join(folder, 'classes'));
    };
    const jar = path.join(scratch(), 'l.jar');
    writeJar(jar, library(1));
    const files = { 'res/a.txt': 'a', 'm2/p2/N.java': 'package p2; class N { int n = l.L.N; }' };
    const described = inChain({ resources: ['res'], classpath: [jar] }, { output: 'out' });
    const project = await built({ ...files, ...described }, { isWatched });
    await project.save({ 'res/a.txt': 'b' });
    expect(project.read('.spelter/out/m2/a.txt')).toBe('b');
    writeJar(jar, library(2));
    expect((await project.save()).compiled).toEqual(['N.java']);
    fs.copyFileSync(project.at('out/p0/User.class'), project.at('out/Stray.class'));
    expect((await project.save()).notices).toEqual([expect.stringContaining('no source made')]);
  });
});

test('another option, JDK or variable of the JVM is noticed', async () => {
  const jdk = scratch();
  const { home } = findJdk(process.env);
  fs.symlinkSync(path.join(home, 'bin'), path.join(jdk, 'bin'), 'junction');
  const release = fs.readFileSync(path.join(home, 'release'), 'utf8');
  fs.writeFileSync(path.join(jdk, 'release'), release);
  const project = await built(inChain({ javaHome: jdk }));
  const changesAfter = async (edits = {}) =>
    (await project.save(edits)).reasonsFor('m2/p2/User.java')?.[0].changes.map(({ what }) => what);
  expect(await changesAfter(inChain({ javaHome: jdk, javacOptions: ['-g'] }))).toEqual(['javac-options']);
  fs.writeFileSync(path.join(jdk, 'release'), release.replace(/^(JAVA_VERSION=".+)"/m, '$1.1"'));
  expect(await changesAfter()).toEqual(['jdk']);
  project.env.SPELTER_JVM_OPTIONS = '-Dlevel=2';
  expect(await changesAfter()).toEqual(['jvm-options']);
});

test('compile-time code that ran a body upstream, or read a file, runs again when that changes', async () => {
  const tool = processorIn(
    scratch(),
    'write(Class.forName("p0.Api").getMethod("value").invoke(null) + Files.readString(Path.of("word.txt")));',
  );
  const project = await built({ 'word.txt': 'a', ...inChain({ classpath: [tool] }) });
  await project.save(bodyEdit(0, 7));
  expect(project.read('.spelter/out/m2/made.txt')).toBe('7a');
  await project.save({ 'word.txt': 'b' });
  expect(project.read('.spelter/out/m2/made.txt')).toBe('7b');
});

test('a module that an edit upstream left alone is cached by the time that it changes', async () => {
  const project = await built();
  await project.save(bodyEdit(0));
  const products = project.products();
  expect((await project.save({ ...bodyEdit(0, 2), ...bodyEdit(2) })).compiled).toHaveLength(2);
  expect((await project.save({ ...bodyEdit(0), ...bodyEdit(2, 0) })).compiled).toEqual([]);
  expect(project.products()).toEqual(products);
});

test('the looks at the disk for nothing to do grow in step with the modules of a chain', async () => {
  const looksIn = async (count: number) => {
    const project = checkout({ 'spelter.json': generatedModules('chain', count)['spelter.json'] });
    await project.build();
    const stat = vi.spyOn(fs, 'statSync');
    await project.build();
    const looks = stat.mock.calls.length;
    stat.mockRestore();
    return looks;
  };
  expect(await looksIn(60)).toBeLessThan(10 * (await looksIn(6)));
});

test('of a chain of 5,000 modules the start is built, and the whole is refused with a reason', async () => {
  const names = Array.from({ length: 5000 }, (_, index) => `m${index}`);
  const chain = names.map((name, index) => [name, { sources: [], dependsOn: names.slice(index + 1, index + 2) }]);
  const project = checkout(describing(Object.fromEntries(chain)));
  expect((await project.build({ modules: ['m4998'] })).report.modules).toHaveLength(2);
  await expect(project.build()).rejects.toThrow('more than 1,000,000 times');
});
