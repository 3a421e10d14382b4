import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { findJdk } from '../../../extension/compilers/jdk';
import { writeFiles } from '../../support/project-files';
import { AFTER, BEFORE, compiledBy, Victim } from './victim';

/** Changes a file so that neither its size nor its modification time shows it. */
function slyly(file: string, change: () => void) {
  const { size } = fs.statSync(file);
  execFileSync('touch', ['-r', file, `${file}.time`]);
  change();
  execFileSync('touch', ['-r', `${file}.time`, file]);
  fs.rmSync(`${file}.time`);
  expect(fs.statSync(file).size).toBe(size);
}

function flipLastByte(file: string) {
  const bytes = fs.readFileSync(file);
  bytes[bytes.length - 1] ^= 1;
  fs.writeFileSync(file, bytes);
}

const STILL = 'out/core/p/Still.class';
const TAMPERING: Record<string, (at: (file: string) => string) => void> = {
  'a class file deleted': (at) => fs.rmSync(at(STILL)),
  'a class file emptied': (at) => fs.truncateSync(at(STILL)),
  'a class file altered, keeping its size and time': (at) => slyly(at(STILL), () => flipLastByte(at(STILL))),
  'a class file that others use replaced by another': (at) => fs.copyFileSync(at(STILL), at('out/core/p/Sizes.class')),
  'all outputs deleted': (at) => fs.rmSync(at('out'), { recursive: true }),
  'an output jar cut short': (at) => fs.truncateSync(at('out/app.jar'), 100),
  'the state deleted, and the outputs left': (at) => fs.rmSync(at('.spelter'), { recursive: true }),
};

test.for(Object.keys(TAMPERING))('%s', async (name) => {
  const victim = await Victim.built();
  TAMPERING[name]((file) => victim.at(file));
  await victim.expectRecovery('with no edit');

  TAMPERING[name]((file) => victim.at(file));
  victim.write({ ...AFTER, 'core/Old.java': BEFORE['core/Old.java'] });
  await victim.expectRecovery('with an edit');
});

test('an edit that keeps size and modification time', async () => {
  const victim = new Victim();
  const file = 'core/Limits.java';
  // An old file, so that its stamp is not distrusted merely for being recent.
  fs.utimesSync(victim.at(file), new Date(2020, 0), new Date(2020, 0));
  await victim.expectRecovery();
  slyly(victim.at(file), () => victim.write({ ...BEFORE, [file]: BEFORE[file].replace('MAX = 1', 'MAX = 7') }));
  expect(compiledBy(await victim.expectRecovery()).map(({ path }) => path)).toContain(file);
});

test('a jar replaced in place, keeping its size and time, while the compiler has it open', async () => {
  const victim = new Victim({
    'spelter.json': JSON.stringify({ modules: { app: { sources: ['app'], classpath: ['lib/rates.jar'] } } }),
    'app/Price.java': 'class Price { int rate = rates.Rates.VAT; }',
  });
  const pack = (rate: number) => {
    const cwd = path.join(victim.scratch, 'rates');
    writeFiles(
      cwd,
      {},
      { 'Rates.java': `package rates; public class Rates { public static final int VAT = ${rate}; }` },
    );
    execFileSync('javac', ['-d', '.', 'Rates.java'], { cwd });
    execFileSync('jar', ['--create', '--no-compress', '--file', 'rates.jar', 'rates'], { cwd });
    return fs.readFileSync(path.join(cwd, 'rates.jar'));
  };
  const jar = victim.at('lib/rates.jar');
  fs.mkdirSync(path.dirname(jar));
  fs.writeFileSync(jar, pack(19));
  await victim.expectRecovery();

  slyly(jar, () => fs.writeFileSync(jar, pack(21)));
  expect(compiledBy(await victim.expectRecovery())).toHaveLength(1);
});

test('another JDK', async () => {
  const victim = await Victim.built();
  const other = anotherJdk(victim);
  const compiled = compiledBy(await victim.build({ env: { ...victim.env, JAVA_HOME: other } }));
  expect(compiled).toHaveLength(Object.keys(BEFORE).length - 1);
  expect(compiled[0].reasons).toMatchObject([{ kind: 'setup-changed', changes: [{ what: 'jdk' }] }]);
  await victim.expectRecovery();
});

/** One installed beside the default. Failing that, the default in another place, calling itself a later release. */
function anotherJdk({ env, scratch }: Victim) {
  const { home, version } = findJdk(env);
  const siblings = fs.readdirSync(path.dirname(home)).map((name) => path.join(home, '..', name));
  const installed = siblings.find((sibling) => {
    try {
      return findJdk(env, sibling).version !== version;
    } catch {
      return false;
    }
  });
  if (installed) return installed;

  const pretender = path.join(scratch, 'jdk');
  fs.mkdirSync(pretender);
  for (const name of ['bin', 'lib']) fs.symlinkSync(path.join(home, name), path.join(pretender, name));
  fs.writeFileSync(path.join(pretender, 'release'), `JAVA_VERSION="${version}.1"\n`);
  return pretender;
}
