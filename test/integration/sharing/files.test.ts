import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkouts } from '../../support/checkouts';
import { commandLine } from '../../support/command-line';

const { checkout, at } = checkouts();
const ODD = `caf\u00e9 $HOME & "it's" 100%`;
const LANGUAGES = [
  ['Java', undefined],
  ['Scala 2', '2.13.18'],
  ['Scala 3', '3.3.7'],
];

function described({ scala = undefined, sources = ['src'], encoding = undefined, ...more } = {}) {
  const options = encoding ? ['-encoding', encoding] : [];
  const main = { sources, javacOptions: options, ...(scala && { scalacOptions: options }), ...more };
  return { 'spelter.json': JSON.stringify({ scala, modules: { main } }) };
}

function errorsOf({ report }) {
  return report.diagnostics.filter(({ severity }) => severity === 'error');
}

describe.each(LANGUAGES)('in %s', (_, scala) => {
  const suffix = scala ? 'scala' : 'java';
  const [MENU, GUEST] = [`Menu.${suffix}`, `Guest.${suffix}`];
  const menu = (type: string) =>
    scala
      ? `class Menu {\n  def caf\u00e9: ${type} = 1\n}\n`
      : `class Menu {\n  ${type.toLowerCase()} caf\u00e9() { return 1; }\n}\n`;
  const guest = (name = 'caf\u00e9') =>
    scala
      ? `class Guest {\n  // \u00e0 la carte\n  def pay: Double = new Menu().${name}\n}\n`
      : `class Guest {\n  // \u00e0 la carte\n  double pay() { return new Menu().${name}(); }\n}\n`;

  /** Builds, changes a signature, and then breaks its user. */
  async function expectIncremental(project, folder: string, encode = (text: string): string | Buffer => text) {
    const write = (name, text) => project.write({ [`${folder}/${name}`]: encode(text) });
    write(MENU, menu('Int'));
    write(GUEST, guest());
    expect(errorsOf(await project.build())).toEqual([]);
    write(MENU, menu('Short'));
    expect((await project.build()).reasonsFor(GUEST)).toMatchObject([{ names: ['caf\u00e9'], line: 3 }]);
    write(GUEST, guest('tea'));
    expect(errorsOf(await project.build())).toMatchObject([
      { path: `${folder}/${GUEST}`, line: 3, range: { startLine: 3 } },
    ]);
  }

  test.each([
    ['UTF-16 and CRLF', 'UTF-16', (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['a code page', 'Cp1252', (text) => Buffer.from(text, 'latin1')],
  ])('sources in %s', async (_, encoding, encode) => {
    await expectIncremental(checkout(described({ scala, encoding })), 'src', encode);
  });

  test('odd paths behind links, where the locale knows only ASCII', async () => {
    const { root } = checkout({ ...described({ scala }), 'src/.keep': '', 'shared/.keep': '' }, {}, ODD);
    fs.symlinkSync('../shared', path.join(root, 'src', ODD));
    fs.symlinkSync(root, `${root} linked`);
    await expectIncremental(at(`${root} linked`, { LANG: undefined, LC_ALL: 'C' }), `src/${ODD}`);
  });

  test.each([
    ['a byte-order mark', Buffer.from(`\uFEFF${menu('Int')}`), /byte-order mark/],
    ['UTF-16', Buffer.from(`\uFEFF${menu('Int')}`, 'utf16le'), /UTF-16|-encoding/],
    // Scala 3 lets such bytes pass in a comment.
    [
      'a code page',
      Buffer.from(`// \u00e0\nclass Menu${scala?.startsWith('3') ? ' \u00e0' : ''} {}`, 'latin1'),
      /-encoding/,
    ],
  ])('%s that no option announces is named as the cause', async (_, bytes, cause) => {
    const built = await checkout({ ...described({ scala }), [`src/${MENU}`]: bytes }).build();
    expect([built.ok, errorsOf(built)[0]?.message]).toEqual([false, expect.stringMatching(cause)]);
  });
});

test('Scala with a carriage return alone at the end of each line is told so', async () => {
  const source = 'object A {\r  val a = 1\r  val b = 2\r}\r';
  const built = await checkout({ ...described({ scala: '2.13.18' }), 'src/A.scala': source }).build();
  expect(errorsOf(built)[0].message).toContain('carriage return');
});

test('a code page that Scala 3 misreads without a word is pointed out', async () => {
  const source = Buffer.from('object A {\n  val drink = "caf\u00e9"\n}\n', 'latin1');
  const { report } = await checkout({ ...described({ scala: '3.3.7' }), 'src/A.scala': source }).build();
  expect(report.diagnostics).toMatchObject([
    { severity: 'info', line: 2, message: expect.stringContaining('-encoding') },
  ]);
});

test.runIf(process.platform === 'linux')(
  'a folder is found whatever the form of its accents, and another case is named',
  async () => {
    const files = { 'caf\u00e9/src/A.java': 'class A {}', 'more/B.java': 'class B {}' };
    expect(
      await checkout({ ...described({ sources: ['cafe\u0301/src', 'More', 'absent'] }), ...files }).build(),
    ).toMatchObject({
      compiled: ['A.java'],
      notices: [
        'spelter.json names "More", which does not exist. Did you mean "more"?',
        'spelter.json names "absent", which does not exist.',
      ],
    });
  },
);

test('each source behind links is compiled once, and loops end', async () => {
  const project = checkout({
    ...described({ sources: ['src', 'alias'] }),
    'src/A.java': 'class A {}',
    'src/B.template': 'class B {}',
    'shared/inner/C.java': 'class C {}',
    'shared/D.java': 'class D {}',
    'beside/Broken.java': 'no source',
  });
  const links = {
    alias: 'src',
    'src/Again.java': 'A.java',
    'src/B.java': 'B.template',
    'src/1': '../shared/inner',
    'src/2': '../shared',
    'src/here': '.',
    'src/up': '..',
    'src/Self.java': 'Self.java',
    'src/Nowhere.java': 'absent',
    'shared/back': '../src',
  };
  for (const [link, target] of Object.entries(links)) fs.symlinkSync(target, path.join(project.root, link));
  expect(await project.build()).toMatchObject({ ok: true, compiled: ['A.java', 'B.java', 'C.java', 'D.java'] });
  project.write({ 'src/B.template': 'class B { int n; }' });
  expect((await project.build()).compiled).toEqual(['B.java']);
  expect(await project.differences()).toEqual([]);
});

test('a resource that is a link to another is copied too', async () => {
  const project = checkout({ ...described({ resources: ['data'] }), 'data/en.txt': 'hello' });
  fs.symlinkSync('en.txt', path.join(project.root, 'data/default.txt'));
  await project.build();
  expect([...project.products().keys()]).toEqual(['main/default.txt', 'main/en.txt']);
});

test("editors' backups, locks and histories are no sources", async () => {
  const copies = ['A.java~', '#A.java#', '.#A.java', '._A.java', '.A.java.swp', 'A.java.orig', '.history/A_1.java'];
  const files = Object.fromEntries(['A.java', ...copies].map((name) => [`src/${name}`, 'class A {}']));
  expect(await checkout({ ...described(), ...files }).build()).toMatchObject({ ok: true, compiled: ['A.java'] });
});

test('a rename that changes only letter case leaves no old product', async () => {
  const url = (name) => ({ [`src/${name}.java`]: `public class ${name} {}` });
  const project = checkout({ ...described(), ...url('URL'), 'src/Page.java': 'class Page { URL address; }' });
  await project.build();
  project.remove('src/URL.java');
  project.write(url('Url'));
  expect(errorsOf(await project.build())).toMatchObject([{ path: 'src/Page.java' }]);
  project.write({ 'src/Page.java': 'class Page { Url address; }' });
  await project.build();
  expect([...project.products().keys()]).toEqual(['main/Page.class', 'main/Url.class']);
});

test('a source that is too large, or too deep, is refused before it is read', async () => {
  const large = checkout({ ...described(), 'src/Large.java': '' });
  fs.truncateSync(path.join(large.root, 'src/Large.java'), 64 * 2 ** 20 + 1);
  await expect(large.build()).rejects.toThrow(/Large\.java is over 64 MB/);
  const nested = (depth) => checkout({ ...described(), [`src/${'d/'.repeat(depth)}A.java`]: 'class A {}' }).build();
  expect((await nested(128)).ok).toBe(true);
  await expect(nested(129)).rejects.toThrow('more than 128 deep');
});

test.runIf(process.platform === 'linux')('a source whose name is not UTF-8 is not passed over', async () => {
  const project = checkout({ ...described(), 'src/A.java': 'class A {}' });
  fs.writeFileSync(Buffer.concat([Buffer.from(project.root), Buffer.from('/src/\u00e9.java', 'latin1')]), 'class B {}');
  await expect(project.build()).rejects.toThrow('is not UTF-8');
});

test("a folder with the classpath's separator in its name is named as the cause", async () => {
  const files = { ...described({ scala: '2.13.18' }), 'src/A.scala': 'class A' };
  await expect(checkout(files, {}, `a${path.delimiter}b`).build()).rejects.toThrow('for the end of a path');
});

const spelter = commandLine();
test('a program in an odd folder runs where the locale knows only ASCII', async () => {
  const main = 'class Main { public static void main(String[] words) { System.out.print(42); } }';
  const root = spelter.project({ ...described(), 'src/Main.java': main }, ODD);
  const ended = await spelter.run(root, ['run', '--no-server', 'Main'], { env: { LANG: 'C' } });
  expect(ended).toMatchObject({ status: 0, stdout: '42' });
});
