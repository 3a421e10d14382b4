import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { SpelterError } from '../../../extension/model/errors';
import { parseConfiguration } from '../../../extension/project/config';
import { jsonSchema } from '../../../extension/project/config-schema';
import { findRoot } from '../../../extension/project/find-root';
import { initProject } from '../../../extension/project/init';
import { loadProject } from '../../../extension/project/load';
import { contains, portablePath, resolvePath } from '../../../extension/project/paths';
import { scratchFolders, writeTree } from '../../support/java-tools';

const scratch = scratchFolders();
const folderWith = (files) => {
  const folder = scratch();
  writeTree(folder, files);
  return folder;
};
const load = (folder) => loadProject(folder, { env: {} });
const modules = (inner) => `{\n"modules": {\n${inner}\n}\n}`;

describe('spelter.json', () => {
  test('gives every key its meaning, and modules in build order', () => {
    const text = `{
      // Comments and trailing commas are allowed.
      "scala": "2.13.18", "javaHome": "/jdk", "strategy": "class-level",
      "transitiveStep": 3, "recompileAllFraction": 0.5, "recompileOnMacroDef": true,
      "modules": {
        "app": { "sources": ["app\\\\src"], "dependsOn": ["core"], "scala": null },
        "core": {
          "sources": ["core/src/", "One.scala"], "resources": ["res"], "scala": "3.3.7",
          "dependencies": ["org.typelevel::cats-core:2.13.0"], "classpath": ["../lib.jar"],
          "scalacOptions": ["-feature"], "javacOptions": ["-g"], "compilerPlugins": ["a:::b:1"],
          "output": "out/core.jar", "javaHome": "jdk",
        },
      },
    }`;
    const { settings, modules } = parseConfiguration('/p', text);
    expect(settings).toEqual({
      strategy: 'class-level',
      transitiveStep: 3,
      recompileAllFraction: 0.5,
      recompileOnMacroDef: true,
    });
    expect(modules[0]).toEqual({
      name: 'core',
      scala: '3.3.7',
      sources: ['/p/core/src', '/p/One.scala'],
      resources: ['/p/res'],
      dependencies: ['org.typelevel::cats-core:2.13.0'],
      classpath: ['/lib.jar'],
      dependsOn: [],
      scalacOptions: ['-feature'],
      javacOptions: ['-g'],
      compilerPlugins: ['a:::b:1'],
      output: '/p/out/core.jar',
      javaHome: '/p/jdk',
    });
    expect(modules[1]).toMatchObject({ name: 'app', sources: ['/p/app/src'], javaHome: '/jdk' });
    expect(modules[1].scala).toBeUndefined();
  });

  test.each([
    ['', ':1: the file is empty'],
    ['[]', 'the file must be an object'],
    ['{\n"scala": "3.3.7"\n"modules": {} }', ':3: `"modules"` must follow a comma'],
    ['{\n“scala”: 1 }', 'straight double quotes'],
    ['{ "scala": 2.13.18 }', 'double quotes'],
    ['{\n"modules": {', ':2: the end of the file comes before an object is closed'],
    [modules('"a": { "sources": ["C:\\code"] }'), 'forward slashes'],
    ['{\n\n"modlues": {} }', ':3: unknown key "modlues". Did you mean "modules"?'],
    [modules('"a": {\n"source": ["src"] }'), ':4: unknown key "source". Did you mean "sources"?'],
    [modules('"a": { "sources": [], "dependson": [] }'), 'Did you mean "dependsOn"?'],
    ['{ "sources": ["src"] }', '"sources" belongs inside a module'],
    [modules('"a": { "sources": [], "strategy": "precise" }'), '"strategy" belongs at the top level'],
    [modules('"a": {}'), ':3: module "a" has no "sources"'],
    [modules('"a": { "sources": "src" }'), '"sources" must be a list in square brackets, not "src"'],
    [modules('"a": { "sources": [1] }'), 'each of "sources" must be a text'],
    [modules('"a": { "sources": [] },\n"a": { "sources": [] }'), ':4: "a" is given twice'],
    [modules('"a": { "sources": [] }, "A": { "sources": [] }'), 'differ only in case'],
    [modules('"../a": { "sources": [] }'), `"../a" can't name a module`],
    [modules(''), '"modules" is empty'],
    ['{ "scala": "2.13" }', '"2.13" is not a full version'],
    ['{ "scala": "2.11.12" }', 'Scala 2.12, 2.13 or 3'],
    ['{ "strategy": "precice" }', 'Did you mean "precise"?'],
    ['{ "recompileAllFraction": 50 }', 'at most 1'],
    [modules('"a": { "sources": [], "dependencies": ["jsoup"] }'), '"jsoup" does not name a library'],
    [modules('"a": { "sources": [], "dependencies": ["a::b:1"] }'), '"a::b:1" needs a Scala version'],
    [
      modules('"core": { "sources": [] },\n"a": { "sources": [], "dependsOn": ["cor"] }'),
      ':4: "a" depends on "cor", which is not a module. Did you mean "core"?',
    ],
    [
      modules('"a": { "sources": [], "dependsOn": ["b"] }, "b": { "sources": [], "dependsOn": ["a"] }'),
      'cycle: a -> b -> a',
    ],
    [modules('"a": { "sources": [], "dependsOn": ["a"] }'), 'cycle: a -> a'],
    [
      modules('"a": { "sources": [], "output": "out" }, "b": { "sources": [], "output": "out/b" }'),
      'overlaps the output of "a"',
    ],
    [modules('"a": { "sources": ["src/a"], "output": "src" }'), 'holds sources of "a"'],
    [modules('"a": { "sources": [], "resources": ["res"], "output": "res/out" }'), 'overlaps the resources'],
    [modules('"a": { "sources": [], "output": ".." }'), 'holds the project itself'],
    ['['.repeat(100_000), 'nested more than 16 deep'],
  ])('refuses a fault, case %#', (text, message) => {
    expect(() => parseConfiguration('/p', text)).toThrow(SpelterError);
    expect(() => parseConfiguration('/p', text)).toThrow(message);
  });

  test('takes outputs that only share a prefix', () => {
    const text = modules('"a": { "sources": [], "output": "out/a" }, "b": { "sources": [], "output": "out/ab" }');
    expect(parseConfiguration('/p', text).modules).toHaveLength(2);
  });

  const accented = modules('"a": { "sources": ["été"] }').replaceAll('\n', '\r\n');
  test.each([
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${accented}`)],
    ['UTF-16LE', Buffer.from(`\uFEFF${accented}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\uFEFF${accented}`, 'utf16le').swap16()],
    ['UTF-16LE without a mark', Buffer.from(accented, 'utf16le')],
    ['a legacy code page in a comment', Buffer.concat([Buffer.from('// é\n', 'latin1'), Buffer.from(accented)])],
  ])('reads %s', async (_, bytes) => {
    const folder = folderWith({ 'spelter.json': bytes });
    expect((await load(folder)).modules[0].sources).toEqual([path.join(folder, 'été')]);
  });

  test('does not guess the code page of a path', async () => {
    const folder = folderWith({ 'spelter.json': Buffer.from(accented, 'latin1') });
    await expect(load(folder)).rejects.toThrow(/:3: .* Save the file as UTF-8/);
  });

  test('is parsed again only when its content changes', async () => {
    const folder = folderWith({ 'spelter.json': modules('"a": { "sources": ["one"] }') });
    const file = path.join(folder, 'spelter.json');
    const first = await load(folder);
    expect((await load(folder)).modules).toBe(first.modules);

    const { mtime } = fs.statSync(file);
    fs.writeFileSync(file, modules('"a": { "sources": ["two"] }'));
    fs.utimesSync(file, mtime, mtime);
    expect((await load(folder)).modules[0].sources).toEqual([path.join(folder, 'two')]);
  });

  test("has a schema for editors, which describes each of a module's keys", () => {
    const { properties, additionalProperties } = jsonSchema().properties.modules.additionalProperties;
    expect(additionalProperties).toBe(false);
    expect(Object.keys(properties)).toContain('dependsOn');
    expect(Object.values(properties).filter(({ description }) => !description)).toEqual([]);
  });
});

describe('a folder without a spelter.json', () => {
  test('in the standard layout leaves its tests out', async () => {
    const folder = folderWith({
      'src/main/java/A.java': '',
      'src/main/resources/a.txt': '',
      'src/test/scala/T.scala': '',
      'lib/x.jar': '',
    });
    const [module] = (await load(folder)).modules;
    expect(module.scala).toBeUndefined();
    expect(
      [module.sources, module.resources, module.classpath].flat().map((file) => portablePath(folder, file)),
    ).toEqual(['src/main/java', 'src/main/scala', 'src/main/resources', 'lib/x.jar']);
  });

  test('gets a Scala version once it has a Scala source, even past a loop of links', async () => {
    const folder = folderWith({ 'src/a/A.java': '' });
    fs.symlinkSync('..', path.join(folder, 'src/a/loop'));
    expect((await load(folder)).modules[0].scala).toBeUndefined();
    writeTree(folder, { 'src/z/Z.scala': '' });
    expect((await load(folder)).modules[0].scala).toBe('3.3.7');
    writeTree(folder, { 'spelter.json': '{ "scala": "2.12.20" }' });
    expect((await load(folder)).modules[0].scala).toBe('2.12.20');
  });

  test('is refused if it has no sources folder', async () => {
    await expect(load(scratch())).rejects.toThrow('There is no project in');
  });

  test('gets one from init, which overwrites nothing', async () => {
    const folder = folderWith({ 'src/main/scala/A.scala': '' });
    const { file } = await initProject(folder, { env: {} });
    expect(JSON.parse(fs.readFileSync(file, 'utf8'))).toEqual({
      scala: '3.3.7',
      modules: { main: { sources: ['src/main/scala'] } },
    });
    await expect(initProject(folder, { env: {} })).rejects.toThrow('exists already');
  });
});

test('a command in a part of a project means the whole, and in a project within it that one', async () => {
  const root = folderWith({
    'spelter.json': modules('"a": { "sources": ["a/src"] }'),
    'a/src/p/A.java': '',
    'samples/other/src/B.java': '',
  });
  for (const inner of ['a', 'a/src/p', 'samples']) expect(await findRoot(path.join(root, inner), {})).toBe(root);
  expect(await findRoot(path.join(root, 'samples/other'), {})).toBe(path.join(root, 'samples/other'));
});

test('before any import, a module is known by the build file that lists it', async () => {
  const root = folderWith({
    'pom.xml': '<modules><module>libs</module></modules>',
    'libs/pom.xml': '<modules><module>a</module></modules>',
    'libs/a/pom.xml': '',
    'libs/a/src/main/java/A.java': '',
    'sample/pom.xml': '',
  });
  for (const inner of ['libs/a', 'libs/a/src/main']) expect(await findRoot(path.join(root, inner), {})).toBe(root);
  expect(await findRoot(path.join(root, 'sample'), {})).toBe(path.join(root, 'sample'));
});

test('paths work in Windows form', () => {
  const { win32 } = path;
  expect(resolvePath('C:\\p', 'core/src', win32)).toBe('C:\\p\\core\\src');
  expect(resolvePath('C:\\p', 'D:\\lib\\x.jar', win32)).toBe('D:\\lib\\x.jar');
  expect(portablePath('C:\\p', 'c:\\P\\core\\A.java', win32)).toBe('core/A.java');
  expect(portablePath('C:\\p', 'D:\\lib\\x.jar', win32)).toBe('D:/lib/x.jar');
  expect(contains('C:\\p', 'C:\\p2', win32)).toBe(false);
  expect(contains('C:\\p', 'C:\\p\\..hidden', win32)).toBe(true);
});
