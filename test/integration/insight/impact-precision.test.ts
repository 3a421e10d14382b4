import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { Jar } from '../../../extension/archive/jar';
import { readClass } from '../../../extension/classfile/class-file';
import { ACC } from '../../../extension/classfile/flags';
import { referencesOf } from '../../../extension/classfile/references';
import { impactOf } from '../../../extension/insight/impact';
import { classNameOf } from '../../../extension/model/class-names';
import { closure, groupBy } from '../../../extension/model/collections';
import { libraryJar } from '../../support/libraries';
import { Built } from './projects';

const CORPORA = import.meta.env.MODE === 'soak' ? ['jsoup', 'guava'] : ['jsoup'];
const NOT_BUILT = /module-info|META-INF|HttpClientExecutor|RequestAuthHandler/;

async function built(name: string) {
  const corpus = JSON.parse(
    fs.readFileSync(path.join(import.meta.dirname, `../../bench/corpora/${name}.json`), 'utf8'),
  );
  const jar = Jar.openSync(await libraryJar(`${corpus.artifact}:${corpus.from}:jar:sources`));
  const sources = [...jar.entries.keys()].filter((entry) => entry.endsWith('.java') && !NOT_BUILT.test(entry));
  return Built.of({
    'spelter.json': JSON.stringify({ modules: { main: { sources: ['src'], ...corpus.module } } }),
    ...Object.fromEntries(sources.map((entry) => [`src/${entry}`, Buffer.from(jar.read(entry)).toString()])),
  });
}

/** For a class's member, the sources whose class files link to it, on the class or a subclass, or override it, as a lambda does too. */
function linkersIn(classes) {
  const parents = groupBy(
    classes.flatMap(({ file }) => [file.superName, ...file.interfaces].map((parent) => [parent, file.name])),
    ([parent]) => parent,
  );
  const links = groupBy(
    classes.flatMap(({ source, file }) => [
      ...referencesOf(file).members.map(({ owner, name }) => ({ source, key: `${owner}#${name}` })),
      ...file.methods.map(({ name }) => ({ source, key: `${file.name}#${name}` })),
      ...referencesOf(file).lambdaInterfaces.map((type) => ({ source, key: `${type}#<lambda>` })),
    ]),
    ({ key }) => key,
  );
  return (owner: string, name: string, isAbstract: boolean) => {
    const holders = closure([owner], (each) => parents.get(each)?.map(([, child]) => child) ?? []);
    const names = isAbstract ? [name, '<lambda>'] : [name];
    return new Set(
      [...holders]
        .flatMap((holder) => names.flatMap((each) => links.get(`${holder}#${each}`) ?? []))
        .map(({ source }) => source),
    );
  };
}

test.for(CORPORA)('in %s, impact names for a method about the sources that call or override it', async (name) => {
  const project = await built(name);
  const analysis = await project.analysis();
  const classes = [...analysis.modules[0].sources.values()].flatMap(({ path: source, products }) =>
    products.map((product) => {
      const bytes = fs.readFileSync(path.join(project.root, '.spelter/out/main', product.path));
      return { source, file: readClass(bytes, product.path) };
    }),
  );
  const linkersOf = linkersIn(classes);
  const known = new Set(
    [...analysis.modules[0].sources.values()].flatMap((source) => source.classes.map((api) => api.name)),
  );

  const counts = classes.flatMap(({ source, file }) => {
    const className = classNameOf(file.name);
    const usable = file.methods.filter(
      (method) => !(method.flags & (ACC.PRIVATE | ACC.SYNTHETIC)) && !method.name.startsWith('<'),
    );
    return [...new Set(known.has(className) ? usable.map((method) => method.name) : [])].map((method) => {
      const named = impactOf(analysis, { kind: 'name', className, name: method }).sources;
      const linking = [
        ...linkersOf(
          file.name,
          method,
          usable.some((each) => each.name === method && each.flags & ACC.ABSTRACT),
        ),
      ].filter((each) => each !== source);
      return { named: named.length, linking: linking.length };
    });
  });

  const [named, linking] = ['named', 'linking'].map((field) => counts.reduce((sum, each) => sum + each[field], 0));
  const close = counts.filter((each) => Math.abs(each.named - each.linking) <= each.linking / 10).length;
  console.log(
    `${name}: ${named} sources named and ${linking} linking; ${close} of ${counts.length} methods within 10%`,
  );
  expect(linking).toBeGreaterThan(1000);
  expect(named / linking).toBeGreaterThan(0.9);
  // Guava's many sub-interfaces and abstract classes are checked again when an abstract method changes above them.
  expect(named / linking).toBeLessThan(name === 'guava' ? 1.3 : 1.1);
  expect(close / counts.length).toBeGreaterThan(0.9);
});
