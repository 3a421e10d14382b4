import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { SpelterError } from '../../../extension/model/errors';
import { checkouts, describing } from '../../support/checkouts';
import { commandLine } from '../../support/command-line';
import { readTree, seededRandom, tool } from '../../support/java-tools';

const { checkout } = checkouts();
const SITE = { 'src/A.java': 'class A {}', 'res/index.html': 'ours' };
const site = (output: string, name = 'm') => describing({ [name]: { sources: ['src'], resources: ['res'], output } });
const filesIn = (folder: string) => (fs.existsSync(folder) ? [...readTree(folder).keys()] : []);

test("a file of the user's in an output is named, and outlives build and clean", async () => {
  const p = checkout({ ...SITE, ...site('public'), 'public/index.html': 'precious' });
  await expect(p.build()).rejects.toThrow(/public.index\.html exists, and Spelter did not write it/);
  await p.clean();
  expect(p.read('public/index.html')).toBe('precious');

  p.write({ 'res/index.html': 'precious' });
  expect((await p.build()).ok).toBe(true);
  await p.clean();
  expect(filesIn(p.at('public'))).toEqual(['index.html']);
});

test("a copy that the user has edited is the user's", async () => {
  const p = checkout({ ...SITE, ...site('public') });
  await p.build();
  p.write({ 'public/index.html': 'edited' });
  await expect(p.build()).rejects.toThrow('did not write it');
  p.remove('res/index.html');
  await p.build();
  await p.clean();
  expect(p.read('public/index.html')).toBe('edited');
});

test('a jar that another tool has put in place of the output is left alone', async () => {
  const p = checkout({ ...SITE, ...site('app.jar') });
  await p.build();
  tool('jar', ['cf', 'app.jar', 'src'], { cwd: p.root });
  const theirs = fs.readFileSync(p.at('app.jar'));
  await expect(p.build()).rejects.toThrow(/app\.jar exists/);
  await p.clean();
  expect(fs.readFileSync(p.at('app.jar'))).toEqual(theirs);
});

test('products are taken back after a module is renamed, and after two outputs are swapped', async () => {
  const two = (first: string, outputs: string[]) =>
    describing({ [first]: { sources: ['a'], output: outputs[0] }, b: { sources: ['b'], output: outputs[1] } });
  const p = checkout({
    ...two('a', ['x', 'y']),
    'a/A.java': 'class A {}',
    'a/Gone.java': 'class Gone {}',
    'b/B.java': 'class B {}',
  });
  const outputs = () => ['x', 'y', 'z'].map((folder) => filesIn(p.at(folder)));
  await p.build();
  p.remove('a/Gone.java');
  for (const [name, places, expected] of [
    ['base', ['x', 'y'], [['A.class'], ['B.class'], []]],
    ['base', ['y', 'x'], [['B.class'], ['A.class'], []]],
    ['core', ['z', 'x'], [['B.class'], [], ['A.class']]],
  ] as const) {
    p.write(two(name, [...places]));
    await p.build();
    expect(outputs()).toEqual(expected);
  }
  await p.clean();
  expect(outputs()).toEqual([[], [], []]);
});

test('an output is refused that hides a source, or that a link leads into the sources', async () => {
  const p = checkout({ ...SITE, ...site('src/build'), 'src/build/Tool.java': 'class Tool {}' });
  await expect(p.build()).rejects.toThrow('holds the source src/build/Tool.java');
  fs.symlinkSync('src', p.at('linked'));
  p.write(site('linked'));
  await expect(p.build()).rejects.toThrow('linked, leads to a folder that holds sources of "m"');
});

const spelter = commandLine();

test('a command replaces only a file of its own kind', async () => {
  const theirs = { 'src/A.java': 'public class A {}', 'site/index.html': 'mine' };
  const folder = spelter.project({ ...theirs, ...describing({ '@core': { sources: ['src'], output: 'out' } }) });
  for (const [command, taken, free] of [
    [['state', 'export', '@core', '--out'], 'src/A.java', 'core.spelter'],
    [['abi', 'out'], 'src/A.java', 'abi.jar'],
    [['report', '--out'], 'site/index.html', 'report.html'],
    [['doc', '--out'], 'site', 'api'],
  ] as const) {
    const refused = await spelter.run(folder, [...command, taken]);
    expect([refused.status, refused.stderr]).toEqual([2, expect.stringMatching(`${taken}.* Spelter did not write it`)]);
    for (const time of ['first', 'again']) {
      const { status, stderr } = await spelter.run(folder, [...command, free]);
      expect(status, `${command[0]}, ${time}: ${stderr}`).toBe(0);
    }
  }
  for (const [file, text] of Object.entries(theirs))
    expect(fs.readFileSync(path.join(folder, file), 'utf8')).toBe(text);
});

const FIRST_SEED = Number(process.env.SEED ?? 1);
const SEEDS = Array.from({ length: import.meta.env.MODE === 'soak' ? 200 : 10 }, (_, index) => FIRST_SEED + index);
const FOLDERS = ['out', 'out/in', 'public', 'a/build', 'linked'];
const JARS = ['app.jar', 'public/app.jar'];
const NAMES = ['index.html', 'p/notes.txt', 'p/q/data'];

test.for(SEEDS)("random layouts, commands and failures change no file of the user's (seed %i)", async (seed) => {
  const random = seededRandom(Math.imul(seed, 2654435761));
  const pick = <T>(items: T[]) => items[random(items.length)];
  const p = checkout({});
  /** By real path. */
  const theirs = new Map<string, string>();
  const links = new Map<string, string>();
  const log: string[] = [];
  const write = (file: string, text: string) => {
    log.push(`write ${file}`);
    p.write({ [file]: text });
    theirs.set(fs.realpathSync(p.at(file)), text);
  };
  const remove = (file: string) => {
    log.push(`remove ${file}`);
    theirs.delete(p.at(file));
    fs.rmSync(p.at(file), { force: true, recursive: true });
  };
  const link = (file: string, target: string) => {
    if (fs.existsSync(p.at(file))) return;
    log.push(`link ${file} to ${target}`);
    fs.mkdirSync(path.dirname(p.at(file)), { recursive: true });
    fs.symlinkSync(p.at(target), p.at(file));
    links.set(file, p.at(target));
  };
  const describe = () => {
    const module = (folder: string) => ({
      sources: [folder],
      resources: [`${folder}-res`],
      output: pick([...FOLDERS, ...JARS, undefined]),
    });
    const [first, second] = pick([
      ['a', 'b'],
      ['b', 'a'],
      ['c', 'b'],
    ]);
    write('spelter.json', describing({ [first]: module('a'), [second]: module('b') })['spelter.json']);
    log.push(p.read('spelter.json'));
  };
  const mine = () => `the user's, step ${log.length}`;
  const EDITS = [
    describe,
    describe,
    () => write(`${pick(['a', 'b'])}-res/${pick(NAMES)}`, `resource ${log.length}`),
    () => remove(`${pick(['a', 'b'])}-res/${pick(NAMES)}`),
    () => write(`${pick(FOLDERS)}/${pick([...NAMES, 'p/Vendor.class'])}`, mine()),
    () => write(pick(JARS), mine()),
    () => write('a/p/A.java', `package p; class A { ${pick(['int n;', 'class In {}', 'broken'])} }`),
    () => link(`${pick(FOLDERS)}/${pick(['p', 'index.html'])}`.replace(/^linked/, 'out'), 'kept'),
    () => link(`${pick(FOLDERS)}/p/notes.txt`, 'kept/notes.txt'),
    () => remove(pick(['.spelter', '.spelter/ledgers', '.spelter/modules'])),
  ];
  const COMMANDS = {
    build: () => p.build(),
    again: () => p.build(),
    rebuild: () => p.build({ rebuild: true, compactJars: true }),
    cancel: () => p.build({ signal: AbortSignal.timeout(random(40)) }),
    clean: () => p.clean(),
  };
  for (const folder of ['a', 'b']) {
    write(`${folder}/p/${folder.toUpperCase()}.java`, `package p; class ${folder.toUpperCase()} {}`);
    for (const name of NAMES) write(`${folder}-res/${name}`, `resource of ${folder}`);
  }
  write('kept/notes.txt', mine());
  link('linked', pick(['kept', 'a', 'b-res']));
  describe();

  for (let step = 0; step < 25; step++) {
    const command = pick(Object.keys(COMMANDS));
    log.push(command);
    await COMMANDS[command]().catch((error) => expect(error, log.join('\n')).toBeInstanceOf(SpelterError));
    const contentOf = (file: string) => fs.existsSync(file) && fs.readFileSync(file, 'utf8');
    expect(new Map([...theirs.keys()].map((file) => [file, contentOf(file)])), log.join('\n')).toEqual(theirs);
    for (const [file, target] of links) expect(fs.readlinkSync(p.at(file)), log.join('\n')).toBe(target);
    try {
      pick(EDITS)();
    } catch (error) {
      // An earlier link has put a folder in the file's place.
      if (error.code !== 'EISDIR') throw error;
    }
  }
});
