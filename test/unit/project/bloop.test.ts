import path from 'node:path';
import { expect, test } from 'vitest';
import { loadProject } from '../../../extension/project/load';
import { selectorOf } from '../../../extension/store/file-set';
import { filesUnder } from '../../../extension/store/walk';
import { scratchFolders, writeTree } from '../../support/java-tools';

const scratch = scratchFolders();

function described(files: string[], fields: (root: string) => object) {
  const root = scratch();
  const common = { name: 'app', directory: root, sources: [], dependencies: [], classpath: [] };
  const project = { ...common, classesDir: path.join(root, '.bloop/classes'), ...fields(root) };
  writeTree(root, Object.fromEntries(files.map((file) => [file, ''])));
  writeTree(root, { '.bloop/app.json': JSON.stringify({ project }) });
  return root;
}

async function sourcesOf(root: string) {
  const { modules } = await loadProject(root, { env: process.env });
  const namesIn = (module) => module.sources.flatMap((folder) => filesUnder(folder)).filter(selectorOf(module));
  return Object.fromEntries(
    modules.map((module) => [
      module.name,
      namesIn(module)
        .map((file) => path.basename(file))
        .sort(),
    ]),
  );
}

test("globs are read as Java's, for files that come later too", async () => {
  const globs = { walkDepth: 2, includes: ['glob:**.{scala,java}'], excludes: ['glob:**[0-9].java'] };
  const root = described(['src/A.java', 'src/p/B.scala', 'src/p/C1.java', 'src/p/q/Deep.java'], (folder) => ({
    sourcesGlobs: [{ directory: path.join(folder, 'src'), ...globs }],
  }));
  expect(await sourcesOf(root)).toEqual({ app: ['A.java', 'B.scala'] });
  writeTree(root, { 'src/p/D.java': '', 'src/p/D2.java': '' });
  expect(await sourcesOf(root)).toEqual({ app: ['A.java', 'B.scala', 'D.java'] });
});

test("a project's JDK and its compile order are followed", async () => {
  const root = described(['src/A.java', 'src/B.scala', 'src/C.scala'], (folder) => ({
    sources: [path.join(folder, 'src')],
    scala: { version: '2.13.18', options: [], setup: { order: 'java->scala' } },
    platform: { config: { home: path.join(folder, 'jdk8/jre') } },
  }));
  expect(await sourcesOf(root)).toEqual({ 'app-java': ['A.java'], app: ['B.scala', 'C.scala'] });
  expect((await loadProject(root, { env: process.env })).modules).toMatchObject([
    { javaHome: path.join(root, 'jdk8') },
    { dependsOn: ['app-java'] },
  ]);
});

test('both libraries of Scala 3 keep their places in the search order', async () => {
  const classpath = ['/lib/scala3-library_3-3.3.7.jar', '/lib/scala-library-2.13.16.jar'];
  const root = described(['src/A.scala'], (folder) => ({
    sources: [path.join(folder, 'src')],
    scala: { version: '3.3.7', options: [] },
    classpath,
  }));
  expect((await loadProject(root, { env: process.env })).modules).toMatchObject([{ searchOrder: classpath }]);
});
