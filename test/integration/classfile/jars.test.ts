import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import yauzl from 'yauzl';
import { listEntries } from '../../../extension/archive/central-directory';
import { Jar, MAX_ENTRY_SIZE } from '../../../extension/archive/jar';
import { JarEditor } from '../../../extension/archive/jar-editor';
import { writeJar } from '../../../extension/archive/write-jar';
import { directoryOf } from '../../../extension/archive/zip-records';
import { SpelterError } from '../../../extension/model/errors';
import { javac, mutate, scratchFolders, seededRandom, tool, writeTree } from '../../support/java-tools';

const scratch = scratchFolders();
const filesOf = (texts) => new Map(Object.entries(texts).map(([name, text]) => [name, Buffer.from(text)]));
const SOME = { 'p/a.txt': 'alpha '.repeat(50), 'p/q/b.txt': 'beta', 'é.txt': '' };

function packed(files) {
  const path = join(scratch(), 'x.jar');
  writeJar(path, files instanceof Map ? files : filesOf(files));
  return path;
}

function textsOf(path) {
  const jar = Jar.openSync(path);
  const names = [...jar.entries.keys()].filter((name) => !name.endsWith('/'));
  return Object.fromEntries(names.map((name) => [name, Buffer.from(jar.read(name)).toString()]));
}

async function readAtOnce(jar) {
  const contents = [];
  await jar.readEach([...jar.entries.keys()], (bytes, name) =>
    contents.push([name, Buffer.from(bytes).toString('latin1')]),
  );
  return contents;
}

function edit(path, changes) {
  const editor = JarEditor.open(path);
  for (const [name, content] of Object.entries(changes)) {
    if (content === null) editor.remove(name);
    else editor.put(name, Buffer.from(content));
  }
  editor.commit();
}

function countWithYauzl(path) {
  return new Promise((resolve, reject) =>
    yauzl.open(path, (error, zip) => {
      if (error) return reject(error);
      let count = 0;
      zip.on('entry', () => count++).on('error', reject);
      zip.on('end', () => resolve(count));
    }),
  );
}

let programs;
beforeAll(() => {
  programs = javac(scratch(), {
    'Main.java': `public class Main {
      public static void main(String[] names) throws Exception {
        System.out.print(new String(Main.class.getResourceAsStream(names[0]).readAllBytes()));
      } }`,
  });
});

describe('reading', () => {
  it('takes what the jar tool writes, deflated or stored', () => {
    const folder = scratch();
    writeTree(join(folder, 'in'), { 'p/a.txt': SOME['p/a.txt'] });
    for (const flags of ['cfM', 'cfM0']) {
      tool('jar', [flags, 'x.jar', '-C', 'in', '.'], { cwd: folder });
      expect(textsOf(join(folder, 'x.jar'))).toEqual({ 'p/a.txt': SOME['p/a.txt'] });
    }
  });

  it("takes an entry's numbers from ZIP64's extra field", () => {
    const entry = { crc: 7, size: 30, compressedSize: 20, method: 8, offset: 2 ** 32 + 5 };
    const records = directoryOf([['far', entry]], 0);
    const bytes = records.subarray(0, records.indexOf('PK\x05\x06'));
    expect(listEntries({ bytes, shift: 0, offset: 0, size: bytes.length, count: 1, end: 0 }).get('far')).toEqual(entry);
  });

  it('takes a launcher script in front, bytes behind, and an empty jar', () => {
    const path = packed(SOME);
    writeFileSync(path, Buffer.concat([Buffer.from('#!/bin/sh\nexec java -jar "$0"\n'), readFileSync(path)]));
    expect(textsOf(path)).toEqual(SOME);
    appendFileSync(path, Buffer.alloc(5000));
    expect(textsOf(path)).toEqual(SOME);
    expect(textsOf(packed({}))).toEqual({});
  });

  it('takes a signed jar, and reads many entries at once as it reads each', async () => {
    const path = packed({ ...SOME, large: 'x'.repeat(3_000_000), after: 'after '.repeat(50) });
    const store = ['-keystore', join(dirname(path), 'keys'), '-storepass', 'secret'];
    tool('keytool', ['-genkeypair', '-keyalg', 'EC', '-alias', 'test', '-dname', 'CN=test', ...store]);
    tool('jarsigner', [...store, path, 'test']);
    const jar = Jar.openSync(path);
    const names = [...jar.entries.keys()];
    expect(names).toContain('META-INF/TEST.SF');
    expect(textsOf(path)).toMatchObject(SOME);
    expect(await readAtOnce(jar)).toEqual(names.map((name) => [name, Buffer.from(jar.read(name)).toString('latin1')]));
  });

  it('refuses an entry that is too large, or larger than it says', () => {
    const path = packed({ big: 'x'.repeat(100_000) });
    const bytes = readFileSync(path);
    const withSize = (size) => {
      bytes.writeUInt32LE(size, bytes.indexOf('PK\x01\x02') + 24);
      writeFileSync(path, bytes);
      return () => Jar.openSync(path).read('big');
    };
    expect(withSize(MAX_ENTRY_SIZE + 1)).toThrow(/big in .*x\.jar is larger than 256 MiB/);
    expect(withSize(100)).toThrow('inflates past its stated size of 100 bytes');
  });

  it('names the jar when it is missing, cut or damaged, and never gives wrong content', async () => {
    const path = packed(SOME);
    expect(() => Jar.openSync(`${path}.gone`)).toThrow('x.jar.gone does not exist');
    const whole = readFileSync(path);
    const random = seededRandom(1);
    const cuts = Array.from(whole, (_, length) => whole.subarray(0, length));
    let refused = 0;
    for (const bytes of [...cuts, ...Array.from({ length: 2000 }, () => mutate(whole, random))]) {
      writeFileSync(path, bytes);
      try {
        const texts = (await readAtOnce(Jar.openSync(path))).map(([, text]) => text);
        expect(Object.values(SOME)).toEqual(expect.arrayContaining(texts));
      } catch (error) {
        if (!(error instanceof SpelterError && error.message.includes(path))) throw error;
        refused++;
      }
    }
    expect(refused).toBeGreaterThan(cuts.length);
  });
});

describe('editing', () => {
  it('appends, and leaves a jar that java, unzip and yauzl accept', async () => {
    const path = packed(new Map([...programs, ...filesOf(SOME)]));
    const before = readFileSync(path);
    edit(path, { 'p/a.txt': 'new', 'p/q/b.txt': null });
    expect(readFileSync(path).subarray(0, before.length)).toEqual(before);
    expect([...Jar.openSync(path).entries.keys()]).toEqual(['Main.class', 'p/', 'p/a.txt', 'é.txt']);
    expect(tool('java', ['-cp', path, 'Main', 'p/a.txt'])).toBe('new');
    expect(execFileSync('unzip', ['-tq', path], { encoding: 'utf8' })).toMatch(/^No errors/);
    expect(await countWithYauzl(path)).toBe(4);
  });

  it('writes nothing for content that is there already', () => {
    const path = packed(SOME);
    const before = readFileSync(path);
    edit(path, SOME);
    expect(readFileSync(path)).toEqual(before);
  });

  it('agrees with a map over random edits, stays within twice its packed size, and packs to the same bytes', () => {
    const random = seededRandom(7);
    const path = join(scratch(), 'x.jar');
    const model = {};
    for (let step = 0; step < 200; step++) {
      const name = `p${random(3)}/f${random(8)}`;
      const content = random(4) === 0 ? null : Array.from({ length: random(300) }, () => random(99)).join();
      edit(path, { [name]: content });
      if (content === null) delete model[name];
      else model[name] = content;
      expect(textsOf(path)).toEqual(model);
      expect(statSync(path).size).toBeLessThanOrEqual(2 * statSync(packed(model)).size);
    }
    JarEditor.open(path).compact();
    expect(readFileSync(path)).toEqual(readFileSync(packed(model)));
  });

  it('leaves a new jar packed, and nothing at all after a rollback', () => {
    const path = join(scratch(), 'x.jar');
    const editor = JarEditor.open(path);
    const fill = () => {
      for (const [name, content] of [...filesOf(SOME)].reverse()) {
        editor.put(name, content);
        editor.flush();
      }
    };
    fill();
    editor.rollback();
    expect(existsSync(path)).toBe(false);
    fill();
    editor.commit();
    expect(readFileSync(path)).toEqual(readFileSync(packed(SOME)));
  });

  it('goes back to the previous jar after a rollback, or an update that stopped at any byte', () => {
    const path = packed(SOME);
    const before = readFileSync(path);
    const editor = JarEditor.open(path);
    editor.put('inner.jar', readFileSync(packed({ z: 'z' })));
    editor.remove('p/a.txt');
    editor.flush();
    const after = readFileSync(path);
    editor.rollback();
    expect(readFileSync(path)).toEqual(before);
    for (let length = before.length; length < after.length; length++) {
      writeFileSync(path, after.subarray(0, length));
      JarEditor.open(path);
      expect(readFileSync(path).equals(before), `cut at ${length}`).toBe(true);
    }
    writeFileSync(path, Buffer.concat([before, Buffer.alloc(300_000, 'P')]));
    JarEditor.open(path);
    expect(readFileSync(path)).toEqual(before);
  });

  it("takes over another tool's jar", () => {
    const folder = scratch();
    writeTree(join(folder, 'in'), { 'kept.txt': 'kept' });
    tool('jar', ['cfM', 'x.jar', '-C', 'in', '.'], { cwd: folder });
    edit(join(folder, 'x.jar'), { 'new.txt': 'new' });
    expect(textsOf(join(folder, 'x.jar'))).toEqual({ 'kept.txt': 'kept', 'new.txt': 'new' });
    execFileSync('unzip', ['-tq', join(folder, 'x.jar')]);
  });

  it.each(['../x', 'a/../../x', '/x', 'C:/x', 'a\\..\\x', ''])('refuses to write an entry named "%s"', (name) => {
    const path = packed(SOME);
    expect(() => edit(path, { [name]: 'x' })).toThrow("can't hold an entry named");
    expect(readdirSync(dirname(path))).toEqual(['x.jar']);
  });

  it('handles 70,000 entries', async () => {
    const many = Array.from({ length: 70_000 }, (_, i) => [`f${i}`, Buffer.alloc(0)]);
    const path = packed(new Map([...programs, ...many]));
    edit(path, { f69999: 'last', f0: null });
    expect(Jar.openSync(path).entries.size).toBe(70_000);
    expect(await countWithYauzl(path)).toBe(70_000);
    expect(tool('java', ['-cp', path, 'Main', 'f69999'])).toBe('last');
    execFileSync('unzip', ['-tq', path]);
  });
});
