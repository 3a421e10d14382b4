import { describe, expect, test } from 'vitest';
import { hiderOfPaths } from '../../../extension/insight/snapshot';

describe('paths in a report', () => {
  test.each([
    ['/home/ann/shop', '/home/ann/shop/src/A.java', 'src/A.java'],
    ['/home/ann/shop', '/home/ann/My Other Code/B.scala', 'outside-1/B.scala'],
    ['/home/ann/shop', '-Xplugin:/home/ann/.m2/p.jar -g', '-Xplugin:outside-1/p.jar -g'],
    [
      '/home/ann/shop',
      '-cp /opt/a/x.jar:/opt/b/x.jar:/opt/a/y.jar',
      '-cp outside-1/x.jar:outside-2/x.jar:outside-1/y.jar',
    ],
    ['/home/ann/shop', 'bad class file: /home/ann lee/lib/a.jar(A.class)', 'bad class file: outside-1/a.jar(A.class)'],
    ['/home/ann/shop', '-sourceroot /home/ann/shop', '-sourceroot outside-1/shop'],
    ['C:\\Users\\ann\\shop', 'C:/Users/ann/shop/src/A.java', 'src/A.java'],
    ['C:\\Users\\ann\\shop', 'see D:\\libs\\ann\\a.jar now', 'see outside-1/a.jar now'],
  ])('under %s, %s becomes %s', (root, text, hidden) => {
    expect(hiderOfPaths(root)(text)).toBe(hidden);
  });

  test.each([
    'core/src/shop/Money.scala',
    'def /(other: Money): Money',
    'a / b / c',
    'x /* y */ + z // w',
    'https://example.org/a/b',
  ])('%s stays', (text) => {
    expect(hiderOfPaths('/home/ann/shop')(text)).toBe(text);
  });
});
