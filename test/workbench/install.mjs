// Installs the real VS Code workbench (the npm package code-server) that the tests drive. Run it as often as you like.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import lockfile from 'proper-lockfile';

const HERE = fileURLToPath(import.meta.url);
const MANIFESTS = ['package.json', 'package-lock.json'].map((name) => path.join(path.dirname(HERE), 'server', name));
const NATIVE_MODULES = ['node-pty', '@vscode/spdlog', 'native-watchdog'];
const NPM_FLAGS = ['--ignore-scripts', '--omit=dev', '--no-audit', '--no-fund', '--loglevel=error'];
/** The steps block the event loop, so the lock is not refreshed while they run. */
const LONGEST_INSTALL_MS = 10 * 60_000;

/** Gives the path of the server's entry script. */
export async function installWorkbench() {
  const folder = cacheFolder();
  const done = path.join(folder, 'installed');
  if (!fs.existsSync(done)) {
    fs.mkdirSync(path.dirname(folder), { recursive: true });
    const release = await lockfile.lock(folder, {
      realpath: false,
      stale: LONGEST_INSTALL_MS,
      retries: { retries: LONGEST_INSTALL_MS / 1000 + 10, factor: 1, minTimeout: 1000 },
    });
    try {
      if (!fs.existsSync(done)) {
        install(folder);
        fs.writeFileSync(done, '');
      }
    } finally {
      await release();
    }
  }
  return path.join(folder, 'node_modules/code-server/out/node/entry.js');
}

/** Outside the checkout, so that clones share it. Native modules tie it to Node's ABI. */
function cacheFolder() {
  const hash = createHash('sha256').update(`${process.versions.modules} ${process.arch}`);
  for (const file of MANIFESTS) hash.update(fs.readFileSync(file));
  const caches = process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), '.cache');
  return path.join(caches, 'spelter-workbench', hash.digest('hex').slice(0, 16));
}

function install(folder) {
  console.log(`Installing the VS Code workbench into ${folder}. This takes a minute or two, once.`);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder);
  for (const file of MANIFESTS) fs.copyFileSync(file, path.join(folder, path.basename(file)));
  npm(folder, 'ci', ...NPM_FLAGS);

  // The package's own install script fetches binaries from outside the registry, so its steps are done here.
  // Both folders carry a shrinkwrap file, which pins them.
  const vscode = path.join(folder, 'node_modules/code-server/lib/vscode');
  npm(vscode, 'install', ...NPM_FLAGS);
  npm(path.join(vscode, 'extensions'), 'install', ...NPM_FLAGS);
  fs.symlinkSync('node_modules', path.join(vscode, 'node_modules.asar'));
  fs.cpSync(
    path.join(folder, `node_modules/@vscode/ripgrep-${process.platform}-${process.arch}/bin/rg`),
    path.join(vscode, 'node_modules/@vscode/ripgrep/bin/rg'),
  );
  for (const name of NATIVE_MODULES) npm(vscode, 'explore', name, '--', 'node-gyp', 'rebuild', '-j', '2');
}

function npm(cwd, ...args) {
  // `npm run` exports its project's settings, which would point a nested npm back at the checkout.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package_|lifecycle_|config_local_prefix)/.test(name)),
  );
  // Headers beside the running Node spare node-gyp a download.
  const prefix = path.resolve(fs.realpathSync(process.execPath), '../..');
  if (fs.existsSync(path.join(prefix, 'include/node/node.h'))) env.npm_config_nodedir = prefix;

  const { status, stdout, stderr, error } = spawnSync('npm', args, { cwd, env, encoding: 'utf8', maxBuffer: Infinity });
  if (status !== 0) throw new Error(`npm ${args.join(' ')} failed in ${cwd}\n${error?.message ?? stdout + stderr}`);
}

if (process.argv[1] && fs.realpathSync(process.argv[1]) === HERE) await installWorkbench();
