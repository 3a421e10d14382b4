// Where a user's server is found. Each server listens on an address of its own, and publishes it in a card: a small
// file in a folder that only the user can enter. So no server ever has to take over another's socket.
import { existsSync, lstatSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { fnv } from '../../model/fnv';
import type { Environment } from '../../model/project';

export interface Card {
  address: string;
  pid: number;
  /** See `buildOf`. */
  build: string;
}

export interface Host {
  platform: NodeJS.Platform;
  env: Environment;
  uid?: number;
}

export interface Home {
  folder: string;
  card: string;
  log: string;
  /** See `loadBundle`. */
  compiled: string;
}

/** macOS allows 104 bytes for a socket's path, and Linux 108. */
const SOCKET_PATH_LIMIT = 100;

export function thisHost(env: Environment): Host {
  return { platform: process.platform, env, uid: process.getuid?.() };
}

/** Each installation has a card of its own, so that two checkouts of Spelter don't replace each other's server. */
export function homeOf(installation: string, { platform, env, uid }: Host): Home {
  const paths = platform === 'win32' ? path.win32 : path.posix;
  const usual =
    platform === 'win32'
      ? paths.join(env.LOCALAPPDATA ?? env.TEMP ?? '', 'spelter')
      : paths.join(env.XDG_RUNTIME_DIR || env.TMPDIR || '/tmp', `spelter-${uid ?? 0}`);
  const folder = paths.resolve(env.SPELTER_SERVER_FOLDER || usual);
  const name = paths.join(folder, `server-${fnv(installation).toString(16)}`);
  return { folder, card: `${name}.json`, log: `${name}.log`, compiled: `${name}.v8` };
}

export function addressFor(folder: string, unique: string, { platform, uid }: Host): string {
  if (platform === 'win32') return `\\\\.\\pipe\\spelter-${unique}`;
  const address = path.posix.join(folder, `${unique}.sock`);
  return Buffer.byteLength(address) <= SOCKET_PATH_LIMIT ? address : `/tmp/spelter-${uid ?? 0}/${unique}.sock`;
}

/** Changes whenever Spelter is upgraded or built again in place. */
export function buildOf(installation: string): string {
  return ['server.js', 'worker/spelter-worker.jar']
    .map((file) => statSync(`${installation}/${file}`, { throwIfNoEntry: false }))
    .map((stats) => (stats ? `${stats.size}@${stats.ctimeMs}` : 'absent'))
    .join();
}

/** A call carries the whole environment, so it must never reach a socket that someone else could have put there. */
export function ensurePrivateFolder(folder: string, { uid }: Host): void {
  if (!existsSync(folder)) mkdirSync(folder, { recursive: true, mode: 0o700 });
  const stats = lstatSync(folder);
  if (uid === undefined || (stats.isDirectory() && stats.uid === uid && (stats.mode & 0o077) === 0)) return;
  throw new Error(`${folder} is not a folder for you alone. Remove it, or name another in SPELTER_SERVER_FOLDER.`);
}

export function readCard(home: Home): Card | undefined {
  try {
    return JSON.parse(readFileSync(home.card, 'utf8')) as Card;
  } catch {
    return undefined;
  }
}
