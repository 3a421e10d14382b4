// What a fresh clone lacks. Each step looks first, so a second run does nothing. It imports no package.
import fs from 'node:fs';
import path from 'node:path';
import { root, run } from './shell.mjs';

/** The programs that the tests run, with the Debian packages of each. */
const TEST_PROGRAMS = {
  chromium: 'chromium',
  'g++': 'g++',
  git: 'git',
  gradle: 'gradle',
  make: 'make',
  nginx: 'nginx-light',
  openssl: 'openssl',
  python3: 'python3',
  script: 'bsdutils',
  unzip: 'unzip',
  wine: 'wine wine64',
};

export function checkPrerequisites() {
  const missing = [
    Number(process.versions.node.split('.')[0]) < 20 && 'Node 20 or later',
    !isInstalled('javac') && !process.env.JAVA_HOME && 'a JDK, 17 or later',
    !isInstalled('mvn') && 'Maven',
  ].filter(Boolean);
  if (missing.length > 0) throw new Error(`Building Spelter needs ${missing.join(', and ')}. Install that first.`);
}

export async function installPackages() {
  if (hasPackages()) return;
  console.log('Installing packages');
  // As part of `npm install --global`, npm would take this install for a global one too.
  const inherited = /^npm_config_(global|location|prefix|local_prefix|omit)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  await run('npm', ['ci', '--include=dev', '--ignore-scripts', '--loglevel=error'], { env });
}

export async function installTestPrograms(programs = Object.keys(TEST_PROGRAMS)) {
  const missing = programs.filter((program) => !isInstalled(program));
  if (missing.length === 0) return;
  const packages = missing.flatMap((program) => TEST_PROGRAMS[program].split(' '));
  if (process.getuid?.() !== 0 || !fs.existsSync('/etc/debian_version')) {
    throw new Error(
      `The tests need ${missing.join(', ')} on the PATH. ` +
        `On Debian: sudo apt-get install ${packages.join(' ')}\n"npm run test:unit" needs none of them.`,
    );
  }
  console.log(`Installing ${packages.join(', ')}`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  await run('apt-get', ['update', '-qq'], { env });
  await run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...packages], { env });
}

/** By npm's own record of what it installed, so that an install made by hand counts too. */
function hasPackages() {
  const packagesIn = (file) => JSON.parse(fs.readFileSync(path.join(root, file), 'utf8')).packages;
  const record = 'node_modules/.package-lock.json';
  if (!fs.existsSync(path.join(root, record))) return false;
  const installed = packagesIn(record);
  return Object.entries(packagesIn('package-lock.json')).every(
    ([place, { version, optional }]) => place === '' || optional || installed[place]?.version === version,
  );
}

function isInstalled(program) {
  const folders = [...(process.env.PATH ?? '').split(path.delimiter), '/usr/sbin'];
  const names = process.platform === 'win32' ? [`${program}.exe`, `${program}.cmd`] : [program];
  return folders.some((folder) => names.some((name) => fs.existsSync(path.join(folder, name))));
}
