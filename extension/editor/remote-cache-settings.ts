import type { Environment } from '../model/project';

/** The environment with the settings in it. A workspace can name a host, so credentials meant for another stay behind. */
export function withRemoteCache(env: Environment, address: unknown, write: unknown): Environment {
  const set = { ...env, ...(write === true && { SPELTER_REMOTE_CACHE_WRITE: '1' }) };
  if (typeof address !== 'string' || address.trim() === '') return set;
  const moved = { ...set, SPELTER_REMOTE_CACHE: address };
  return cacheOriginOf(moved) === cacheOriginOf(env)
    ? moved
    : { ...moved, SPELTER_REMOTE_CACHE_CREDENTIALS: undefined };
}

/** The scheme, host and port of the remote cache, if there is one. */
export function cacheOriginOf({ SPELTER_REMOTE_CACHE: address = '' }: Environment): string | undefined {
  return /^\s*https?:/i.test(address) && URL.canParse(address) ? new URL(address).origin : undefined;
}
