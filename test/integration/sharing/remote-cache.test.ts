import fs from 'node:fs';
import path from 'node:path';
import protobuf from 'protobufjs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { digest, shortDigest } from '../../../extension/classfile/digest';
import { decodeActionResult, encodeActionResult } from '../../../extension/store/action-result';
import { joinParts, splitParts } from '../../../extension/store/pack';
import { freePort, startNginx, startServer } from '../../support/cache-servers';
import { checkouts, SHOP, SHOP_SOURCES, WIDER_MONEY } from '../../support/checkouts';
import { readTree, writeTree } from '../../support/java-tools';

const PASSWORD = 'open sesame/@1';
const WRITE = { SPELTER_REMOTE_CACHE_WRITE: '1' };
const { checkout, scratch } = checkouts();
let nginx;
let caches = 0;
beforeAll(async () => {
  nginx = await startNginx(scratch(), PASSWORD);
});
afterAll(() => nginx.stop());

function emptyCache(prefix = 'open') {
  const name = `${prefix}/${caches++}`;
  return { env: { SPELTER_REMOTE_CACHE: `${nginx.url}/${name}` }, folder: path.join(nginx.data, name) };
}

async function filledCache() {
  const cache = emptyCache();
  const writer = checkout(SHOP, { ...cache.env, ...WRITE });
  expect(await writer.build()).toMatchObject({ compiled: SHOP_SOURCES, notices: [] });
  return { ...cache, writer };
}

describe('with nginx', () => {
  test('a second checkout compiles nothing, and its next edit is incremental and explained', async () => {
    const { env, writer, folder } = await filledCache();
    const stored = readTree(folder);
    const second = checkout(SHOP, env, 'elsewhere');
    const { diagnostics } = (await writer.build()).report;
    expect(await second.build()).toMatchObject({ compiled: [], restored: SHOP_SOURCES, report: { diagnostics } });
    expect(second.products()).toEqual(writer.products());

    second.write(WIDER_MONEY);
    const edited = await second.build();
    expect(edited.compiled).toEqual(['Cart.java', 'Money.java']);
    expect(edited.reasonsFor('Cart.java')).toMatchObject([{ kind: 'uses-changed-name', names: ['cents'] }]);
    expect(await second.differences()).toEqual([]);
    expect(readTree(folder), 'it only reads').toEqual(stored);
  });

  test('a pulled change is restored, also where there is no local cache', async () => {
    const { env } = emptyCache();
    const [writer, reader] = [WRITE, {}].map((more) =>
      checkout(SHOP, { ...env, ...more, SPELTER_BUILD_CACHE_MB: '0' }),
    );
    for (const each of [writer, reader]) await each.build();
    for (const each of [writer, reader]) each.write(WIDER_MONEY);
    await writer.build();
    expect(await reader.build()).toMatchObject({ compiled: [], restored: ['Cart.java', 'Money.java'] });
  });

  test('a project that is built already is uploaded once it may write', async () => {
    const { env } = emptyCache();
    const shop = checkout(SHOP, env);
    await shop.build();
    Object.assign(shop.env, WRITE);
    await shop.build();
    expect((await checkout(SHOP, env).build()).compiled).toEqual([]);
  });

  test('every entry is an ActionResult whose files are all stored under their digests', async () => {
    const { folder } = await filledCache();
    const blobs = readTree(path.join(folder, 'cas'));
    const listed = [...readTree(path.join(folder, 'ac')).values()].flatMap((result) =>
      fieldsOf(result).map(([number, file]) => {
        const [[pathNumber], [digestNumber, fileDigest]] = fieldsOf(file);
        const [[hashNumber, hash], [sizeNumber, size]] = fieldsOf(fileDigest);
        expect([number, pathNumber, digestNumber, hashNumber, sizeNumber]).toEqual([2, 1, 2, 1, 2]);
        return [String(hash), size];
      }),
    );
    expect(listed.sort()).toEqual([...blobs.values()].map((bytes) => [digest(bytes), bytes.length]).sort());
    expect([...blobs.keys()]).toEqual(listed.map(([hash]) => hash));
  });

  test('credentials open a private cache, and are left nowhere', async () => {
    const { env, folder } = emptyCache('private');
    const inUrl = (password) => ({
      SPELTER_REMOTE_CACHE: env.SPELTER_REMOTE_CACHE.replace('//', `//team:${encodeURIComponent(password)}@`),
    });
    const writer = checkout(SHOP, { ...env, ...WRITE, SPELTER_REMOTE_CACHE_CREDENTIALS: `team:${PASSWORD}` });
    const [reader, stranger] = [PASSWORD, 'sesame'].map((password) => checkout(SHOP, inUrl(password)));
    const builds = [await writer.build(), await reader.build(), await stranger.build()];
    expect(builds.map(({ restored }) => restored)).toEqual([[], SHOP_SOURCES, []]);
    expect(builds[2].notices).toEqual([expect.stringMatching(/status 401\. Check the credentials/)]);
    const folders = [
      folder,
      ...[writer, reader, stranger].flatMap((each) => [each.root, each.env.SPELTER_BUILD_CACHE]),
    ];
    const everything = JSON.stringify(builds) + folders.flatMap((each) => [...readTree(each).values()]).join();
    expect(everything).not.toMatch(new RegExp(`sesame|${btoa(`team:${PASSWORD}`)}`));
  });

  test('a dropped blob is a quiet miss', async () => {
    const { env, folder } = await filledCache();
    for (const [file, bytes] of readTree(folder)) if (bytes.includes('Till.java')) fs.rmSync(path.join(folder, file));
    expect(await checkout(SHOP, env).build()).toMatchObject({ compiled: ['Till.java'], notices: [] });
  });

  test.each([
    ['flipped packs', 'cas', (bytes) => (bytes.includes('.class') ? bytes.reverse() : bytes)],
    ['overlong blobs', 'cas', (bytes) => Buffer.concat([bytes, bytes])],
    ['a page in place of a result', 'ac', () => '<html>Sign in</html>'],
    ['the result of another key', 'ac', (bytes, all) => all.find((other) => other !== bytes)],
  ])('%s: one warning, and a writer mends it', async (_, part, damage) => {
    const { env, folder, writer } = await filledCache();
    const files = readTree(path.join(folder, part));
    const damaged = [...files].map(([file, bytes]) => [file, damage(bytes, [...files.values()])] as const);
    writeTree(path.join(folder, part), new Map(damaged));
    const second = checkout(SHOP, { ...env, ...WRITE });
    expect(await second.build()).toMatchObject({
      ok: true,
      restored: [],
      notices: [expect.stringContaining('damaged')],
    });
    expect(second.products()).toEqual(writer.products());
    expect(await checkout(SHOP, env).build()).toMatchObject({ compiled: [], notices: [] });
  });

  const EXTRA = Buffer.from('extra');
  const withProduct = (file) => (source) => ({
    ...source,
    products: [...source.products, { path: file, hash: shortDigest(EXTRA) }],
  });
  test.each([
    ['a product above the output', withProduct('../../../extra')],
    ['a product with backslashes', withProduct('..\\extra')],
    ['a product under a class file', withProduct('till/Till.class/extra')],
    ['a product with an overlong name', withProduct('x'.repeat(300))],
    [
      'a generated source above its folder',
      (source) => ({ ...source, processing: { seenBy: [], aggregated: false, generated: ['../Extra.class'] } }),
    ],
    ['classes of the wrong shape', (source) => ({ ...source, classes: [{ name: 7 }] })],
    ['no diagnostics', (source) => ({ ...source, diagnostics: null })],
  ])('a record with %s is refused, though its digest is right', async (_, change) => {
    const { env, folder, writer } = await filledCache();
    rewritePack(folder, 'Till.java', ([record, ...products]) => [
      Buffer.from(JSON.stringify(change(JSON.parse(record)))),
      ...products,
      EXTRA,
    ]);
    const second = checkout(SHOP, env);
    const notices = [expect.stringContaining('damaged')];
    expect(await second.build()).toMatchObject({ ok: true, compiled: ['Till.java'], notices });
    expect(second.products()).toEqual(writer.products());
    expect([...readTree(path.dirname(second.root)).keys()].join()).not.toContain('extra');
  });
});

describe('with a server in trouble', () => {
  async function warningWith(url, shop = checkout(SHOP, { SPELTER_REMOTE_CACHE: url, ...WRITE })) {
    const { ok, notices } = await shop.build();
    expect([ok, notices.length]).toEqual([true, 1]);
    return notices[0];
  }

  test('one that is down', async () => {
    expect(await warningWith(`http://127.0.0.1:${await freePort()}`)).toContain('ECONNREFUSED');
  });

  test('an address that is no URL is not repeated', async () => {
    expect(await warningWith('team:sesame@cache')).toMatch(/^(?!.*sesame).*must be a URL/);
  });

  test('one that is full is given no entry without its blobs', async () => {
    const { url, requests } = await startServer(({ method }, response) =>
      response.writeHead(method === 'PUT' ? 507 : 404).end(),
    );
    expect(await warningWith(url)).toContain('It is full');
    expect(requests.filter((request) => request.method === 'PUT' && request.url.startsWith('/ac/'))).toEqual([]);
  });

  test('one that hangs up in the middle of an answer', async () => {
    const { url } = await startServer((_, response) =>
      response.writeHead(200, { 'content-length': 100 }).write('half', () => response.destroy()),
    );
    expect(await warningWith(url)).toContain('ECONNRESET');
  });

  test('one that trickles is asked once, and not again for the next edit', async () => {
    const { url, requests } = await startServer((_, response) => {
      const timer = setInterval(() => response.write('.'), 100);
      response.on('close', () => clearInterval(timer));
    });
    const shop = checkout(SHOP, { SPELTER_REMOTE_CACHE: url, ...WRITE });
    expect(await warningWith(url, shop)).toContain('too slow');
    shop.write(WIDER_MONEY);
    expect(await warningWith(url, shop)).toContain('too slow');
    expect(requests).toHaveLength(1);
  });

  test('a build that waits for one can be cancelled', async () => {
    const cancel = new AbortController();
    const { url } = await startServer(() => cancel.abort());
    const { report, notices } = await checkout(SHOP, { SPELTER_REMOTE_CACHE: url }).build({ signal: cancel.signal });
    expect([report.outcome, notices]).toEqual(['cancelled', []]);
  });

  test('a redirect is not followed, so the token stays with the host that was set', async () => {
    const other = await startServer((_, response) => response.writeHead(404).end());
    const { url, requests } = await startServer((_, response) =>
      response.writeHead(307, { location: other.url }).end(),
    );
    const shop = checkout(SHOP, { SPELTER_REMOTE_CACHE: url, SPELTER_REMOTE_CACHE_CREDENTIALS: 'sesame' });
    expect(await warningWith(url, shop)).toContain('redirects');
    expect(requests.map(({ headers }) => headers.authorization)).toEqual(['Bearer sesame']);
    expect(other.requests).toEqual([]);
  });
});

/** A message's fields by number, read without the schema under test. */
function fieldsOf(bytes) {
  const reader = protobuf.Reader.create(bytes);
  const fields = [];
  while (reader.pos < reader.len) {
    const tag = reader.uint32();
    fields.push([tag >>> 3, (tag & 7) === 2 ? reader.bytes() : reader.uint32()]);
  }
  return fields;
}

/** Changes the pack of a source, and every digest that leads to it. */
function rewritePack(folder, source, change) {
  const blobs = readTree(path.join(folder, 'cas'));
  const replace = (oldHash, bytes) => {
    writeTree(folder, { [`cas/${digest(bytes)}`]: bytes });
    for (const [key, result] of readTree(path.join(folder, 'ac'))) {
      const files = decodeActionResult(result).map((file) =>
        file.digest.hash === oldHash ? { ...file, digest: { hash: digest(bytes), sizeBytes: bytes.length } } : file,
      );
      writeTree(folder, { [`ac/${key}`]: encodeActionResult(files) });
    }
    return digest(bytes);
  };
  const holding = (text) => [...blobs].find(([, bytes]) => bytes.includes(text));
  const [packHash, pack] = holding(source);
  const [snapshotHash, snapshot] = holding(packHash);
  const changed = replace(packHash, joinParts(change(splitParts(pack))));
  replace(snapshotHash, Buffer.from(String(snapshot).replace(packHash, changed)));
}
