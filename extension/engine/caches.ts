import path from 'node:path';
import { userCacheFolder } from '../compilers/resolver';
import { obtain } from '../model/collections';
import { SpelterError } from '../model/errors';
import type { Environment } from '../model/project';
import { BuildCache } from '../store/build-cache';

const DEFAULT_LIMIT_MB = 2048;

/** The build cache that each build's environment asks for. */
export class Caches {
  private readonly open = new Map<string, BuildCache>();

  /** Nothing where the limit is 0. */
  for(env: Environment, root: string): BuildCache | undefined {
    const limit = Number(env.SPELTER_BUILD_CACHE_MB || DEFAULT_LIMIT_MB);
    if (!(limit >= 0)) {
      throw new SpelterError(
        `SPELTER_BUILD_CACHE_MB is "${env.SPELTER_BUILD_CACHE_MB ?? ''}". Set it to a number of megabytes, or to 0 for no cache.`,
      );
    }
    if (limit === 0) return undefined;
    const folder = path.resolve(root, env.SPELTER_BUILD_CACHE || path.join(userCacheFolder(env), 'builds'));
    return obtain(this.open, `${limit} ${folder}`, () => new BuildCache(folder, limit * 2 ** 20));
  }
}
