import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeJar } from '../../../extension/archive/write-jar';
import { findJdk } from '../../../extension/compilers/jdk';
import { answererOf } from '../../../extension/insight/answerer';
import { impactOf } from '../../../extension/insight/impact';
import { listBuilds, readBuild } from '../../../extension/store/history';
import { recordsOf } from '../../../extension/store/records';
import { readSealed, writeSealed } from '../../../extension/store/sealed-file';
import { startServer } from '../../support/cache-servers';
import { checkouts, describing, SHOP, SHOP_SOURCES } from '../../support/checkouts';
import { javac, readTree } from '../../support/java-tools';
import { processorIn } from '../../support/processors';

const { checkout, scratch, engine } = checkouts();
const processed = (processor: string, ...options: string[]) => ({
  'src/A.java': 'class A {}',
  ...describing({ m: { sources: ['src'], output: 'out', javacOptions: ['-processorpath', processor, ...options] } }),
});

/** A cache in memory. `refusals` are the statuses with which it answers its next uploads. */
async function remoteCache(refusals: number[] = []) {
  const kept = new Map<string, Buffer>();
  const { url } = await startServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    if (request.method !== 'PUT')
      return response.writeHead(kept.has(request.url) ? 200 : 404).end(kept.get(request.url));
    if (refusals.length > 0) return response.writeHead(refusals.shift()).end();
    kept.set(request.url, body);
    response.end();
  });
  return { SPELTER_REMOTE_CACHE: url, SPELTER_REMOTE_CACHE_WRITE: '1' };
}

test("options that differ, the JVM's too, never share a result", async () => {
  const processor = processorIn(scratch(), 'write(processingEnv.getOptions() + System.getProperty("flavour"));');
  const p = checkout({});
  const results = new Set<string>();
  const variants = [
    ['-Aa=1 -Ab=2'],
    ['-Aa=1', '-Ab=2'],
    ['-Aa=/opt/v1/x.jar'],
    ['-Aa=/opt/v2/x.jar'],
    [`-Aa=${p.at('conf')}`],
    ['-Aa=${BASE}/conf'],
    ['-Aa=conf'],
  ];
  for (const options of variants) {
    p.write(processed(processor, ...options));
    await p.build();
    results.add(p.read('out/made.txt'));
  }
  expect(results.size).toBe(variants.length);

  const { reasonsFor } = await p.build({ env: { ...p.env, SPELTER_JVM_OPTIONS: '-Xmx1g -Dflavour=secret' } });
  expect(p.read('out/made.txt')).toBe('{a=conf}secret');
  expect(reasonsFor('A.java')).toMatchObject([
    { changes: [{ what: 'jvm-options', after: expect.stringMatching(/^-Dflavour#[0-9a-f]+$/) }] },
  ]);
});

test('a class file that no source made lets nothing compile, and keeps results out of the cache', async () => {
  const files = {
    ...describing({ m: { sources: ['src'], output: 'out' } }),
    'src/Main.java': 'class Main { Gone g; }',
  };
  const p = checkout({
    ...files,
    'out/Gone.class': javac(scratch(), { 'Gone.java': 'class Gone {}' }).get('Gone.class'),
  });
  expect((await p.build()).errors).toEqual([expect.stringContaining('out/Gone.class, which no source made')]);
  expect((await checkout(files, p.env).build()).ok).toBe(false);

  const mended = { ...files, 'src/Main.java': 'class Main {}' };
  p.write(mended);
  expect(await p.build()).toMatchObject({ ok: true, notices: [expect.stringContaining('out/Gone.class')] });
  expect((await p.build()).compiled).toEqual([]);
  expect((await checkout(mended, p.env).build()).compiled).toEqual(['Main.java']);
});

test("a jar that only a manifest's Class-Path names is an input", async () => {
  const p = checkout({
    ...describing({ m: { sources: ['src'], classpath: ['lib/front.jar'] } }),
    'src/A.java': 'class A { int n = K.N; }',
  });
  writeJar(p.at('lib/front.jar'), new Map([['META-INF/MANIFEST.MF', Buffer.from('Class-Path: back.jar\n')]]));
  for (const n of [1, 2]) {
    writeJar(p.at('lib/back.jar'), javac(scratch(), { 'K.java': `class K { static final int N = ${n}; }` }));
    expect(await p.build()).toMatchObject({ ok: true, compiled: ['A.java'] });
  }
  expect(await p.differences()).toEqual([]);
});

test('what a processor made of a variable is good only while that has its value', async () => {
  const files = processed(processorIn(scratch(), 'write(System.getenv("FLAVOUR"));'));
  const first = checkout(files, { FLAVOUR: 'mild' });
  await first.build();
  expect((await checkout(files, first.env).build()).restored).toEqual(['A.java']);
  const other = checkout(files, { ...first.env, FLAVOUR: 'hot' });
  expect((await other.build()).compiled).toEqual(['A.java']);
  expect(other.read('out/made.txt')).toBe('hot');
  const again = await first.build({ env: { ...first.env, FLAVOUR: 'sour' } });
  expect(again.reasonsFor('A.java')).toMatchObject([{ kind: 'read-changed-input', what: 'variable', name: 'FLAVOUR' }]);
  expect(first.read('out/made.txt')).toBe('sour');
});

test("what a library's processor made of a file is not cached", async () => {
  const file = path.join(scratch(), 'motto');
  const files = processed(processorIn(scratch(), `write(Files.readString(Path.of(${JSON.stringify(file)})));`));
  const env = { SPELTER_BUILD_CACHE: scratch() };
  for (const motto of ['one', 'two']) {
    fs.writeFileSync(file, motto);
    const p = checkout(files, env);
    await p.build();
    await p.build();
    expect(p.read('out/made.txt')).toBe(motto);
  }
});

test('when verify finds a difference, the entry goes from both caches and stays away', async () => {
  const files = processed(processorIn(scratch(), 'write(System.nanoTime());'));
  const p = checkout(files, await remoteCache());
  await p.build();
  expect((await checkout(files, p.env).build()).restored).toEqual(['A.java']);
  expect(await p.differences()).toMatchObject([{ subject: 'made.txt' }]);
  await p.build();
  expect(await checkout(files, p.env).build()).toMatchObject({ compiled: ['A.java'], notices: [] });
});

test('a failed request to the remote cache is made again', async () => {
  const env = await remoteCache([503, 429, 502]);
  expect((await checkout(SHOP, env).build()).notices).toEqual([]);
  expect((await checkout(SHOP, env).build()).restored).toEqual(SHOP_SOURCES);
});

describe('what version 0.1.0 wrote', () => {
  const ALL = ['Label.java', 'Money.java', 'Till.java'];

  /** The fixture is a project that this version built twice and exported from. */
  function released() {
    const files = readTree(path.join(import.meta.dirname, '../../fixtures/release-0.1.0'));
    const p = checkout(new Map([...files].map(([file, bytes]) => [file.replace(/^state/, '.spelter'), bytes])));
    for (const module of ['core', 'app']) {
      const file = p.at(`.spelter/modules/${module}/analysis`);
      const { batches } = readSealed(file);
      for (const [table, , value] of batches.flat() as [string, string, { setup: object }][]) {
        if (table === 'summary') Object.assign(value.setup, { jdk: findJdk(p.env).version });
      }
      writeSealed(file, batches, 1);
    }
    return p;
  }

  test('is explained as it is, then compiled once more and built on, and its history is read', async () => {
    const p = released();
    const analysis = await engine.analysis(await p.project());
    const { sources } = impactOf(analysis, { kind: 'class', className: 'shop.Money' });
    expect(sources.map(({ path }) => path)).toContain('app/till/Till.java');
    const upgrade = await p.build();
    expect(upgrade).toMatchObject({ ok: true, compiled: ALL, notices: [] });
    expect(upgrade.reasonsFor('Label.java')).toMatchObject([{ changes: [{ what: 'facts', before: '3' }] }]);
    expect((await p.build()).compiled).toEqual([]);
    expect(listBuilds(p.root).map(({ compiled }) => compiled)).toEqual([3, 2, 3]);
    expect(readBuild(p.root, 2).modules[1].waves[0].sources[0].reasons[0].kind).toBe('uses-changed-name');
    const ask = answererOf(recordsOf(p.root, () => Promise.resolve(analysis)));
    expect((await ask({ type: 'overview', build: 2 })).lead).toMatch(/ took .* of /);
    expect(await ask({ type: 'timeline', build: 2, limit: 5 })).toMatchObject({
      waits: [],
      sources: [],
      modules: [{}, {}],
    });
    expect(await ask({ type: 'comparison', build: 3, other: 2, limit: 5 })).toMatchObject({ sources: [] });
    expect(await ask({ type: 'trace', build: 2 })).toContain('Compiling Java');
    p.write({ 'core/shop/Money.java': p.read('core/shop/Money.java').replace('long', 'int'), 'res/note.txt': 'new' });
    expect((await p.build()).compiled).toEqual(['Money.java', 'Till.java']);
    expect(await p.differences()).toEqual([]);
  });

  test('is taken back, also for modules that are gone', async () => {
    const p = released();
    p.write(describing({ other: { sources: ['core'] } }));
    await p.clean();
    expect(['out', 'app.jar'].filter((file) => fs.existsSync(p.at(file)))).toEqual([]);
  });

  test('is imported from its export', async () => {
    const p = released();
    await p.clean();
    const bytes = fs.readFileSync(p.at('core.spelter'));
    expect(await engine.importModules(await p.project(), [{ name: 'core.spelter', bytes }])).toEqual(['core']);
    expect([...readTree(p.at('out')).keys()]).toEqual(['shop/Label.class', 'shop/Money.class']);
    expect(await p.differences()).toEqual([]);
  });
});

test('a jar that is an automatic module counts by its name too', async () => {
  const using = (jar: string) => describing({ m: { sources: ['src'], output: 'out', classpath: [jar] } });
  const p = checkout({ 'src/module-info.java': 'module m { requires paint; }', ...using('paint-1.jar') });
  const classes = javac(scratch(), { 'L.java': 'package lib; public class L {}' });
  for (const jar of ['paint-1.jar', 'varnish-1.jar']) writeJar(p.at(jar), classes);
  expect((await p.build()).ok).toBe(true);
  p.write(using('varnish-1.jar'));
  expect((await p.build()).errors.join()).toContain('module not found: paint');
});

test('a result is not kept for a jar that was replaced while the compiler ran', async () => {
  const versions = scratch();
  const jarOf = (value: number) => {
    const jar = path.join(versions, `${value}.jar`);
    writeJar(jar, javac(scratch(), { 'L.java': `public class L { public static final String S = "is ${value}"; }` }));
    return fs.readFileSync(jar);
  };
  const [first, second] = [jarOf(1), jarOf(2)];
  const p = checkout({
    'src/A.java': 'class A { String s = L.S; }',
    'l.jar': first,
    ...describing({ m: { sources: ['src'], output: 'out', classpath: ['l.jar'] } }),
  });
  const pending = [second];
  const onEvent = ({ kind }) => kind === 'wave' && pending.splice(0).forEach((jar) => p.write({ 'l.jar': jar }));
  await p.build({ onEvent });
  expect(p.read('out/A.class')).toContain('is 2');
  p.write({ 'l.jar': first });
  await p.build();
  expect(p.read('out/A.class')).toContain('is 1');
});

test('a warm javac follows a class folder that comes late, or whose link is given another target', async () => {
  const p = checkout({
    'src/A.java': 'class A {}',
    ...describing({ m: { sources: ['src'], output: 'out', classpath: ['lib'] } }),
  });
  await p.build();
  p.write({ 'src/A.java': 'class A { String s = L.S; }' });
  for (const word of ['first', 'second']) {
    javac(p.at(word), { 'L.java': `public class L { public static final String S = "${word}"; }` });
    fs.rmSync(p.at('lib'), { force: true });
    fs.symlinkSync(`${word}/classes`, p.at('lib'));
    expect((await p.build()).errors).toEqual([]);
    expect(p.read('out/A.class')).toContain(word);
  }
});

test('a warm javac follows a source folder whose link is given another target', async () => {
  const p = checkout(describing({ m: { sources: ['src'], output: 'out' } }));
  for (const word of ['first', 'second', 'third']) {
    p.write({ [`${word}/A.java`]: `class A { String s = "${word}"; }` });
    fs.rmSync(p.at('src'), { force: true });
    fs.symlinkSync(word, p.at('src'));
    await p.build();
    expect(p.read('out/A.class')).toContain(word);
  }
});
