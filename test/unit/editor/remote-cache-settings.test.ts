import { expect, test } from 'vitest';
import { withRemoteCache } from '../../../extension/editor/remote-cache-settings';

const env = { SPELTER_REMOTE_CACHE: 'https://cache.test/a', SPELTER_REMOTE_CACHE_CREDENTIALS: 'token' };

test('without settings, the environment decides', () => {
  expect(withRemoteCache(env, '', false)).toEqual(env);
  expect(withRemoteCache(env, '', true)).toEqual({ ...env, SPELTER_REMOTE_CACHE_WRITE: '1' });
});

test.each([
  ['https://cache.test/b', 'token'],
  ['http://cache.test/a', undefined],
  ['https://cache.test:8443/a', undefined],
  ['https://other.test/a', undefined],
])("the environment's credentials go to %s only if it is the environment's host", (address, credentials) => {
  expect(withRemoteCache(env, address, false)).toEqual({
    SPELTER_REMOTE_CACHE: address,
    SPELTER_REMOTE_CACHE_CREDENTIALS: credentials,
  });
});
