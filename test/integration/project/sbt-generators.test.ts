import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { classesIn, QUICK_TOOLS } from '../../support/build-tools';
import { commandLine, PATIENTLY, replaceIn, toolsStartedWith } from '../../support/command-line';
import { writeTree } from '../../support/java-tools';

const { env, start, run, json, project } = commandLine();
Object.assign(env, QUICK_TOOLS);

const root = project('test/fixtures/sbt-generators');
const sbts = () => toolsStartedWith(env, 'sbt-launch');

async function runApp() {
  const { stdout, stderr } = await run(root, ['run', '--module', 'app']);
  return { printed: stdout.trim() || stderr, wasAsked: stderr.includes('Imported') };
}

test('a fresh checkout builds, with its generators, its compile order and a sibling as a plugin', async () => {
  expect(await runApp()).toEqual({ printed: '2 steep 5 Peru 1.0 Monday', wasAsked: true });
  expect((await run(root, ['build', 'core-slow'])).status).toBe(0);
  expect(classesIn(path.join(root, '.spelter/out/core-slow'))).toContain('KettleCheck.class');
  expect(['core', 'scale'].filter((name) => fs.existsSync(path.join(root, name, 'target/classes')))).toEqual([]);
});

test('a project that does not resolve fails alone', async () => {
  const { status, stderr } = await run(root, ['build', 'extras']);
  expect([status, stderr]).toEqual([1, expect.stringContaining('example.local:sister')]);
});

test('sources and resources are followed without sbt, however their classes reach another project', async () => {
  replaceIn(root, 'core/src/main/scala/Kettle.scala', '2', '3');
  replaceIn(root, 'core/src/main/resources/menu.txt', 'Monday', 'Friday');
  replaceIn(root, 'beans/src/main/java/Bean.java', 'Peru', 'Java');
  expect(await runApp()).toEqual({ printed: '3 steep 5 Java 1.0 Friday', wasAsked: false });

  replaceIn(root, 'rule/src/main/scala/Rule.scala', 'refuses = false', 'refuses = true');
  expect(await runApp()).toEqual({ printed: expect.stringContaining('The rule refuses'), wasAsked: false });
  replaceIn(root, 'rule/src/main/scala/Rule.scala', 'refuses = true', 'refuses = false');
});

test("a generator runs again in the same sbt, and leaves nothing of an input that's gone", async () => {
  const before = sbts();
  replaceIn(root, 'core/recipes/Tea.txt', 'steep', 'brew');
  expect(await runApp()).toEqual({ printed: '3 brew 5 Java 1.0 Friday', wasAsked: true });
  expect(classesIn(path.join(root, '.spelter/out/core'))).toContain('Soup.class');
  fs.rmSync(path.join(root, 'core/recipes/Soup.txt'));
  await runApp();
  expect(classesIn(path.join(root, '.spelter/out/core'))).not.toContain('Soup.class');
  expect([before.length, sbts()]).toEqual([1, before]);
});

test("a new source is put to the build's filter", async () => {
  writeTree(root, { 'core/src/main/scala/DraftPot.scala': 'No Scala.', 'core/src/main/scala/Pot.scala': 'class Pot' });
  expect((await run(root, ['build', 'core'])).status).toBe(0);
  expect(classesIn(path.join(root, '.spelter/out/core'))).toContain('Pot.class');
});

test('the sources of a generator are its inputs, and an error in them is a compile error', async () => {
  replaceIn(root, 'scale/src/main/java/Scale.java', '5', 'five');
  const { status, stderr } = await run(root, ['build', 'scale', 'app']);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^scale.*Scale.java:3:\d+: error/m)]);
  replaceIn(root, 'scale/src/main/java/Scale.java', 'five', '7');
  expect((await runApp()).printed).toBe('3 brew 7 Java 1.0 Friday');
});

test('a configuration that is generated from compiled classes is built when it is named', async () => {
  const probes = path.join(root, '.spelter/out/scale-probes');
  expect(classesIn(probes)).toEqual([]);
  expect((await run(root, ['build', 'scale-probes'])).status).toBe(0);
  expect(classesIn(probes)).toEqual(['ScaleProbe.class']);
});

test("the outputs are those of sbt's own build", async () => {
  const { differences, against, build } = await json(root, ['verify', '--against-tool']);
  expect(build.modules.map(({ name }) => name)).not.toContain('scale-probes');
  expect([differences, against.compared]).toEqual([[], 20]);
});

test('a file that the build definition reads restarts sbt, and cancelling ends it', async () => {
  const [former] = sbts();
  writeTree(root, { VERSION: '2.0' });
  const cancelled = start(root, ['build', 'app']);
  await expect.poll(() => sbts().filter((pid) => pid !== former), PATIENTLY).toHaveLength(1);
  cancelled.child.kill('SIGINT');
  await cancelled.ended;
  await expect.poll(sbts, PATIENTLY).toEqual([]);

  expect((await runApp()).printed).toBe('3 brew 7 Java 2.0 Friday');
  await run(root, ['stop']);
  await expect.poll(sbts, PATIENTLY).toEqual([]);
});

test("an error in a generator's input is a compile error, and classes are woven as sbt weaves them", async () => {
  const woven = project('test/fixtures/sbt-weaving');
  const failed = await run(woven, ['build']);
  expect([failed.status, failed.stderr]).toEqual([1, expect.stringContaining('No greeting')]);
  writeTree(woven, { 'greeting.txt': 'Hello' });
  expect((await run(woven, ['run'])).stdout).toBe('Hello, woven world\n');
});
