// The rules on what a source could find, though it has no edge to it yet.
import { describe, expect, test } from 'vitest';
import { supposedChange } from '../../../extension/invalidate/class-change';
import { packageChangesOf } from '../../../extension/invalidate/rules/packages';
import { IMPLICIT_ROUTES } from '../../../extension/model/source';
import { IN_SCOPE } from '../../../extension/model/uses';
import {
  blaming,
  changesOf,
  definer,
  describeRule,
  edit,
  header,
  javaClass,
  member,
  moduleOf,
  referrer,
  scalaClass,
  source,
} from './builder';

const NO_IMPLICITS = { import: [], 'self-type': [], 'implicit-scope': [] };
const finder = (path: string, route: string, holder: string) =>
  source(path, { scope: { implicits: { ...NO_IMPLICITS, [route]: [holder] } } });
/** It looks the name up with no qualifier, on line 5. */
const speller = (path: string, name: string, scope = {}) =>
  source(path, { uses: [[IN_SCOPE, name, 'type', 5]], scope });

describeRule('implicits', 'change', (taken) => {
  const coin = scalaClass('shop.Coin');
  const order = member('order', 'implicit val order: Ordering[Coin]', { scope: 'implicit', isStatic: true });
  const sees = (through: string, api = coin) => ({
    kind: 'sees-changed-implicit',
    ...blaming(api),
    names: ['order'],
    through,
  });

  test.each(IMPLICIT_ROUTES)(
    'takes a source that finds it by %s, and spares one that only names the class',
    (route) => {
      const others = [finder('Finder.scala', route, 'shop.Coin$'), referrer('User.scala', 'shop.Coin', 1)];
      expect(taken(...edit(coin, scalaClass('shop.Coin', [order]), others))).toEqual({ 'Finder.scala': sees(route) });
    },
  );

  test("tells the class's implicits from its companion's, and only the class's are inherited", () => {
    const others = [
      definer(scalaClass('shop.Purse', [], { objectParents: ['shop.Coin'] })),
      finder('OfCompanion.scala', 'import', 'shop.Coin$'),
      finder('OfSubclass.scala', 'import', 'shop.Purse$'),
    ];
    const gaining = (added) => taken(...edit(coin, scalaClass('shop.Coin', [added]), others));
    expect(gaining(order)).toEqual({ 'OfCompanion.scala': sees('import') });
    expect(gaining({ ...order, isStatic: false })).toEqual({ 'OfSubclass.scala': sees('import') });
  });

  test("a package object's takes the Scala sources that see the package", () => {
    const before = scalaClass('shop.package');
    const others = [
      source('Inside.scala'),
      source('Inside.java'),
      source('Importer.scala', { scope: { packages: ['bank'], wildcards: ['shop'] } }),
      source('Outside.scala', { scope: { packages: ['bank'] } }),
    ];
    const reason = sees('package', before);
    expect(taken(...edit(before, scalaClass('shop.package', [order]), others))).toEqual({
      'package.scala': reason,
      'Inside.scala': reason,
      'Importer.scala': reason,
    });
  });

  test('an object with a new parent may have inherited implicits', () => {
    const [before, after] = [[], ['shop.Orders']].map((objectParents) =>
      scalaClass('shop.Coin', [header(`object ${objectParents.join()}`, { isStatic: true })], { objectParents }),
    );
    expect(taken(...edit(before, after, [finder('Finder.scala', 'import', 'shop.Coin$')]))).toEqual({
      'Finder.scala': { ...sees('import'), names: ['<header>'] },
    });
  });

  test('a plain member counts only when it goes, and hid an implicit of its name', () => {
    const plain = scalaClass('shop.Coin', [{ ...order, scope: 'regular' }]);
    const user = { ...finder('Finder.scala', 'import', 'shop.Coin$'), refers: ['shop.Coin', 'shop.Orders'] };
    const hidden = definer(scalaClass('shop.Orders', [order]));
    expect(taken(...edit(plain, coin, [user, hidden]))).toEqual({ 'Finder.scala': sees('import') });
    expect(taken(...edit(plain, coin, [user]))).toEqual({});
  });
});

describeRule('shadowing', 'change', (taken) => {
  const math = javaClass('shop.Math');
  const shadowed = (api = math, name = 'Math') => ({
    kind: 'shadowed',
    ...blaming(api),
    packageName: 'shop',
    name,
    line: 5,
  });

  test('a new class takes those who spell its name and see its package', () => {
    const others = [
      speller('Inside.java', 'Math'),
      speller('Importer.scala', 'Math', { packages: ['bank'], wildcards: ['shop'] }),
      source('Qualified.scala', { uses: [['shop', 'Math', 'package', 5]], scope: { packages: ['bank'] } }),
      speller('Outside.java', 'Math', { packages: ['bank'] }),
      speller('OtherName.java', 'Maths'),
      source('Method.java', { uses: [[IN_SCOPE, 'Math', 'method', 5]] }),
      source('Member.java', { uses: [['shop.Subject', 'Math', 'type', 5]] }),
    ];
    expect(taken(...edit(undefined, math, others))).toEqual({
      'Inside.java': shadowed(),
      'Importer.scala': shadowed(),
      'Qualified.scala': shadowed(),
    });
  });

  test('so does a class that has become public, and not one that has become final', () => {
    const becoming = (after) => taken(...edit(math, javaClass('shop.Math', [after]), [speller('User.java', 'Math')]));
    expect(becoming(header('public class', { access: 'public' }))).toEqual({ 'User.java': shadowed() });
    expect(becoming(header('final class'))).toEqual({});
  });

  test('a new member of a package object is a name to Scala, and none to Java', () => {
    const after = scalaClass('shop.package', [member('Id', 'type Id', { isStatic: true })]);
    const others = [speller('User.scala', 'Id'), speller('User.java', 'Id')];
    expect(taken(...edit(scalaClass('shop.package'), after, others))).toEqual({ 'User.scala': shadowed(after, 'Id') });
  });

  test("so is a new member of the package object's parent", () => {
    const after = scalaClass('shop.Aliases', [member('Id', 'type Id')]);
    const others = [
      definer(scalaClass('shop.package', [], { objectParents: ['shop.Aliases'] })),
      speller('User.scala', 'Id'),
    ];
    expect(taken(...edit(scalaClass('shop.Aliases'), after, others))).toEqual({ 'User.scala': shadowed(after, 'Id') });
  });
});

describeRule('packages', 'change', (taken) => {
  const old = javaClass('shop.legacy.Old');
  const moved = (kind, packageName: string, others) =>
    taken({ classes: [], packages: [{ packageName, kind, change: { kind, ...blaming(old) } }] }, moduleOf(others));

  test('a package that goes takes those who import from it, though they use nothing of it', () => {
    const others = [
      source('Importer.java', { uses: [['shop', 'legacy', 'package', 2]], scope: { wildcards: ['shop.legacy'] } }),
      source('Namesake.java', { uses: [['shop.Cart', 'legacy', 'field', 3]] }),
      source('Silent.scala'),
    ];
    expect(moved('removed', 'shop.legacy', others)).toEqual({
      'Importer.java': { kind: 'package-removed', ...blaming(old), packageName: 'shop.legacy', line: 2 },
    });
  });

  test('a new package is a new name to the Scala sources that see its owner', () => {
    const others = [
      speller('Inside.scala', 'legacy'),
      speller('Inside.java', 'legacy'),
      speller('Outside.scala', 'legacy', { packages: ['bank'] }),
    ];
    expect(moved('added', 'shop.legacy', others)).toEqual({
      'Inside.scala': { kind: 'shadowed', ...blaming(old), packageName: 'shop', name: 'legacy', line: 5 },
    });
  });

  test('a new root package shadows nothing', () => {
    expect(moved('added', 'legacy', [speller('User.scala', 'legacy', { packages: [''] })])).toEqual({});
  });
});

describe('packageChangesOf', () => {
  const added = changesOf(undefined, javaClass('shop.tax.eu.Rate')).classes;

  test('a package comes with its first class, and so do those around it that are new', () => {
    const changes = packageChangesOf(['shop'], ['shop', 'shop.tax.eu'], added);
    expect(changes.map(({ kind, packageName }) => `${kind} ${packageName}`)).toEqual([
      'added shop.tax.eu',
      'added shop.tax',
    ]);
  });

  test('a further class changes no package', () => {
    expect(packageChangesOf(['shop.tax.eu'], ['shop.tax.eu'], added)).toEqual([]);
  });
});

describeRule('module-descriptor', 'change', (taken) => {
  const others = [source('Cart.java'), source('Till.scala')];
  const changing = (name: string) =>
    taken(...edit(javaClass(name), javaClass(name, [header('requires java.sql')]), others));

  test('takes every Java source, and no Scala source', () => {
    const reason = { kind: 'module-descriptor-changed', ...blaming(javaClass('module-info')) };
    expect(changing('module-info')).toEqual({ 'module-info.java': reason, 'Cart.java': reason });
  });

  test('spares them a change of any other class', () => {
    expect(changing('shop.Money')).toEqual({});
  });
});

describeRule('library-chains', 'start', (taken) => {
  const show = scalaClass('cats.Show', [header('trait'), header('interface', { scope: 'bytecode' })], {
    binaryOnly: true,
  });
  const origin = { kind: 'library', path: 'kernel.jar' } as const;
  const module = moduleOf([
    referrer('User.scala', 'cats.Show', 3),
    finder('Finder.scala', 'implicit-scope', 'cats.Show$'),
    referrer('User.java', 'cats.Show', 3),
    referrer('Other.scala', 'cats.Eq', 3),
  ]);

  test('takes the Scala users of a library that rests on a changed one, and blames that', () => {
    const reason = { kind: 'library-beneath-changed', className: 'cats.Show', origin };
    expect(taken({ deleted: [], onChangedLibraries: [supposedChange(show, show.names, origin)] }, module)).toEqual({
      'User.scala': { ...reason, line: 3 },
      'Finder.scala': { ...reason, line: 0 },
    });
  });
});
