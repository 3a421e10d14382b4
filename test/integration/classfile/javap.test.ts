import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { Jar } from '../../../extension/archive/jar';
import { RuntimeImage } from '../../../extension/archive/runtime-image';
import { javaHome, tool } from '../../support/java-tools';
import { compareWithJavap } from '../../support/javap';
import { libraryJar } from '../../support/libraries';

// `npm run test:javap` compares every class; `npm test` one in twenty.
const STRIDE = process.env.npm_lifecycle_event === 'test:javap' ? 1 : 20;
const sample = (names) => names.filter((name, i) => i % STRIDE === 0 && name !== 'module-info.class');

/** The JDK in use, and those installed beside it. */
const beside = readdirSync(dirname(javaHome())).map((name) => join(dirname(javaHome()), name));
const homes = new Set(
  beside
    .filter((home) => ['bin/javap', 'lib/modules'].every((path) => existsSync(join(home, path))))
    .map((home) => realpathSync(home)),
);

function expectAgreement(what, classes, options, home = javaHome()) {
  const { differences, ...compared } = compareWithJavap(classes, options, home);
  expect(differences).toEqual([]);
  expect(compared.lines).toBeGreaterThan(10 * classes.size);
  if (STRIDE === 1) console.log(what, compared);
}

it.each([...homes])('reads java.base of %s as javap does', (home) => {
  const image = new RuntimeImage(home);
  const names = [...image.classesOf('java.base').keys()].sort();
  const listed = tool('jimage', ['list', '--include', 'regex:/java.base/.*\\.class', image.path], { home });
  expect(names).toEqual(listed.match(/\S+\.class$/gm).sort());

  const classes = sample(names).map((name) => [`jrt:/java.base/${name}`, image.read('java.base', name)]);
  expectAgreement(home, new Map(classes), [], home);
});

it.each(['org.scala-lang:scala-library:2.13.18', 'org.scala-lang:scala3-library_3:3.3.7'])(
  'reads %s as javap does',
  async (coordinates) => {
    const jar = Jar.openSync(await libraryJar(coordinates));
    const names = sample([...jar.entries.keys()].filter((name) => name.endsWith('.class')));
    const classes = names.map((name) => [name.replace(/\.class$/, ''), jar.read(name)]);
    expectAgreement(coordinates, new Map(classes), ['-cp', jar.path]);
  },
);
