// The short cuts that keep an edit's cost apart from the size of its module.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { Jar } from '../../../extension/archive/jar';
import { readClass } from '../../../extension/classfile/class-file';
import { summarize } from '../../../extension/classfile/summary';
import { MAX_PACKS_NAMED } from '../../../extension/store/pack-lists';
import { appendSealed, readSealed, writeSealed } from '../../../extension/store/sealed-file';
import { checkouts, describing, SHOP, WIDER_MONEY } from '../../support/checkouts';
import { replaceIn } from '../../support/command-line';
import { generateProject } from '../../support/generated-project';
import { readTree } from '../../support/java-tools';

const { at, checkout, engine, scratch } = checkouts();
const SOURCES = MAX_PACKS_NAMED + 8;
const HASH_LENGTH = 64;

function generated(variables = {}) {
  const root = scratch();
  const { path: source, before, after } = generateProject(root, SOURCES).bodyEdit;
  const project = at(root, variables);
  const replace = (from: string, to: string) => {
    replaceIn(root, source, from, to);
    return project.build({ changedPaths: [path.join(root, source)] });
  };
  return { ...project, edit: () => replace(before, after), undo: () => replace(after, before) };
}

test("a large module's edit adds little to the cache, which still restores the whole of it", async () => {
  const project = generated();
  const cache = project.env.SPELTER_BUILD_CACHE;
  const cacheBytes = () => Buffer.concat([...readTree(cache).values()]).length;
  await project.build();
  const [products, bytes] = [project.products(), cacheBytes()];
  expect((await project.edit()).compiled).toEqual(['Hub.java']);
  expect(cacheBytes() - bytes).toBeLessThan((SOURCES * HASH_LENGTH) / 3);
  expect(await project.undo()).toMatchObject({ compiled: [], restored: ['Hub.java'] });
  expect(project.products()).toEqual(products);

  // The lists that the next edit leaves as they are must be written again too.
  fs.rmSync(cache, { recursive: true });
  expect((await project.edit()).compiled).toEqual(['Hub.java']);
  const other = await generated(project.env).edit();
  expect(other.compiled).toEqual([]);
  expect(other.restored).toHaveLength(SOURCES);
});

test('a rebuild holds what is unchanged only once, and still records what has changed', async () => {
  const root = scratch();
  const { path: hub, before, after } = generateProject(root, SOURCES).signatureEdit;
  const project = at(root);
  const records = async () => new Map((await engine.analysis(await project.project())).modules[0].sources);
  await project.build();
  const first = await records();
  replaceIn(root, hub, before, after);
  expect((await project.build({ rebuild: true })).compiled).toHaveLength(SOURCES);
  const second = await records();
  const withOwnApi = [...second.values()].filter(({ path, classes }) => classes[0] !== first.get(path).classes[0]);
  expect(withOwnApi.map(({ path }) => path)).toEqual([hub]);

  project.remove('.spelter');
  await project.build({ rebuild: true });
  expect(await records()).toEqual(second);
});

test('a state of many pieces is read back whole, whatever characters it holds', () => {
  const file = path.join(scratch(), 'state');
  const batch = Array.from({ length: 20_000 }, (_, index) => ['größe 𝄞 \ud800\n#', index]);
  const size = writeSealed(file, [batch, ['last']]) + appendSealed(file, batch);
  expect(size).toBe(fs.statSync(file).size);
  expect(readSealed(file)).toEqual({ batches: [batch, ['last'], batch], whole: true });
});

test('a source that a failed build left stale is compiled, though the watcher now names another', async () => {
  const shop = checkout(SHOP);
  const save = (files) => {
    shop.write(files);
    return shop.build({ changedPaths: Object.keys(files).map((file) => path.join(shop.root, file)) });
  };
  const { diagnostics } = (await shop.build()).report;
  expect(diagnostics).toMatchObject([{ path: 'core/shop/Label.java' }]);
  expect(await save(WIDER_MONEY)).toMatchObject({ compiled: ['Cart.java', 'Money.java'], report: { diagnostics } });

  const money = 'core/shop/Money.java';
  expect((await save({ [money]: SHOP[money].replace('1', 'unknown') })).ok).toBe(false);
  expect((await save({ 'core/shop/Label.java': 'package shop; class Label {}' })).ok).toBe(false);
  expect(await save({ [money]: SHOP[money] })).toMatchObject({ ok: true, report: { diagnostics: [] } });
  expect(await shop.differences()).toEqual([]);
});

test("products that are deleted in the middle of a watcher's build are made again by the next", async () => {
  const shop = checkout(SHOP);
  const money = 'core/shop/Money.java';
  const save = (cents: string, more = {}) => {
    shop.write({ [money]: SHOP[money].replace('1', cents) });
    return shop.build({ changedPaths: [shop.at(money)], modules: ['core'], ...more });
  };
  await shop.build();
  await save('2');
  await save('3', { onEvent: ({ kind }) => kind === 'wave' && shop.remove('.spelter/out/core/shop/Label.class') });
  expect((await save('4')).compiled).toEqual(['Label.java', 'Money.java']);
});

test('an output jar that is swapped for an earlier one in the middle of a build is made whole again', async () => {
  const shop = checkout({ ...SHOP, ...describing({ core: { sources: ['core'], output: 'core.jar' } }) });
  await shop.build();
  const backups = [fs.readFileSync(shop.at('core.jar'))];
  shop.write(WIDER_MONEY);
  await shop.build();
  shop.write({ 'core/shop/Label.java': 'package shop; class Label {}' });
  const swap = () => backups.splice(0).forEach((bytes) => fs.writeFileSync(shop.at('core.jar'), bytes));
  // By then the wave has taken its old products out, and javac is at work.
  const { ok } = await shop.build({ onEvent: ({ kind }) => kind === 'wave' && setImmediate(swap) });
  expect([ok, backups]).toEqual([true, []]);
  const jar = Jar.openSync(shop.at('core.jar'));
  expect(
    summarize(readClass(jar.read('shop/Money.class'), 'Money')).members.map(({ descriptor }) => descriptor),
  ).toContain('()J');
  expect(await shop.differences()).toEqual([]);
});
