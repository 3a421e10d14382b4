import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { digest } from '../../../extension/classfile/digest';
import { startNginx, startServer } from '../../support/cache-servers';
import { checkouts, describing, SHOP, WIDER_MONEY } from '../../support/checkouts';
import { readTree, writeTree } from '../../support/java-tools';
import { processorIn } from '../../support/processors';

const { checkout, scratch } = checkouts();
const WRITE = { SPELTER_REMOTE_CACHE_WRITE: '1' };
const ITEMS = [1, 2, 3, 4, 5, 6].map((n) => `Item${n}.java`);
const items = (members = '', folder = 'core/shop') =>
  Object.fromEntries(
    ITEMS.map((file) => [`${folder}/${file}`, `package shop; class ${path.parse(file).name} { ${members} }`]),
  );
/** A remote cache lists no module of a few sources. */
const DRAWERS = [1, 2, 3, 4].map((n) => `Drawer${n}.java`);
const MAIN = {
  ...SHOP,
  ...Object.fromEntries(DRAWERS.map((file) => [`app/till/${file}`, `package till; class ${path.parse(file).name} {}`])),
  ...items(),
  'app/till/Price.java': 'package till; import shop.*; class Price { long of(Money money) { return money.cents(); } }',
  'app/till/Slip.java': 'package till; import shop.*; import java.util.*; class Slip { Date day; }',
};
const LABEL = { 'core/shop/Label.java': 'package shop; class Label { int size; }' };
const processed = (option: string) => ({
  ...describing({ m: { sources: ['src'], output: 'out', javacOptions: ['-processorpath', processor, option] } }),
  ...items('', 'src'),
});

let processor: string;
let nginx;
let caches = 0;
beforeAll(async () => {
  const readsClock = 'processingEnv.getOptions().get("a").equals("clock")';
  processor = processorIn(scratch(), `write(${readsClock} ? System.nanoTime() : System.getenv("MOTTO"));`);
  nginx = await startNginx(scratch(), 'unused');
});
afterAll(() => nginx.stop());

function remoteCache() {
  const name = `open/${caches++}`;
  return { env: { SPELTER_REMOTE_CACHE: `${nginx.url}/${name}` }, folder: path.join(nginx.data, name) };
}

async function built(files: object, env = {}) {
  const project = checkout(files, env);
  expect(await project.build()).toMatchObject({ ok: true, notices: [] });
  return project;
}

describe.each([
  ['local', () => ({ SPELTER_BUILD_CACHE: scratch() })],
  ['remote', () => remoteCache().env],
])('with the %s cache', (_, emptyCache) => {
  test('a fresh checkout compiles what differs from an entry, also downstream', async () => {
    const env = emptyCache();
    await built(MAIN, { ...env, ...WRITE });
    const fresh = checkout({ ...MAIN, ...WIDER_MONEY, 'core/tax/Tax.java': 'package tax; class Tax {}' }, env);
    fresh.remove('core/shop/Item6.java');
    const build = await fresh.build();
    expect(build).toMatchObject({
      notices: [],
      compiled: ['Cart.java', 'Money.java', 'Price.java', 'Tax.java'],
      restored: [...DRAWERS, ...ITEMS.slice(0, 5), 'Label.java', 'Slip.java', 'Till.java'],
      report: { modules: [{ deleted: ['core/shop/Item6.java'] }, {}], diagnostics: [{ path: 'core/shop/Label.java' }] },
    });
    expect(build.reasonsFor('Money.java')).toEqual([{ kind: 'differs-from-cache', how: 'text' }]);
    expect(build.reasonsFor('Tax.java')).toEqual([{ kind: 'differs-from-cache', how: 'absent' }]);
    expect(build.reasonsFor('Price.java')).toMatchObject([{ kind: 'uses-changed-name', names: ['cents'] }]);
    expect(await fresh.differences()).toEqual([]);

    const shadowing = checkout({ ...MAIN, 'core/shop/Date.java': 'package shop; public class Date {}' }, env);
    expect((await shadowing.build()).errors).toEqual([expect.stringContaining('reference to Date is ambiguous')]);
  });

  test('a result that verify found wrong does not come back from an entry before it', async () => {
    const files = processed('-Aa=clock');
    const env = emptyCache();
    const first = await built(files, { ...env, ...WRITE });
    const edit = { 'src/Item1.java': 'package shop; class Item1 { }\n' };
    first.write(edit);
    expect(await first.differences()).toMatchObject([{ subject: 'made.txt' }]);
    const { report, restored } = await checkout({ ...files, ...edit }, env).build();
    expect(restored).toEqual([]);
    expect(report.modules[0].waves[0].sources.map(({ reasons }) => reasons[0].kind)).toEqual(
      ITEMS.map(() => 'first-build'),
    );
  });
});

test('a switch of branch starts from the nearer entry, unless it fails or the module was cleaned', async () => {
  const shop = await built(MAIN);
  shop.write({ ...items('int count;'), 'core/shop/Stock.java': 'package shop; class Stock {}' });
  await shop.build();
  const onBranch = shop.products();

  shop.remove('core/shop/Stock.java');
  shop.write({ ...items(), 'core/shop/Label.java': 'package shop; class Label { Missing size; }' });
  expect(await shop.build()).toMatchObject({ ok: false, compiled: ['Label.java'], restored: [] });
  expect(shop.products()).toEqual(onBranch);

  shop.write(LABEL);
  const switched = await shop.build();
  expect(switched).toMatchObject({ compiled: ['Label.java'], restored: ITEMS });
  expect(switched.reasonsFor('Label.java')).toEqual([{ kind: 'edited' }]);
  expect(switched.report.modules[0].deleted).toEqual(['core/shop/Stock.java']);
  expect(await shop.differences()).toEqual([]);

  await shop.clean();
  shop.write(WIDER_MONEY);
  expect((await shop.build()).restored).toEqual([]);
});

test('what a processor read for an entry is compared with what it would read here', async () => {
  const { env } = await built(processed('-Aa=motto'), { MOTTO: 'one' });
  const fresh = checkout(processed('-Aa=motto'), { ...env, MOTTO: 'two' });
  const { report } = await fresh.build();
  expect(report.modules[0].waves[0].sources[0].reasons).toMatchObject([{ kind: 'read-changed-input' }]);
  expect(fresh.read('out/made.txt')).toBe('two');
});

test('rows of the wrong shape are refused, though their digest is right', async () => {
  const { env, folder } = remoteCache();
  await built(MAIN, { ...env, ...WRITE });
  // Each file that names a changed blob changes in turn, up to the entry. Their sizes stay as they are.
  const change = (from: string, to: string) => {
    for (const [file, bytes] of readTree(folder)) {
      const changed = Buffer.from(bytes.toString('latin1').replaceAll(from, to), 'latin1');
      if (changed.equals(bytes)) continue;
      writeTree(folder, { [file.startsWith('ac') ? file : `cas/${digest(changed)}`]: changed });
      if (file.startsWith('cas')) change(digest(bytes), digest(changed));
    }
  };
  change('"topLevelClasses"', '"topLevelClassez"');
  expect(await checkout({ ...MAIN, ...LABEL }, env).build()).toMatchObject({
    ok: true,
    compiled: [...DRAWERS, 'Label.java', 'Price.java', 'Slip.java', 'Till.java'],
    notices: [expect.stringContaining('damaged')],
  });
});

test("an edit asks the remote cache for no entry but its own, and a writer's sends no other", async () => {
  const { url, requests } = await startServer(({ method }, response) =>
    response.writeHead(method === 'PUT' ? 200 : 404).end(),
  );
  const files = { ...describing({ m: { sources: ['src'] } }), ...items('', 'src') };
  const project = await built(files, { SPELTER_REMOTE_CACHE: url, ...WRITE });
  requests.length = 0;
  project.write({ 'src/Item1.java': 'package shop; class Item1 { int count; }' });
  await project.build();
  const entries = requests.filter((request) => request.url.startsWith('/ac/'));
  expect(entries.map(({ method }) => method)).toEqual(['GET', 'PUT']);
});
