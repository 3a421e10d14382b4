import os from 'node:os';
import path from 'node:path';
import type { Environment } from '../model/project';

export function userCacheFolder(env: Environment): string {
  const home = env.HOME ?? os.homedir();
  if (process.platform === 'win32') return path.join(env.LOCALAPPDATA ?? home, 'Spelter');
  if (process.platform === 'darwin') return path.join(home, 'Library', 'Caches', 'Spelter');
  return path.join(env.XDG_CACHE_HOME || path.join(home, '.cache'), 'spelter');
}
