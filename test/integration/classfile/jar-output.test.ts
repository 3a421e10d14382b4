import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { Jar } from '../../../extension/archive/jar';
import { commandLine, compiledBy, replaceIn } from '../../support/command-line';
import { tool, writeTree } from '../../support/java-tools';

const spelter = commandLine();
const build = (folder, ...flags) => spelter.json(folder, ['build', ...flags]);

const A = 'package p; public class A { public static int one() { return 1; } public static void other() {} }';
const LONG = 'é'.repeat(100);
const config = (output) =>
  JSON.stringify({
    modules: {
      core: { sources: ['core'], resources: ['resources'], output },
      app: {
        sources: ['app'],
        dependsOn: ['core'],
        output: 'out/app.jar',
        manifest: { 'Main-Class': 'Main', 'Class-Path': 'core.jar', Motto: LONG },
      },
    },
  });

async function built() {
  const folder = spelter.project({
    'spelter.json': config('out/core.jar'),
    'resources/notes/a.txt': 'a',
    'core/p/A.java': A,
    'core/q/Spare.java': 'package q; class Spare {}',
    ...Object.fromEntries([1, 2, 3, 4].map((n) => [`core/p/F${n}.java`, `package p; class F${n} {}`])),
    'app/Main.java': `public class Main { public static void main(String[] args) throws Exception {
      var manifest = new java.util.jar.JarFile("out/app.jar").getManifest();
      System.out.print(p.A.one() + " " + manifest.getMainAttributes().getValue("Motto")); } }`,
    'app/Other.java': 'class Other { { p.A.other(); } }',
  });
  await build(folder);
  const jar = path.join(folder, 'out/core.jar');
  return { folder, jar, bytes: fs.readFileSync(jar), names: () => [...Jar.openSync(jar).entries.keys()] };
}

it('appends to a jar, invalidates by name through it, and packs it as a clean build would', async () => {
  const { folder, jar, bytes, names } = await built();
  expect(names()).toEqual(expect.arrayContaining(['notes/a.txt', 'p/A.class', 'q/']));
  replaceIn(folder, 'core/p/A.java', 'int one() { return 1;', 'long one() { return 2;');
  fs.rmSync(path.join(folder, 'core/q/Spare.java'));
  expect(compiledBy(await build(folder))).toEqual(['A.java', 'Main.java']);
  expect(fs.readFileSync(jar).subarray(0, bytes.length)).toEqual(bytes);
  expect(names().filter((name) => name.startsWith('q/'))).toEqual([]);
  expect(tool('java', ['-jar', 'out/app.jar'], { cwd: folder })).toBe(`2 ${LONG}`);
  execFileSync('unzip', ['-tq', jar]);

  expect(compiledBy(await build(folder, '--pack'))).toEqual([]);
  const packed = fs.readFileSync(jar);
  expect(packed.includes('Spare')).toBe(false);
  expect(compiledBy(await build(folder))).toEqual([]);
  await spelter.run(folder, ['clean']);
  expect(fs.existsSync(jar)).toBe(false);
  await build(folder, '--rebuild');
  expect(fs.readFileSync(jar)).toEqual(packed);
});

it('leaves the jar as it was after a failure, and repairs one that is torn, damaged or gone', async () => {
  const { folder, jar, bytes } = await built();
  replaceIn(folder, 'core/p/A.java', 'return 1;', 'return "";');
  expect((await build(folder)).ok).toBe(false);
  expect(fs.readFileSync(jar)).toEqual(bytes);
  replaceIn(folder, 'core/p/A.java', 'return "";', 'return 1;');

  const inData = bytes.indexOf('p/A.class') + 20;
  for (const harm of [
    () => fs.appendFileSync(jar, Buffer.alloc(100_000, 1)),
    () => fs.writeFileSync(jar, Buffer.from(bytes).fill(0, inData, inData + 8)),
    () => fs.truncateSync(jar, 300),
    () => fs.rmSync(jar),
  ]) {
    harm();
    expect((await build(folder, '--pack')).ok).toBe(true);
    expect(fs.readFileSync(jar).equals(bytes), String(harm)).toBe(true);
  }
});

it('repairs the jar of a build that is killed once it has begun to change it', async () => {
  const { folder, jar, bytes, names } = await built();
  writeTree(folder, { 'core/p/A.java': 'package p; public class A { class Gone {} }' });
  const { child, ended } = spelter.start(folder, ['build', '--no-server']);
  const watcher = fs.watch(jar, () => child.kill('SIGKILL'));
  const { status } = await ended;
  watcher.close();
  expect([status, fs.statSync(jar).size > bytes.length]).toEqual([null, true]);

  writeTree(folder, { 'core/p/A.java': A });
  expect((await build(folder, '--pack')).ok).toBe(true);
  expect(names()).toContain('p/A.class');
  expect(fs.readFileSync(jar)).toEqual(bytes);
});

it('shows javac a class that the wave before has added', async () => {
  const { folder } = await built();
  writeTree(folder, { 'core/p/Rounds.java': 'package p; class Rounds { long n = Math.round(2.6); }' });
  await build(folder);
  writeTree(folder, { 'core/p/Math.java': 'package p; class Math { static long round(double d) { return 0; } }' });
  await build(folder);
  expect((await spelter.run(folder, ['inspect', 'p.Rounds'])).stdout).toContain('p/Math.round');
});

it('switches between a jar and a folder, and leaves nothing behind', async () => {
  const { folder, jar, bytes } = await built();
  writeTree(folder, { 'spelter.json': config('out/core') });
  await build(folder);
  expect(fs.readdirSync(path.join(folder, 'out')).sort()).toEqual(['app.jar', 'core']);
  expect(fs.existsSync(path.join(folder, 'out/core/notes/a.txt'))).toBe(true);
  writeTree(folder, { 'spelter.json': config('out/core.jar') });
  await build(folder);
  expect(fs.readdirSync(path.join(folder, 'out')).sort()).toEqual(['app.jar', 'core.jar']);
  expect(fs.readFileSync(jar)).toEqual(bytes);
});

it("does not write into, or clean, another tool's jar", async () => {
  const folder = spelter.project({ 'spelter.json': config('theirs.jar'), 'core/A.java': 'class A {}' });
  tool('jar', ['cf', 'theirs.jar', 'core'], { cwd: folder });
  const before = fs.readFileSync(path.join(folder, 'theirs.jar'));
  const { status, stderr } = await spelter.run(folder, ['build']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('Spelter did not write it')]);
  await spelter.run(folder, ['clean']);
  expect(fs.readFileSync(path.join(folder, 'theirs.jar'))).toEqual(before);
});

it.for(['2.13.18', '3.3.7'])('Scala %s and Java reach the jar without a class file on disk', async (scala) => {
  const folder = spelter.project({
    'spelter.json': JSON.stringify({ scala, modules: { main: { sources: ['src'], output: 'main.jar' } } }),
    'src/Till.scala': 'class Till { def task = new Runnable { def run() = () } }',
    'src/Shop.java': 'class Shop { Till till; }',
  });
  // The classes are in no package, so they would lie right in this folder.
  const staging = path.join(folder, '.spelter/modules/main/staging');
  const written = new Set();
  fs.mkdirSync(staging, { recursive: true });
  const watcher = fs.watch(staging, (_, name) => written.add(path.extname(name)));
  await build(folder).finally(() => watcher.close());

  expect([...written]).toContain('.jar');
  expect([...written]).not.toContain('.class');
  expect(fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.class'))).toEqual([]);
  expect([...Jar.openSync(path.join(folder, 'main.jar')).entries.keys()]).toEqual(
    expect.arrayContaining(['Shop.class', 'Till.class', 'Till$$anon$1.class']),
  );
});
