import path from 'node:path';
import { expect, test } from 'vitest';
import { displayPath, moduleLayout, storedPath } from '../../../extension/store/layout';

test.each([
  ['win32', 'C:\\my shop', 'C:\\my shop\\src\\A.java', 'src/A.java', 'src/A.java'],
  ['win32', 'C:\\my shop', 'c:\\My Shop\\src\\A.java', 'src/A.java', 'src/A.java'],
  ['win32', 'C:\\', 'C:\\src\\A.java', 'src/A.java', 'src/A.java'],
  ['win32', '\\\\files\\team\\shop', '\\\\files\\team\\shop\\A.java', 'A.java', 'A.java'],
  ['win32', 'C:\\shop', 'C:\\shop2\\A.java', '../shop2/A.java', 'C:\\shop2\\A.java'],
  ['win32', 'C:\\shop', 'D:\\lib\\A.java', 'D:/lib/A.java', 'D:\\lib\\A.java'],
  ['posix', '/', '/src/A.java', 'src/A.java', 'src/A.java'],
  ['posix', '/shop', '/shop/..old/a\\b.java', '..old/a\\b.java', '..old/a\\b.java'],
  ['posix', '/shop', '/shop2/A.java', '../shop2/A.java', '/shop2/A.java'],
])('on %s, from %s: %s', (platform, root, file, stored, shown) => {
  const paths = path[platform];
  expect([storedPath(root, file, paths), displayPath(root, file, paths)]).toEqual([stored, shown]);
  expect(paths.relative(paths.resolve(root, stored), file)).toBe('');
});

test("modules' folders differ in more than case, and have names that Windows takes", () => {
  const modules = ['core', 'Core', 'a:b', 'a/b', '..', 'aux', 'AUX', 'com1', 'é', 'x'.repeat(300)];
  const folders = modules.map((module) => path.relative('out', moduleLayout('.', module).output).toLowerCase());
  expect(new Set(folders).size).toBe(modules.length);
  for (const folder of folders) expect(folder).toMatch(/^(?!(aux|com1)(\.|$))[\w-][\w.-]{0,63}$/);
});
