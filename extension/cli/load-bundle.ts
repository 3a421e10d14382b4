import fs from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';
import { buildOf, ensurePrivateFolder, homeOf, thisHost } from './server/address';

type Wrapper = (module: { exports: unknown }, require: NodeJS.Require, filename: string, dirname: string) => void;

/**
 * Loads the server's bundle into this process. Parsing it takes longer than most commands do, so what V8 has compiled
 * of it when the process ends is kept for the next, in the folder that only this user can enter.
 */
export function loadBundle(installation: string): unknown {
  const filename = path.join(installation, 'server.js');
  const cache = cacheOf(installation);
  const source = `(function (module, require, __filename, __dirname) {${fs.readFileSync(filename, 'utf8')}\n})`;
  const script = new Script(source, { filename, cachedData: cache?.read() });
  if (cache && script.cachedDataRejected !== false) process.once('exit', () => cache.write(script.createCachedData()));
  const loaded = { exports: {} };
  (script.runInThisContext() as Wrapper)(loaded, require, filename, installation);
  return loaded.exports;
}

/** V8 checks its own version, but of the source only the length. So the file starts with the build that it is for. */
function cacheOf(installation: string): { read(): Buffer | undefined; write(code: Buffer): void } | undefined {
  const host = thisHost(process.env);
  const { folder, compiled } = homeOf(installation, host);
  const stamp = Buffer.from(`${buildOf(installation)}\n`.padStart(128));
  return optional(() => {
    ensurePrivateFolder(folder, host);
    return {
      read() {
        const bytes = optional(() => fs.readFileSync(compiled));
        return bytes?.subarray(0, stamp.length).equals(stamp) ? bytes.subarray(stamp.length) : undefined;
      },
      write(code) {
        const draft = `${compiled}.${process.pid}`;
        optional(() => {
          fs.writeFileSync(draft, Buffer.concat([stamp, code]), { mode: 0o600, flush: true });
          fs.renameSync(draft, compiled);
        });
        optional(() => fs.rmSync(draft, { force: true }));
      },
    };
  });
}

/** Without the cache a command is only slower. */
function optional<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}
