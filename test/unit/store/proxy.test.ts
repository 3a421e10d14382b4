import { expect, test } from 'vitest';
import { proxyFor } from '../../../extension/store/proxy';

test.each([
  ['https://cache.test', { HTTPS_PROXY: 'p:1', HTTP_PROXY: 'q:2' }, 'http://p:1'],
  ['http://cache.test', { http_proxy: 'https://p', HTTP_PROXY: 'q' }, 'https://p'],
  ['https://cache.test', { HTTP_PROXY: 'p' }, undefined],
  ['https://cache.test', { HTTPS_PROXY: '', ALL_PROXY: 'p' }, 'http://p'],
  ['http://localhost:9090', { HTTP_PROXY: 'p' }, undefined],
  ['http://127.0.0.1', { HTTP_PROXY: 'p' }, undefined],
  ['http://[::1]', { HTTP_PROXY: 'p' }, undefined],
])('%s with %o goes through %s', (url, env, proxy) => {
  expect(proxyFor(new URL(url), env)).toBe(proxy);
});

test.each([
  ['cache.team.test', '*', true],
  ['cache.team.test', 'other.test, .Team.test', true],
  ['cache.team.test', '*.team.test', true],
  ['cache.team.test', 'cache.team.test:443', true],
  ['cache.team.test', 'cache.team.test:80', false],
  ['cache.steam.test', 'team.test,', false],
  ['192.0.2.7', '192.0.2.0/24', true],
  ['192.0.2.7', '198.51.100.0/24,192.0.2.0/99,2001:db8::/32', false],
  ['[2001:db8::1]', '2001:db8::1', true],
])('%s with NO_PROXY=%s is reached directly: %s', (host, NO_PROXY, isDirect) => {
  expect(proxyFor(new URL(`https://${host}`), { HTTPS_PROXY: 'p', NO_PROXY }) === undefined).toBe(isDirect);
});
