import path from 'node:path';
import { expect, test } from 'vitest';
import { findAnalyses, moduleNameOf } from '../../../extension/project/zinc/find-analyses';
import { scratchFolders, writeTree } from '../../support/java-tools';

const newFolder = scratchFolders();

test.each([
  ['plain sbt', ['target/scala-2.13/zinc', 'a/b/target/test-zinc'], ['a-b-test', 'build']],
  [
    'sbt-projectmatrix',
    ['core/target/jvm-2.13/zinc', 'core/target/native-3/zinc', 'target/jvm-3/zinc'],
    ['core', 'build'],
  ],
  [
    'sbt-crossproject',
    ['.jvm/target/scala-3.3.7/zinc', 'core/.jvm/target/scala-2.13/zinc', 'core/.js/target/zinc'],
    ['build', 'core'],
  ],
  [
    'sbt 2',
    ['target/out/jvm/scala-3.8.4/core/zinc', 'target/out/jvm/scala-3.8.4/core/test-zinc'],
    ['core-test', 'core'],
  ],
])('the analyses of %s are found, and named after their modules', (_, folders, names) => {
  const root = path.join(newFolder(), 'build');
  writeTree(root, Object.fromEntries(folders.map((folder) => [`${folder}/inc_compile_2.13.zip`, ''])));
  expect(findAnalyses(root).map((file) => moduleNameOf(root, file))).toEqual(names);
});
