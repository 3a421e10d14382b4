import { expect, test } from 'vitest';
import { classNameOf } from '../../../extension/model/class-names';

test.each([
  ['shop.Cart.Line', ['shop/Cart$Line', 'shop/Cart$Line$', 'shop.Cart$.Line', 'shop.Cart.Line']],
  ['p.::', ['p/$colon$colon', 'p/$colon$colon$', 'p.::']],
  ['p.Ops.~>', ['p/Ops$$tilde$greater', 'p.Ops.~>', 'p.Ops$.~>']],
  ['cats.syntax.package.eq', ['cats/syntax/package$eq$', 'cats.syntax.package.eq']],
  ['p.Outer.attribute', ['p/Outer$attribute', 'p.Outer.attribute']],
  ['p.File.package', ['p/File$package', 'p/File$package$', 'p.File$package']],
  ['p.package-info', ['p/package-info']],
])('every spelling of %s gives that name', (name, spellings) => {
  expect(spellings.map(classNameOf)).toEqual(spellings.map(() => name));
});

test('a name in backquotes is the same from source and from its class file', () => {
  expect(classNameOf('p.my-file$package')).toBe(classNameOf('p/my$minusfile$package$'));
});
