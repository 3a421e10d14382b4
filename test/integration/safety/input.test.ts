import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { writeJar } from '../../../extension/archive/write-jar';
import { checkouts, describing } from '../../support/checkouts';
import { commandLine } from '../../support/command-line';
import { javac } from '../../support/java-tools';

const { checkout, scratch } = checkouts();
const withModule = (module: object, files = {}) =>
  checkout({ 'src/A.java': 'class A {}', ...files, ...describing({ m: { sources: ['src'], ...module } }) });

test('a path that holds nothing is named', async () => {
  const p = withModule({
    sources: ['src', 'tset', 'src/**/*.scala'],
    resources: ['res'],
    classpath: ['lib/k.jar', 'lib/*.jar'],
    javacOptions: ['-processorpath', 'p.jar'],
  });
  const named = (await p.build()).notices.map((notice) => /"(.*?)"/.exec(notice)[1]);
  expect(named.sort()).toEqual(['lib/*.jar', 'lib/k.jar', 'p.jar', 'res', 'src/**/*.scala', 'tset']);
});

test('patterns pick sources, resources and jars', async () => {
  const p = withModule(
    { sources: ['src', 'more/*/java', 'test/**/*Test.java'], resources: ['conf/*.txt'], classpath: ['lib/*'] },
    {
      'more/x/java/B.java': 'class B extends K {}',
      'more/x/other/No.java': 'broken',
      'test/p/CTest.java': 'class CTest {}',
      'test/p/No.java': 'broken',
      'conf/a.txt': '',
      'conf/no.bak': '',
    },
  );
  writeJar(p.at('lib/k.jar'), javac(scratch(), { 'K.java': 'class K {}' }));
  expect(await p.build()).toMatchObject({ ok: true, notices: [] });
  expect([...p.products().keys()]).toEqual(['m/A.class', 'm/B.class', 'm/CTest.class', 'm/a.txt']);
});

test.each([
  [{ sources: ['src\test'] }, 'lone backslash'],
  [{ javacOptions: ['--class-path=c'] }, 'Take --class-path=c out of javacOptions'],
  [{ dependencies: ['g:n:jar:tests:1.0'] }, 'too many parts'],
])('%j is refused', async (module, message) => {
  await expect(withModule(module).build()).rejects.toThrow(message);
});

test('a classifier gives its jar', async () => {
  const { report } = await withModule({ dependencies: ['org.jsoup:jsoup:1.19.1:sources'] }).build();
  expect(report.modules[0].classpath.slice(1).map((jar) => path.basename(jar))).toEqual(['jsoup-1.19.1-sources.jar']);
  await expect(withModule({ dependencies: ['org.jsoup:jsoup:1.19.1:sorces'] }).build()).rejects.toThrow('sorces');
});

test("a module whose classpath names a sibling's output is built after it", async () => {
  const p = checkout({
    ...describing({ app: { sources: ['app'], classpath: ['out'] }, core: { sources: ['core'], output: 'out' } }),
    'app/Main.java': 'class Main { int n = K.N; }',
    'core/K.java': 'class K { static final int N = 1; }',
  });
  expect(await p.build()).toMatchObject({ ok: true, notices: [] });
  p.write({ 'core/K.java': 'class K { static final int N = 2; }' });
  expect((await p.build()).compiled).toEqual(['K.java', 'Main.java']);
});

test('resources behind links are copied, and one that cannot be is named', async () => {
  const p = withModule({ resources: ['res'] }, { 'res/v1/a.txt': 'a' });
  fs.symlinkSync('v1', p.at('res/latest'));
  fs.symlinkSync('..', p.at('res/v1/loop'));
  fs.symlinkSync('v0', p.at('res/former'));
  expect((await p.build()).notices).toEqual([expect.stringContaining('res/former is a link that leads nowhere')]);
  expect([...p.products().keys()]).toEqual(['m/A.class', 'm/latest/a.txt', 'm/v1/a.txt']);

  p.write({ 'res/model.bin': '' });
  fs.truncateSync(p.at('res/model.bin'), 2200 * 2 ** 20);
  await expect(p.build()).rejects.toThrow('model.bin is over 2 GB');
  p.remove('res/model.bin');
  if (process.platform !== 'linux') return;
  fs.writeFileSync(Buffer.concat([Buffer.from(p.at('res/caf')), Buffer.of(0xe9)]), '');
  await expect(p.build()).rejects.toThrow(/res.caf. is not UTF-8/);
});

test('a damaged class in a library is named with its jar', async () => {
  const p = withModule({ classpath: ['odd.jar'] });
  writeJar(p.at('odd.jar'), new Map([['module-info.class', Buffer.from('junk')]]));
  await expect(p.build()).rejects.toThrow(/module-info\.class in .*odd\.jar is damaged/);
});

const spelter = commandLine();

test('the command expands a ~ in a variable, and follows a link to the project', async () => {
  const [folder, home] = [spelter.project({ 'src/A.java': 'class A {}' }), scratch()];
  await spelter.run(folder, ['build', '--no-server'], { env: { HOME: home, SPELTER_BUILD_CACHE: '~/builds' } });
  expect([fs.existsSync(path.join(folder, '~')), fs.existsSync(path.join(home, 'builds/ac'))]).toEqual([false, true]);

  const link = path.join(home, 'link');
  fs.symlinkSync(folder, link);
  expect((await spelter.run(link, ['why', '--no-server', path.join(link, 'src/A.java')])).status).toBe(0);
});
