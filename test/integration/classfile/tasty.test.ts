import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { Jar } from '../../../extension/archive/jar';
import { readClass } from '../../../extension/classfile/class-file';
import { viewOf } from '../../../extension/classfile/listing';
import { expandedInTasty } from '../../../extension/classfile/tasty/expanded';
import { outlineOf } from '../../../extension/classfile/tasty/outline';
import { commandLine, REPOSITORY } from '../../support/command-line';
import { mutate, readTree, seededRandom, writeTree } from '../../support/java-tools';
import { libraryJar } from '../../support/libraries';

const spelter = commandLine();
const sourcesOf = (name, change = (text: string) => text) => {
  const tree = readTree(path.join(REPOSITORY, 'test/fixtures/tasty', name));
  return Object.fromEntries([...tree].map(([file, bytes]) => [`src/${file}`, change(bytes.toString())]));
};

describe.each([
  ['3.3.7', '-Yread-docs'],
  ['3.8.4', '-Xread-docs'],
])('a jar of signatures of Scala %s', (scala, readDocs) => {
  const config = (module) => JSON.stringify({ scala, modules: { main: { sources: ['src'], ...module } } });

  async function signaturesOf(library: string) {
    expect((await spelter.json(library, ['build'])).diagnostics.filter(({ severity }) => severity === 'error')).toEqual(
      [],
    );
    expect((await spelter.json(library, ['abi', 'lib.jar', 'abi.jar'])).wholeTasty).toEqual([]);
    const jar = Jar.openSync(path.join(library, 'abi.jar'));
    return Object.fromEntries([...jar.entries].map(([name, { crc }]) => [name, crc]));
  }

  async function compileUser(jar: string, sources = sourcesOf('user')) {
    const user = spelter.project({
      'spelter.json': config({ classpath: [jar], output: 'out', scalacOptions: [readDocs] }),
      ...sources,
    });
    const { ok, diagnostics } = await spelter.json(user, ['build']);
    const classes = ok ? [...readTree(path.join(user, 'out'))].filter(([name]) => name.endsWith('.class')) : [];
    return {
      messages: diagnostics.map(({ line, message }) => `${line}: ${message}`),
      // scalac gives what a macro makes the line of its own source that lies at an offset of the library's.
      listings: classes.map(([name, bytes]) =>
        JSON.stringify(viewOf(readClass(bytes, name), false), (key, value) => (key === 'line' ? undefined : value), 1),
      ),
    };
  }

  it('is unchanged by edits to bodies, and gives a user the same instructions and messages', async () => {
    const withOldBodies = (text: string) => text.replace(/\/\*before: (.*?) \*\//gs, '$1');
    const library = spelter.project({
      'spelter.json': config({ output: 'lib.jar' }),
      ...sourcesOf('library', withOldBodies),
    });
    const before = await signaturesOf(library);
    const full = path.join(library, 'full.jar');
    fs.copyFileSync(path.join(library, 'lib.jar'), full);

    expect(expandedInTasty(Jar.openSync(full).read('lib/Inlined$package.tasty'), full)).toEqual(
      expect.arrayContaining([
        { name: 'power', macro: false },
        { name: 'twice', macro: true },
      ]),
    );

    const expected = await compileUser(full);
    expect(expected.messages.join()).toContain('Square(_)');
    for (const text of ['Greets.$init$', 'Round.']) expect(expected.listings.join()).toContain(text);
    expect(await compileUser(path.join(library, 'abi.jar'))).toEqual(expected);
    const refused = await compileUser(path.join(library, 'abi.jar'), { 'src/Bad.scala': 'val bad = lib.zero[Unit]' });
    expect(refused.messages).toEqual([expect.stringContaining('1: no zero for this type')]);

    writeTree(
      library,
      sourcesOf('library', (text) => text.replace(/\/\*before: .*? \*\//gs, '')),
    );
    expect(await signaturesOf(library)).toEqual(before);
    writeTree(
      library,
      sourcesOf('library', (text) => text.replace('count += 1', 'count += 2')),
    );
    expect((await signaturesOf(library))['lib/Base.tasty']).not.toBe(before['lib/Base.tasty']);
  });
});

describe("the TASTy of Scala 3's library", async () => {
  const jar = Jar.openSync(await libraryJar('org.scala-lang:scala3-library_3:3.3.7'));
  const names = [...jar.entries.keys()].filter((name) => name.endsWith('.tasty'));

  it('has outlines that keep what is inlined, and are their own outlines', () => {
    expect(names.length).toBeGreaterThan(50);
    for (const name of names) {
      const { bytes } = outlineOf(jar.read(name), name);
      expect(expandedInTasty(bytes, name)).toEqual(expandedInTasty(jar.read(name), name));
      expect(outlineOf(bytes, name).bytes.equals(bytes), name).toBe(true);
    }
  });

  it('is rewritten or left alone after any mutation', () => {
    const [bytes, random] = [jar.read('scala/util/boundary.tasty'), seededRandom(1)];
    const outlines = Array.from({ length: 500 }, () => outlineOf(mutate(bytes, random), 'boundary.tasty'));
    expect(new Set(outlines.map((outline) => outline === undefined)).size).toBe(2);
  });
});
