import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { digest } from '../../../extension/classfile/digest';
import { coordinatesOfJar } from '../../../extension/project/jar-coordinates';
import { loadProject } from '../../../extension/project/load';
import { scratchFolders, writeTree } from '../../support/java-tools';

const scratch = scratchFolders();

/** Bloop's files need no tool to read, so they serve to test what is common to all importers. */
function describeIn(root, name, { classpath = [], sources = [`${name}/src`], ...rest } = {}) {
  const at = (file) => path.resolve(root, file);
  const project = {
    name,
    directory: at(name),
    sources: sources.map(at),
    dependencies: [],
    classpath: classpath.map(at),
    classesDir: at(`.bloop/${name}/classes`),
    ...rest,
  };
  writeTree(root, { [`.bloop/${name}.json`]: JSON.stringify({ version: '1.4.0', project }) });
}

function workspace(files) {
  const root = scratch();
  writeTree(root, files);
  return root;
}

async function load(root, options = {}) {
  let wasAsked = false;
  const project = await loadProject(root, { env: {}, onImported: () => (wasAsked = true), ...options });
  return { ...project, wasAsked, names: project.modules.map(({ name }) => name) };
}

describe('an import', () => {
  test("turns the tool's class folders into dependencies, and keeps compilers out of its folders", async () => {
    const root = workspace({ 'app/src/A.java': '', 'gen/src/G.java': '' });
    const processors = [path.join(root, '.bloop/gen/classes'), '/lib/helper.jar'].join(path.delimiter);
    describeIn(root, 'gen');
    describeIn(root, 'app', {
      classpath: ['.bloop/app/classes', '/lib/scala-library-2.13.18.jar', '/lib/x.jar'],
      scala: {
        version: '2.13.18',
        options: ['-feature', '-Xplugin:/lib/semanticdb-scalac_2.13.jar', '-P:semanticdb:targetroot:/t'],
      },
      java: { options: ['-s', '/t', '-g', '-processorpath', processors] },
    });
    expect((await load(root)).modules).toMatchObject([
      { name: 'gen' },
      {
        name: 'app',
        dependsOn: ['gen'],
        classpath: ['/lib/x.jar'],
        scalacOptions: ['-feature'],
        javacOptions: [
          '-g',
          '-processorpath',
          [path.join(root, '.spelter/out/gen'), '/lib/helper.jar'].join(path.delimiter),
        ],
      },
    ]);
  });

  test("reads javac's argument files as the command does, and again when they change", async () => {
    const options = String.raw`-g # -Werror
      "-Anote=two words" -Apath='a\\b'/c "-Along=one \
         two" -cp lib/x.jar more/B.java`;
    const root = workspace({ 'app/src/A.java': '', 'more/B.java': '', 'javac.args': options });
    describeIn(root, 'app', { java: { options: ['-parameters', '@javac.args'] } });
    expect((await load(root)).modules).toMatchObject([
      {
        javacOptions: ['-parameters', '-g', '-Anote=two words', '-Apath=a\\b/c', '-Along=one two'],
        classpath: [path.join(root, 'lib/x.jar')],
        sources: [path.join(root, 'app/src'), path.join(root, 'more/B.java')],
      },
    ]);
    writeTree(root, { 'javac.args': '-nowarn' });
    expect((await load(root)).modules).toMatchObject([{ javacOptions: ['-parameters', '-nowarn'] }]);
  });

  test('names all that it leaves out', async () => {
    const root = workspace({
      'web/src/W.scala': '',
      'site/src/S.scala': '',
      'old/src/O.scala': '',
      'app/src/A.java': '',
      'app/src/K.kt': '',
    });
    describeIn(root, 'web', { classpath: ['/lib/scalajs-library_2.13-1.16.0.jar'] });
    describeIn(root, 'site', { dependencies: ['web'] });
    describeIn(root, 'old', { scala: { version: '2.11.12', options: [] } });
    describeIn(root, 'app');
    const { names, warnings } = await load(root);
    expect(names).toEqual(['app']);
    expect(warnings).toEqual([
      expect.stringContaining('"old" is left out: it uses Scala 2.11.12'),
      expect.stringContaining('"web" is left out: it is for Scala.js'),
      expect.stringContaining('"site" is left out: it depends on "web"'),
      expect.stringContaining('"app" has Kotlin sources in app/src'),
    ]);
  });

  test('shows a module once it has a source, without asking again', async () => {
    const root = workspace({ 'a/src/A.java': '', 'c/src/C.java': '' });
    describeIn(root, 'a');
    describeIn(root, 'b', { dependencies: ['a'] });
    describeIn(root, 'c', { dependencies: ['b'] });
    expect((await load(root)).modules).toMatchObject([{ name: 'a' }, { name: 'c', dependsOn: ['a'] }]);
    writeTree(root, { 'b/src/B.java': '' });
    expect(await load(root)).toMatchObject({ names: ['a', 'b', 'c'], wasAsked: false });
  });

  test('is kept until a build file changes, a library goes, or its files are damaged', async () => {
    const root = workspace({ 'a/src/A.java': '', 'x.jar': '' });
    const asked = async () => (await load(root)).wasAsked;
    describeIn(root, 'a');
    expect([await asked(), await asked()]).toEqual([true, false]);
    describeIn(root, 'a', { classpath: ['x.jar'] });
    expect([await asked(), await asked()]).toEqual([true, false]);
    fs.rmSync(path.join(root, 'x.jar'));
    expect([await asked(), await asked()]).toEqual([true, false]);
    const damage = (file) => fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace('a/src', 'a/srd'));
    damage(path.join(root, '.spelter/import.json'));
    expect(await load(root), 'its remembered twin').toMatchObject({ wasAsked: false, names: ['a'] });
    for (const file of [
      'import.json',
      ...fs.readdirSync(path.join(root, '.spelter/imports')).map((name) => `imports/${name}`),
    ])
      damage(path.join(root, '.spelter', file));
    expect([await asked(), await asked()]).toEqual([true, false]);
  });

  test('holds no path of the project, and so moves with it', async () => {
    const root = workspace({ 'a/src/A.java': '' });
    describeIn(root, 'a');
    await load(root);
    expect(fs.readFileSync(path.join(root, '.spelter/import.json'), 'utf8')).not.toContain(root);
    const moved = `${root} $& moved`;
    fs.renameSync(root, moved);
    expect(await load(moved)).toMatchObject({ wasAsked: false, modules: [{ sources: [path.join(moved, 'a/src')] }] });
  });

  test('with a library under no known root holds no absolute path, and is asked for again after a move', async () => {
    const [root, outside] = [workspace({ 'a/src/A.java': '' }), workspace({ 'x.jar': '' })];
    describeIn(root, 'a', { classpath: [path.join(outside, 'x.jar')] });
    writeTree(root, { 'pom.xml': '' });
    await load(root, { reimport: 'bloop' });
    expect(fs.readFileSync(path.join(root, '.spelter/import.json'), 'utf8')).not.toContain(outside);
    const modules = [{ classpath: [path.join(outside, 'x.jar')] }];
    expect(await load(root)).toMatchObject({ wasAsked: false, modules });
    fs.cpSync(root, path.join(outside, 'copy'), { recursive: true });
    expect(await load(path.join(outside, 'copy'))).toMatchObject({ wasAsked: true, modules });
  });

  test('is asked for again where the home folder lacks sources that the former one had', async () => {
    const [root, home] = [workspace({ 'a/src/A.java': '' }), workspace({ 'shared/B.java': '' })];
    describeIn(root, 'a', { sources: ['a/src', path.join(home, 'shared')] });
    const asked = async (HOME) => (await load(root, { env: { HOME } })).wasAsked;
    expect([await asked(home), await asked(home), await asked(scratch())]).toEqual([true, false, true]);
  });

  test('of format 1 still tells which tool was chosen', async () => {
    const root = workspace({ 'a/src/A.java': '', 'pom.xml': '' });
    describeIn(root, 'a');
    const answer = {
      tool: 'bloop',
      isChosen: true,
      folders: ['${BASE}'],
      digest: 'ab',
      modules: [],
      generated: [],
      warnings: [],
      needs: [],
    };
    const checksum = digest(path.sep + JSON.stringify(answer));
    writeTree(root, { '.spelter/import.json': JSON.stringify({ format: 1, checksum, answer }) });
    expect(await load(root)).toMatchObject({ origin: { kind: 'bloop' }, names: ['a'], wasAsked: true });
  });

  test('is remembered for each content of the build files, and warns only once', async () => {
    const root = workspace({ 'a/src/A.java': '', 'a/src/K.kt': '' });
    const visit = async (options) => {
      describeIn(root, 'a', { java: { options } });
      const { wasAsked, modules, warnings } = await load(root);
      return [wasAsked, modules[0].javacOptions, warnings.length];
    };
    expect(await visit(['-g'])).toEqual([true, ['-g'], 1]);
    expect(await visit(['-g'])).toEqual([false, ['-g'], 0]);
    expect(await visit(['-nowarn'])).toEqual([true, ['-nowarn'], 0]);
    expect(await visit(['-g'])).toEqual([false, ['-g'], 0]);
  });

  test('comes from the tool that was chosen', async () => {
    const root = workspace({ 'a/src/A.java': '', 'pom.xml': '' });
    describeIn(root, 'a');
    await expect(load(root)).rejects.toThrow('This is a project of Maven, and mvn is not on the PATH');
    await expect(load(root, { reimport: 'gradle' })).rejects.toThrow(
      'has no build for Gradle. Choose from: maven, bloop',
    );
    await load(root, { reimport: 'bloop' });
    expect(await load(root)).toMatchObject({ origin: { kind: 'bloop' }, wasAsked: false });

    fs.rmSync(path.join(root, '.spelter'), { recursive: true });
    writeTree(root, { 'spelter.json': '{ "import": "bloop", "strategy": "class-level" }' });
    expect(await load(root)).toMatchObject({ origin: { kind: 'bloop' }, settings: { strategy: 'class-level' } });
  });

  test('names a file that is not what its place says', async () => {
    await expect(load(workspace({ '.bloop/a.json': '{ "project": { "name": 1 } }' }))).rejects.toThrow(
      '.bloop/a.json is not a Bloop project (project.name',
    );
    await expect(load(workspace({ '.bsp/mill.json': '{}' }))).rejects.toThrow(
      '.bsp/mill.json does not name a build server',
    );
  });
});

test('a jar is named by coordinates only if they would fetch it', () => {
  expect(coordinatesOfJar('C:\\cache\\maven2\\org\\jsoup\\jsoup\\1.19.1\\jsoup-1.19.1.jar')).toBe(
    'org.jsoup:jsoup:1.19.1',
  );
  expect(coordinatesOfJar('/g/caches/modules-2/files-2.1/org.jsoup/jsoup/1.19.1/ab12/jsoup-1.19.1.jar')).toBe(
    'org.jsoup:jsoup:1.19.1',
  );
  expect(coordinatesOfJar('/cache/maven2/a/b/1/b-1-tests.jar')).toBeUndefined();
  const home = workspace({ '.m2/repository/a/b/1/_remote.repositories': 'b-1.jar>=\n' });
  expect(coordinatesOfJar(path.join(home, '.m2/repository/a/b/1/b-1.jar'))).toBeUndefined();
});
