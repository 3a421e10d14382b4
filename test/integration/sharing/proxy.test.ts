import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { freePort, startNginx, startProxy, startServer } from '../../support/cache-servers';
import { checkouts, SHOP, SHOP_SOURCES } from '../../support/checkouts';
import { commandLine } from '../../support/command-line';

// A loopback address is never sent to a proxy, so the servers go by a name that only the test's proxy knows.
const HOST = 'cache.localhost';
const NO_OTHERS = { no_proxy: '', NO_PROXY: '' };
const { checkout, scratch } = checkouts();
const spelter = commandLine();
let nginx;
beforeAll(async () => {
  nginx = await startNginx(scratch(), 'sesame');
});
afterAll(() => nginx.stop());

const through = (proxy: string, server: string, more = {}) => ({
  ...NO_OTHERS,
  http_proxy: proxy,
  https_proxy: proxy,
  SPELTER_REMOTE_CACHE: server.replace('127.0.0.1', HOST),
  SPELTER_REMOTE_CACHE_WRITE: '1',
  ...more,
});

async function expectToShare(env) {
  expect(await checkout(SHOP, env).build()).toMatchObject({ compiled: SHOP_SOURCES, notices: [] });
  expect(await checkout(SHOP, env).build()).toMatchObject({ restored: SHOP_SOURCES, notices: [] });
}

test('plain requests are handed to the proxy', async () => {
  const proxy = await startProxy(nginx.url);
  await expectToShare(through(proxy.url, `${nginx.url}/open`));
  expect(new Set(proxy.requests.map(({ method }) => method))).toEqual(new Set(['GET', 'HEAD', 'PUT']));
});

test("the cache's credentials go through a tunnel, and the proxy gets only its own", async () => {
  const proxy = await startProxy(nginx.url);
  const credentials = { SPELTER_REMOTE_CACHE_CREDENTIALS: 'team:sesame' };
  await expectToShare(through(proxy.url.replace('//', '//gate:p%40ss@'), `${nginx.url}/private`, credentials));
  const seen = proxy.requests.map(({ method, headers }) => [
    method,
    headers.authorization,
    headers['proxy-authorization'],
  ]);
  expect(new Set(seen.map(String))).toEqual(new Set([`CONNECT,,Basic ${btoa('gate:p@ss')}`]));
});

test('HTTPS goes through a tunnel, and the certificate is held against the cache', async () => {
  const [key, cert] = ['key', 'cert'].map((name) => path.join(spelter.scratch, `${name}.pem`));
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=${HOST}`;
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'pipe' });
  const identity = { key: fs.readFileSync(key), cert: fs.readFileSync(cert) };
  const server = await startServer(
    ({ method }, response) => response.writeHead(method === 'PUT' ? 201 : 404).end(),
    identity,
  );
  const proxy = await startProxy(server.url);
  const warningsWith = async (url) => {
    const env = through(proxy.url.replace('//', '//gate:pass@'), url, { NODE_EXTRA_CA_CERTS: cert });
    const { stdout } = await spelter.run(spelter.project({ 'src/A.java': 'class A {}' }), ['build', '--json'], { env });
    return JSON.parse(stdout).diagnostics.map(({ message }) => message);
  };
  expect(await warningsWith(server.url)).toEqual([]);
  expect(server.requests.map(({ method }) => method)).toContain('PUT');
  expect(server.requests.filter(({ headers }) => 'proxy-authorization' in headers)).toEqual([]);
  expect(await warningsWith(server.url.replace('127.0.0.1', 'other.localhost'))).toEqual([
    expect.stringContaining('ERR_TLS_CERT_ALTNAME_INVALID'),
  ]);
});

test.each([
  [
    'is down',
    async () => `http://127.0.0.1:${await freePort()}`,
    /through the proxy at 127.0.0.1:\d+ \(ECONNREFUSED\)/,
  ],
  ['refuses', async () => (await startProxy((socket) => socket.end('HTTP/1.1 404 No\r\n\r\n'))).url, /status 404/],
  ['never answers', async () => (await startProxy(() => undefined)).url, /too slow/],
  ['is of another kind', async () => 'socks5://127.0.0.1:1', /must be an http/],
])('a proxy that %s costs one warning, without its password', async (_, start, warning) => {
  const env = through((await start()).replace('//', '//gate:sesame@'), `https://${HOST}`);
  const { ok, notices } = await checkout(SHOP, env).build();
  expect([ok, notices]).toEqual([true, [expect.stringMatching(warning)]]);
  expect(notices[0]).not.toContain('sesame');
});
