import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { BuildCache } from '../../../extension/store/build-cache';
import { checkouts, SHOP, SHOP_SOURCES, WIDER_MONEY } from '../../support/checkouts';
import { readTree, writeTree } from '../../support/java-tools';

const { checkout, scratch, engine } = checkouts();

async function built(files: object = SHOP, variables = {}) {
  const shop = checkout(files, variables);
  expect((await shop.build()).ok).toBe(true);
  return shop;
}

test('an undone edit is restored, and the next edit is incremental', async () => {
  const shop = await built();
  const [products, { diagnostics }] = [shop.products(), (await shop.build()).report];
  shop.write(WIDER_MONEY);
  expect((await shop.build()).compiled).toEqual(['Cart.java', 'Money.java']);
  shop.write(SHOP);
  const undone = await shop.build();
  expect(undone).toMatchObject({ compiled: [], restored: ['Cart.java', 'Money.java'], report: { diagnostics } });
  expect(shop.products()).toEqual(products);

  shop.write({ 'core/shop/Money.java': SHOP['core/shop/Money.java'].replace('int', 'short') });
  expect((await shop.build()).reasonsFor('Cart.java')).toMatchObject([{ kind: 'uses-changed-name' }]);
  expect(await shop.differences()).toEqual([]);
});

test('a branch that adds and deletes sources is revisited without a compiler', async () => {
  const shop = await built();
  const toBranch = () => {
    shop.write({ ...WIDER_MONEY, 'core/tax/Tax.java': 'package tax; class Tax { class Rate {} }' });
    shop.remove('core/shop/Label.java');
  };
  const main = shop.products();
  toBranch();
  await shop.build();
  const branch = shop.products();
  shop.remove('core/tax');
  shop.write(SHOP);
  expect((await shop.build()).compiled).toEqual([]);
  expect(shop.products()).toEqual(main);
  toBranch();
  expect((await shop.build()).compiled).toEqual([]);
  expect(shop.products()).toEqual(branch);
});

test('after a clean, and in a rebuild, nothing is taken from the cache', async () => {
  const shop = await built();
  await engine.clean(await shop.project());
  expect(await shop.build()).toMatchObject({ compiled: SHOP_SOURCES, restored: [] });
  shop.remove('.spelter');
  expect(await shop.build()).toMatchObject({ compiled: [], restored: SHOP_SOURCES });
  expect(await shop.build({ rebuild: true })).toMatchObject({ compiled: SHOP_SOURCES, restored: [] });
});

test.each([
  ['an option', { 'spelter.json': SHOP['spelter.json'].replace('-Xlint:rawtypes', '-g') }],
  ['a class that shadows another', { 'core/shop/String.java': 'package shop; class String {}' }],
  ['an upstream module', { 'core/shop/Cart.java': SHOP['core/shop/Cart.java'].replace('long', 'int') }],
])('%s is part of the key', async (_, change) => {
  const { env } = await built();
  const other = await built({ ...SHOP, ...change }, env);
  expect(await other.differences()).toEqual([]);
  expect(other.products()).not.toEqual((await built(SHOP, env)).products());
});

test.each([
  ['cas', (bytes) => bytes.subarray(1)],
  ['ac', () => '../elsewhere'],
  ['', (bytes) => bytes.reverse()],
])('damage under "%s/" is a miss, and the next build mends it', async (part, damage) => {
  const { env, products } = await built();
  const folder = path.join(env.SPELTER_BUILD_CACHE, part);
  writeTree(folder, new Map([...readTree(folder)].map(([file, bytes]) => [file, damage(bytes)])));
  const second = checkout(SHOP, env);
  expect(await second.build()).toMatchObject({ ok: true, compiled: SHOP_SOURCES });
  expect(second.products()).toEqual(products());
  expect((await checkout(SHOP, env).build()).restored).toEqual(SHOP_SOURCES);
});

test.each([
  ['was deleted', (env) => fs.rmSync(env.SPELTER_BUILD_CACHE, { recursive: true })],
  ['is another folder', (env) => (env.SPELTER_BUILD_CACHE = scratch())],
  [
    'has evicted everything',
    (env) => {
      const small = new BuildCache(env.SPELTER_BUILD_CACHE, 1);
      small.putBlob(Buffer.from('too much'));
      small.evict();
    },
  ],
])('a cache that %s gets the packs of untouched sources again', async (_, lose) => {
  const shop = await built();
  lose(shop.env);
  shop.write(WIDER_MONEY);
  await shop.build();
  expect((await checkout({ ...SHOP, ...WIDER_MONEY }, shop.env).build()).restored).toEqual(SHOP_SOURCES);
});

test('a build with nothing to do fills an empty cache, so that a later undo is free', async () => {
  const shop = await built();
  shop.env.SPELTER_BUILD_CACHE = scratch();
  await shop.build();
  shop.write(WIDER_MONEY);
  await shop.build();
  shop.write(SHOP);
  expect((await shop.build()).compiled).toEqual([]);
});

test('the cache stays within its limit, drops the oldest first, and leaves other files alone', async () => {
  const limit = 30_000;
  const shop = await built(SHOP, { SPELTER_BUILD_CACHE_MB: String(limit / 2 ** 20) });
  const folder = shop.env.SPELTER_BUILD_CACHE;
  writeTree(folder, { 'cas/notes.txt': 'mine' });
  const version = (n) => {
    shop.write({ 'app/till/Till.java': `package till; class Till { String text = "${String(n).repeat(3000)}"; }` });
    return shop.build();
  };
  for (let n = 0; n < 9; n++) {
    await version(n);
    expect(Buffer.concat([...readTree(folder).values()]).length).toBeLessThan(limit + 100);
  }
  expect((await version(7)).restored).toEqual(['Till.java']);
  expect((await version(0)).compiled).toEqual(['Till.java']);
  expect(fs.readFileSync(path.join(folder, 'cas/notes.txt'), 'utf8')).toBe('mine');
});

test('a limit of 0 turns the cache off, a bad one is refused, and a folder that takes no files does no harm', async () => {
  const { env } = await built(SHOP, { SPELTER_BUILD_CACHE_MB: '0' });
  expect(fs.readdirSync(env.SPELTER_BUILD_CACHE)).toEqual([]);
  await expect(checkout(SHOP, { SPELTER_BUILD_CACHE_MB: 'lots' }).build()).rejects.toThrow('number of megabytes');
  await built(SHOP, { SPELTER_BUILD_CACHE: 'spelter.json' });
});

test('what the changed-only strategy leaves is not cached', async () => {
  const shop = await built();
  shop.write(WIDER_MONEY);
  await shop.build({ strategy: 'changed-only' });
  expect((await checkout({ ...SHOP, ...WIDER_MONEY }, shop.env).build()).compiled).toContain('Cart.java');
});

test('a module whose compiler writes other files is not cached', async () => {
  const files = {
    'spelter.json': JSON.stringify({ modules: { jni: { sources: ['src'], javacOptions: ['-h', 'headers'] } } }),
    'src/Port.java': 'class Port { native void open(); }',
  };
  const second = await built(files, (await built(files)).env);
  expect(fs.readdirSync(path.join(second.root, 'headers'))).toEqual(['Port.h']);
});

test.each([
  ['is cached when it is pure', '"fixed"', []],
  ['is not cached when it reads the clock', 'System.nanoTime()', ['Use.java']],
])('what a processor made %s', async (_, value, compiled) => {
  const files = {
    'spelter.json': JSON.stringify({
      modules: {
        tool: { sources: ['tool'] },
        use: { sources: ['use'], dependsOn: ['tool'], javacOptions: ['-processor', 'Stamp'] },
      },
    }),
    'tool/Stamp.java': `import java.util.Set; import javax.annotation.processing.*; import javax.lang.model.element.*;
      @SupportedAnnotationTypes("*") public class Stamp extends AbstractProcessor {
        public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
          if (round.processingOver()) return false;
          try (var out = processingEnv.getFiler().createResource(javax.tools.StandardLocation.CLASS_OUTPUT, "", "stamp",
              round.getRootElements().toArray(new Element[0])).openWriter()) { out.write("" + ${value}); }
          catch (java.io.IOException failure) { throw new IllegalStateException(failure); }
          return false;
        }
      }`,
    'use/Use.java': 'class Use {}',
  };
  const second = checkout(files, (await built(files)).env);
  expect(await second.build()).toMatchObject({ ok: true, compiled });
  expect([...second.products().keys()]).toContain('use/stamp');
});
