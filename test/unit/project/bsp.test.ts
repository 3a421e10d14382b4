import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { loadProject } from '../../../extension/project/load';
import { scratchFolders, writeTree } from '../../support/java-tools';

const scratch = scratchFolders();
const SERVER = path.resolve(import.meta.dirname, '../../support/scripted-build-server.mjs');

/** A project of one target, whose server gives `replies` in place of the usual ones. */
function served(replies: object) {
  const root = scratch();
  const at = (file: string) => pathToFileURL(path.resolve(root, file)).href;
  const target = { uri: at('app') };
  const items = (item: object) => ({ result: { items: [{ target, ...item }] } });
  const compiler = (options: string[]) => items({ options, classpath: [], classDirectory: at('out/app/classes') });
  const data = { scalaVersion: '2.13.18', jvmBuildTarget: { javaHome: at('jdk') } };
  const sources = [
    { uri: at('src'), generated: false },
    { uri: at('out/app/generated'), generated: true },
  ];
  const script = {
    'workspace/buildTargets': {
      result: { targets: [{ id: target, displayName: 'app', languageIds: ['scala', 'java'], dependencies: [], data }] },
    },
    'buildTarget/sources': { ...items({ sources }), copies: ['schema.txt', 'out/app/generated/Schema.java'] },
    'buildTarget/scalacOptions': compiler([]),
    'buildTarget/javacOptions': compiler(['-parameters']),
    'buildTarget/resources': items({ resources: [] }),
  };
  const changed = Object.entries(replies).map(([method, reply]) => [method, { ...script[method], ...reply }]);
  writeTree(root, {
    'src/A.java': '',
    'schema.txt': 'class Schema {}',
    '.bsp/replies': JSON.stringify({ ...script, ...Object.fromEntries(changed) }),
    '.bsp/server.json': JSON.stringify({ name: 'Mill', argv: [process.execPath, SERVER, '.bsp/replies'] }),
  });
  return root;
}

const load = (root: string) => loadProject(root, { env: process.env });

test("a slow server's answer counts, and so does its target's JDK", async () => {
  const root = served({ 'buildTarget/javacOptions': { ms: 5500 } });
  expect(await load(root)).toMatchObject({
    modules: [{ javacOptions: ['-parameters'], javaHome: path.join(root, 'jdk') }],
    warnings: [],
  });
});

test('the server is asked again when a file changes that its generators may read', async () => {
  const root = served({});
  const generated = async () => {
    const folder = (await load(root)).modules[0].sources[1];
    return fs.readFileSync(path.join(folder, 'Schema.java'), 'utf8');
  };
  expect(await generated()).toBe('class Schema {}');
  writeTree(root, { 'schema.txt': 'class Schema { int id; }' });
  expect(await generated()).toBe('class Schema { int id; }');
});

test('a request that the server does not know is a warning, and one that fails is an error', async () => {
  const failing = (code: number) =>
    served({ 'buildTarget/javacOptions': { result: undefined, error: { code, message: 'No options today' } } });
  expect((await load(failing(-32601))).warnings).toEqual([expect.stringContaining("did not tell javac's options")]);
  await expect(load(failing(-32603))).rejects.toThrow(/^Mill could not describe the project[^]*No options today/);
});

test('what a server said as it failed is shown', async () => {
  const root = scratch();
  const argv = [process.execPath, '-e', 'console.error("build.mill:3: not found: value ivy")'];
  writeTree(root, { '.bsp/mill.json': JSON.stringify({ name: 'Mill', argv }) });
  await expect(load(root)).rejects.toThrow(/^Mill could not describe the project[^]*build.mill:3: not found/);
});
