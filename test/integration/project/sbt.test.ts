// The real sbt makes all that these tests read: its classes, its analyses, and its files for other tools.
import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { SpelterError } from '../../../extension/model/errors';
import { readProtobufFormat } from '../../../extension/project/zinc/protobuf-format';
import { readZincAnalysis } from '../../../extension/project/zinc/read-analysis';
import { classesOfReport, classesOfTool, QUICK_TOOLS, sbt } from '../../support/build-tools';
import { commandLine, compiledBy, PATIENTLY, replaceIn } from '../../support/command-line';
import { mutate, seededRandom, writeTree } from '../../support/java-tools';

const { env, start, run, json, project } = commandLine();
Object.assign(env, QUICK_TOOLS);

const root = project('test/fixtures/sbt');
const NOTE = 'core/src/main/scala/notes/Note.scala';
const ANALYSIS = 'core/target/scala-2.13/zinc/inc_compile_2.13.zip';

beforeAll(async () => {
  const keep = (name) => `eval IO.copyFile(file("${ANALYSIS}"), file("kept/${name}"))`;
  const retype = (from, to) =>
    `eval IO.write(file("${NOTE}"), IO.read(file("${NOTE}")).replace("words: ${from}", "words: ${to}"))`;
  writeTree(root, { 'project/plugins.sbt': 'addSbtPlugin("ch.epfl.scala" % "sbt-bloop" % "2.0.13")' });
  const exports = ['bloopInstall', 'bspConfig'];
  await sbt(root, [
    'compile',
    keep('protobuf-int'),
    retype('Int', 'Long'),
    'compile',
    keep('protobuf-long'),
    ...exports,
  ]);

  // A running sbt stays with the format that it began with. `apiDebug` keeps members in the file, for the reader to walk.
  const settings = ['Global / enableConsistentCompileAnalysis := true', 'incOptions ~= (_.withApiDebug(true))'];
  writeTree(root, { 'core/consistent.sbt': settings.join('\n') });
  await sbt(root, [
    'core/clean',
    'core/compile',
    keep('consistent-long'),
    retype('Long', 'Int'),
    'Test/compile',
    keep('consistent-int'),
  ]);
});

describe('importing', () => {
  const outline = ({ modules }) =>
    Object.fromEntries(
      modules.map(({ name, dependsOn, classpath, scalacOptions }) => [
        name,
        { dependsOn: dependsOn.toSorted(), classpath, scalacOptions },
      ]),
    );
  let fromSbt;

  test('an sbt build gives the classes that sbt gives, and an edit compiles only what it must', async () => {
    fromSbt = await json(root, ['import']);
    expect(fromSbt).toMatchObject({ tool: 'sbt', tools: ['sbt', 'bsp', 'bloop'], warnings: [] });
    const targetOf = (module) => (module === 'legacy' ? 'target' : 'target/scala-2.13');
    expect(classesOfReport(root, await json(root, ['build']))).toEqual(
      classesOfTool(root, ['core', 'app', 'legacy'], targetOf),
    );

    // Index calls the method, and only a subclass could tell that it is final.
    replaceIn(root, NOTE, 'def title', 'final def title');
    expect(compiledBy(await json(root, ['build']))).toEqual(['Note.scala']);
  });

  test.each(['bloop', 'bsp'])('%s describes the same modules, and stays chosen', async (tool) => {
    expect(outline(await json(root, ['import', tool]))).toEqual(outline(fromSbt));
    const { status, stderr } = await run(root, ['build']);
    expect(stderr).not.toContain('Imported');
    expect(status).toBe(0);
  });

  test("sbt's own error is shown", async () => {
    const broken = project({
      'project/build.properties': 'sbt.version=1.13.0',
      'build.sbt': 'scalaVersoin := "2.13.18"',
    });
    const { status, stderr } = await run(broken, ['build']);
    expect(stderr).toMatch(
      /^spelter: sbt could not describe the project[^]*build.sbt:1: error: not found: value scalaVersoin/,
    );
    expect(status).toBe(2);
  });
});

describe('spelter zinc', () => {
  test('finds every module under a folder, with the edges between them', async () => {
    const { modules } = await json(root, ['zinc']);
    expect(modules.map(({ name }) => name).sort()).toEqual(['app', 'app-test', 'core', 'core-test', 'legacy']);
    expect(modules.find(({ name }) => name === 'app')).toMatchObject({ upstream: ['core'], scala: '2.13.18' });
    expect((await run(root, ['zinc'])).stdout).toMatch(/core: 7 sources[^]*`Note.words`/);
  });

  test('reads the same from both formats', async () => {
    const [ofProtobuf, ofConsistent] = await Promise.all(
      ['protobuf-long', 'consistent-long'].map((file) => json(root, ['zinc', `kept/${file}`])),
    );
    const facts = ({ modules: [{ sources }] }) =>
      sources.map(({ classes, ...source }) => ({
        ...source,
        hashes: classes
          .flatMap((api) => api.names.map(({ name, scope, hash }) => `${api.name} ${name} ${scope} ${hash}`))
          .sort(),
      }));
    expect([ofProtobuf.modules[0].format, ofConsistent.modules[0].format]).toEqual(['protobuf', 'consistent']);
    expect(facts(ofConsistent)).toEqual(facts(ofProtobuf));
    expect(facts(ofProtobuf).find((source) => source.path === NOTE)).toMatchObject({
      inherits: ['notes.Dated'],
      names: expect.arrayContaining(['split']),
    });
  });

  test.each([
    ['protobuf-int', 'protobuf-long'],
    ['consistent-long', 'consistent-int'],
  ])('tells what was done between %s and %s', async (before, after) => {
    const {
      inferred,
      modules: [{ waves, spared }],
    } = await json(root, ['zinc', `kept/${before}`, `kept/${after}`]);
    expect(waves.map(({ sources }) => sources.map((source) => path.basename(source.path)))).toEqual([
      ['Note.scala'],
      ['Length.scala'],
      ['Summary.scala'],
    ]);
    expect(waves[0].changes).toMatchObject([{ className: 'notes.Note', names: [{ name: 'words' }] }]);
    expect(waves[1].sources[0].reasons).toMatchObject([{ kind: 'uses-changed-name', names: ['words'] }]);
    expect(spared).toEqual([{ path: 'core/src/main/scala/notes/Index.scala', classNames: ['notes.Note'] }]);
    expect(inferred).toContain('The waves and the reasons are inferred');
  });

  test('--watch explains each new analysis', async () => {
    const put = (file) => fs.copyFileSync(path.join(root, 'kept', file), path.join(root, 'kept/watched'));
    put('protobuf-int');
    const watching = start(root, ['zinc', 'kept/watched', '--watch']);
    await expect.poll(() => watching.printed.stderr, PATIENTLY).toContain('Watching');
    put('protobuf-long');
    await expect
      .poll(() => watching.printed.stdout, PATIENTLY)
      .toMatch(/[0-9a-f]{8} -> [0-9a-f]{8} +`Note.words`[^]*inferred/);
    watching.child.kill('SIGINT');
    expect((await watching.ended).status).toBe(0);
  });

  test('names an unknown version, and a file that is no analysis', async () => {
    const bytes = gunzipSync(fs.readFileSync(path.join(root, 'kept/consistent-int')));
    bytes.writeInt32BE(1100030);
    writeTree(root, { 'kept/newer': gzipSync(bytes) });
    expect(await run(root, ['zinc', 'kept/newer'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/unknown format version .*1100030/),
    });
    expect(() => readProtobufFormat(Buffer.from([0x08, 0x07]), undefined)).toThrow('version 7');
    expect((await run(root, ['zinc', 'build.sbt'])).stderr).toContain('is not an analysis');
  });

  test('gives a message for a damaged file, never another error', () => {
    const random = seededRandom(8);
    const file = path.join(root, 'kept/damaged');
    const packed = fs.readFileSync(path.join(root, 'kept/protobuf-int'));
    const unpacked = gunzipSync(fs.readFileSync(path.join(root, 'kept/consistent-int')));
    const outcomes = Array.from({ length: 60 }, (_, round) => {
      fs.writeFileSync(file, round % 2 ? mutate(packed, random) : gzipSync(mutate(unpacked, random), { level: 1 }));
      try {
        return readZincAnalysis(file) && 'read';
      } catch (error) {
        return error instanceof SpelterError ? 'refused' : error;
      }
    });
    expect(new Set(outcomes)).toEqual(new Set(['read', 'refused']));
  });
});
