import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { writeJar } from '../../../extension/archive/write-jar';
import { commandLine, compiledBy } from '../../support/command-line';
import { javac } from '../../support/java-tools';

const spelter = commandLine();

it('builds against an empty jar, and a multi-release one with a launcher script in front', async () => {
  const folder = spelter.project({
    'spelter.json': JSON.stringify({ modules: { app: { sources: ['src'], classpath: ['empty.jar', 'lib.jar'] } } }),
    'src/Uses.java': 'class Uses { int n = lib.Release.N; }',
    'src/Spared.java': 'class Spared { lib.Release release; }',
  });
  const release = (n) =>
    javac(spelter.project({}), {
      'Release.java': `package lib; public class Release { public static final int N = ${n}; }`,
    }).get('lib/Release.class');
  const base = release(8);
  const publish = (versioned) => {
    const jar = path.join(folder, 'lib.jar');
    const entries = {
      'META-INF/MANIFEST.MF': Buffer.from('Manifest-Version: 1.0\r\nMulti-Release: true\r\n\r\n'),
      'lib/Release.class': base,
      'META-INF/versions/11/lib/Release.class': versioned,
      'META-INF/versions/99/lib/Release.class': base,
    };
    writeJar(jar, new Map(Object.entries(entries)));
    fs.writeFileSync(jar, Buffer.concat([Buffer.from('#!/bin/sh\nexec java -jar "$0"\n'), fs.readFileSync(jar)]));
  };
  const inspect = async (name) => (await spelter.run(folder, ['inspect', name])).stdout;

  writeJar(path.join(folder, 'empty.jar'), new Map());
  publish(release(11));
  expect((await spelter.json(folder, ['build'])).ok).toBe(true);
  publish(release(12));
  expect(compiledBy(await spelter.json(folder, ['build']))).toEqual(['Uses.java']);
  expect(await inspect('Uses')).toMatch(/bipush +12/);
  expect(await inspect('lib.Release')).toContain('int N = 12');
});
