import path from 'node:path';
import { expect, test } from 'vitest';
import { leavesProject, namedRoots, withFolders, withNames } from '../../../extension/store/named-roots';
import { scratchFolders, writeTree } from '../../support/java-tools';

const scratch = scratchFolders();

test('each path goes by the innermost root, and other text is left alone', () => {
  const top = scratch();
  writeTree(top, { 'home/.m2/repository/a.jar': '', 'cache/b.jar': '' });
  const root = path.join(top, 'home/work/app');
  const roots = namedRoots(root, { HOME: path.join(top, 'home'), COURSIER_CACHE: path.join(top, 'cache') });
  const spellings = {
    [root]: '${BASE}',
    [`-Xplugin:${top}/home/.m2/repository/a.jar:${top}/cache/b.jar`]:
      '-Xplugin:${MAVEN_REPOSITORY}/a.jar:${COURSIER_CACHE}/b.jar',
    [`-Aout=${root}-old/x`]: '-Aout=${BASE/..}/app-old/x',
    [`${top}/home/lib`]: '${HOME}/lib',
    [`src${root}/x`]: `src${root}/x`,
    '-Wconf:src=/generated/.*:s': '-Wconf:src=/generated/.*:s',
    '-Akey=${BASE}': '-Akey=${}{BASE}',
  };
  expect(Object.keys(spellings).map(withNames(roots))).toEqual(Object.values(spellings));
  expect(Object.values(spellings).map((text) => withFolders(text, roots))).toEqual(Object.keys(spellings));

  const elsewhere = withNames(roots)('/usr/share/a.jar');
  expect([leavesProject(elsewhere), withFolders(elsewhere, roots)]).toEqual([true, '/usr/share/a.jar']);
});

test('paths of Windows go by roots too', () => {
  const roots = new Map(Object.entries({ BASE: 'C:\\work\\app', HOME: 'C:\\Users\\Ada (2)' }));
  const text = 'C:\\work\\app\\a.jar;C:\\Users\\Ada (2)\\b.jar';
  expect(withNames(roots)(text)).toBe('${BASE}\\a.jar;${HOME}\\b.jar');
  expect(withFolders(withNames(roots)(text), roots)).toBe(text);
});
