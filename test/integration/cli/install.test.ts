import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { commandLine, REPOSITORY, startProgram } from '../../support/command-line';

const { env, project } = commandLine();
// `npm test` hands down its own settings, which would point the installs below at this checkout.
const plainEnv = Object.fromEntries(
  Object.entries(env).filter(([name]) => !/^npm_(?!config_(registry|cache|userconfig)$)/.test(name)),
);
const exec = async (cwd, command, ...args) =>
  (await promisify(execFile)(command, args, { cwd, env: plainEnv, maxBuffer: 1 << 26 })).stdout;

async function expectToWork(spelter) {
  const folder = project({
    'src/Hello.java': 'class Hello { public static void main(String[] a) { System.out.print("hello"); } }',
  });
  const call = (...args) => startProgram([spelter, ...args], folder, plainEnv).ended;
  try {
    expect(await call('run')).toMatchObject({ status: 0, stdout: 'hello' });
    expect((await call('report')).status).toBe(0);
  } finally {
    await call('stop');
  }
}

test("the command installs from npm pack's tarball", async () => {
  const prefix = project({});
  const [{ filename, files }] = JSON.parse(
    await exec(REPOSITORY, 'npm', 'pack', '--json', '--ignore-scripts', '--pack-destination', prefix),
  );
  expect(files.map((file) => file.path).filter((file) => !/^(dist\/|package.json|README|LICENSE)/.test(file))).toEqual(
    [],
  );
  await exec(prefix, 'npm', 'install', '--global', '--prefix', prefix, path.join(prefix, filename));
  await expectToWork(path.join(prefix, 'bin/spelter'));
});

test('the command installs from a git URL, which builds it from nothing', async () => {
  const repository = project({}, 'spelter');
  const tracked = (await exec(REPOSITORY, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')).split(
    '\0',
  );
  for (const file of tracked.filter((name) => name !== '' && fs.existsSync(path.join(REPOSITORY, name)))) {
    fs.cpSync(path.join(REPOSITORY, file), path.join(repository, file));
  }
  await exec(repository, 'git', 'init');
  await exec(repository, 'git', 'add', '.');
  await exec(repository, 'git', '-c', 'user.name=Test', '-c', 'user.email=', 'commit', '-m', 'Spelter');

  const prefix = project({});
  await exec(
    prefix,
    'npm',
    'install',
    '--global',
    '--install-links',
    '--prefer-offline',
    '--prefix',
    prefix,
    `git+${pathToFileURL(repository).href}`,
  );
  await expectToWork(path.join(prefix, 'bin/spelter'));
});
