import path from 'node:path';
import { userCacheFolder } from '../compilers/user-cache';
import { getOrCreate } from '../model/collections';
import type { Diagnostic } from '../model/diagnostic';
import { SpelterError } from '../model/errors';
import type { Environment } from '../model/project';
import { BuildCache } from '../store/build-cache';
import { CacheServer, type ServerTrouble } from '../store/cache-server';
import { credentialsIn, proxyFor } from '../store/proxy';
import { RemoteCache } from '../store/remote-cache';

/** Where one build looks for results, and leaves its own. */
export interface ResultCache {
  local?: BuildCache;
  remote?: RemoteCache;
  /** Set if the remote cache kept a build waiting a moment ago. An edit is then compiled sooner than looked up. */
  recentDelay?: ServerTrouble;
  /** Waits for the uploads, and keeps the local cache within its limit. */
  finish(): Promise<void>;
  /** At most one, known after `finish`. */
  warnings: Diagnostic[];
}

const DEFAULT_LIMIT_MB = 2048;
const REST_MS = 60_000;
const NO_URL = 'The remote cache is not in use: its address must be a URL that starts with http:// or https://.';
const NO_PROXY_URL =
  'The remote cache is not in use: the proxy in HTTPS_PROXY, HTTP_PROXY or ALL_PROXY must be an http:// or https:// URL.';

/** The caches that each build's environment asks for. */
export class Caches {
  private readonly open = new Map<string, BuildCache>();
  private readonly delays = new Map<string, { trouble: ServerTrouble; until: number }>();

  for(env: Environment, root: string, signal?: AbortSignal): ResultCache {
    const local = this.localFor(env, root);
    const address = env.SPELTER_REMOTE_CACHE?.trim() ?? '';
    const url = httpUrlOf(address);
    const remote = url && remoteAt(url, env);
    const delay = url && this.delays.get(url.origin);
    const recentDelay = delay && Date.now() < delay.until ? delay.trouble : undefined;
    const warnings = address !== '' && !remote ? [warning(url ? NO_PROXY_URL : NO_URL)] : [];
    const cancel = () => remote?.stop();
    signal?.addEventListener('abort', cancel);
    const finish = async () => {
      local?.evict();
      await remote?.finish();
      signal?.removeEventListener('abort', cancel);
      const trouble = remote?.trouble;
      if (!url || !trouble) return;
      warnings.push(warning(`The remote cache at ${url.origin} ${trouble.message}. The build went on without it.`));
      if (trouble.kind === 'slow' && trouble !== recentDelay) {
        this.delays.set(url.origin, { trouble, until: Date.now() + REST_MS });
      }
    };
    return { local, remote, recentDelay, warnings, finish };
  }

  /** Nothing where the limit is 0. */
  private localFor(env: Environment, root: string): BuildCache | undefined {
    const limit = Number(env.SPELTER_BUILD_CACHE_MB || DEFAULT_LIMIT_MB);
    if (!(limit >= 0)) {
      throw new SpelterError(
        `SPELTER_BUILD_CACHE_MB is "${env.SPELTER_BUILD_CACHE_MB ?? ''}". Set it to a number of megabytes, or to 0 for no cache.`,
      );
    }
    if (limit === 0) return undefined;
    const folder = path.resolve(root, env.SPELTER_BUILD_CACHE || path.join(userCacheFolder(env), 'builds'));
    return getOrCreate(this.open, `${limit} ${folder}`, () => new BuildCache(folder, limit * 2 ** 20));
  }
}

function httpUrlOf(address = ''): URL | undefined {
  return /^https?:\/\//i.test(address) && URL.canParse(address) ? new URL(address) : undefined;
}

/** Nothing if the proxy is of no use. Going round it is not what the user asked for. */
function remoteAt(url: URL, env: Environment): RemoteCache | undefined {
  const named = proxyFor(url, env);
  const proxy = httpUrlOf(named);
  if (named !== undefined && !proxy) return undefined;
  const credentials = credentialsIn(url) || (env.SPELTER_REMOTE_CACHE_CREDENTIALS?.trim() ?? '');
  const server = new CacheServer(url, credentials, proxy);
  return new RemoteCache(server, url.origin + url.pathname, /^(1|true)$/i.test(env.SPELTER_REMOTE_CACHE_WRITE ?? ''));
}

function warning(message: string): Diagnostic {
  return { severity: 'warning', path: '', line: 0, message };
}
