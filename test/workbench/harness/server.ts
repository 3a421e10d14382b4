import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { installWorkbench } from '../install.mjs';

export const VSIX = path.resolve(import.meta.dirname, '../../../spelter.vsix');

export interface Server {
  url: string;
  stop(): Promise<void>;
}

export interface ServerOptions {
  /** Holds all that the server writes. */
  home: string;
  trusted: boolean;
  env: Record<string, string>;
}

/** Installs spelter.vsix into a fresh profile, and serves a workbench that has it. */
export async function startServer({ home, trusted, env: extraEnv }: ServerOptions): Promise<Server> {
  const command = [
    await installWorkbench(),
    ...['--config', path.join(home, 'config.yaml')],
    ...['--user-data-dir', path.join(home, 'data')],
    ...['--extensions-dir', path.join(home, 'extensions')],
  ];
  const env = {
    ...process.env,
    EXTENSIONS_GALLERY: '{}',
    XDG_DATA_HOME: home,
    SPELTER_BUILD_CACHE: path.join(home, 'build-cache'),
    ...extraEnv,
  };
  await promisify(execFile)(process.execPath, [...command, '--install-extension', VSIX], { env });

  const flags = [
    ...['--bind-addr', '127.0.0.1:0', '--auth', 'none', '--disable-proxy'],
    ...['--disable-telemetry', '--disable-update-check', '--disable-getting-started-override'],
    ...(trusted ? ['--disable-workspace-trust'] : []),
  ];
  const child = spawn(process.execPath, [...command, ...flags], { env, detached: true, stdio: 'pipe' });
  const exited = once(child, 'exit');
  // The whole group, and by SIGKILL: a gentler signal can leave the terminals' host behind.
  const kill = () =>
    void (child.exitCode === null && child.signalCode === null && process.kill(-child.pid!, 'SIGKILL'));
  process.once('exit', kill);

  const url = await new Promise<string>((resolve, reject) => {
    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        output += chunk;
        const address = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(output);
        if (address) resolve(address[1]);
      });
    }
    void exited.then(() => reject(new Error(`The workbench's server ended:\n${output}`)));
  });

  return {
    url,
    async stop() {
      process.off('exit', kill);
      kill();
      await exited;
    },
  };
}

/** The workbench reads the user's settings when it starts, but watches only the machine's. */
export function updateSettings(home: string, level: 'User' | 'Machine', settings: object) {
  const file = path.join(home, 'data', level, 'settings.json');
  fs.mkdirSync(path.dirname(file), { recursive: true });
  const before = fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : {};
  fs.writeFileSync(file, JSON.stringify({ ...before, ...settings }, null, 2));
}
