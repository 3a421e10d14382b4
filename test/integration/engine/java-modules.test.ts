// The ways in which build tools give javac a Java module.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { describedProjects, errorsIn } from '../../support/described-project';

const projectOf = describedProjects();
const words = (type: string, value: string) =>
  `package lib; public class Words { public static ${type} first() { return ${value}; } }`;
const MAIN =
  'package app; public class Main { public static void main(String[] a) { System.out.println(lib.Words.first()); } }';
const patch = (module: string, ...paths: string[]) => ['--patch-module', `${module}=${paths.join(path.delimiter)}`];

test('a sibling without a descriptor is the module that it will be once packaged', async () => {
  const p = projectOf({
    'lib/lib/Words.java': words('String', '"hello"'),
    'app/module-info.java': 'module demo.app { requires demo.lib; }',
    'app/app/Main.java': MAIN,
  });
  const paths = [p.out('lib')];
  p.modules = { lib: {}, app: { dependsOn: ['lib'], searchOrder: paths, modulePath: [{ name: 'demo.lib', paths }] } };
  expect(await p.run()).toBe('hello');
  expect(Object.keys(await p.compile({ 'lib/lib/Words.java': words('int', '7') }))).toEqual([
    'app/app/Main.java',
    'lib/lib/Words.java',
  ]);
  expect(await p.run()).toBe('7');

  p.modules.app.modulePath = [{ name: 'renamed', paths }];
  expect(errorsIn(await p.build())).toMatch(/module not found: demo.lib/);
});

test.each([
  ['by options', {}, ['--add-modules', 'java.logging', '--add-reads', 'demo=java.logging']],
  [
    'by a descriptor of the same name',
    { 'test/module-info.java': 'open module demo { requires java.logging; requires static java.sql; }' },
    [],
  ],
])('tests are patched into their module %s', async (_, descriptor, options) => {
  const p = projectOf({
    'main/module-info.java': 'module demo { requires java.sql; }',
    'main/demo/Inner.java': 'package demo; class Inner { int n; }',
    'test/demo/Probe.java':
      'package demo; class Probe { Object n = new Inner().n; java.util.logging.Logger log; Aid aid; }',
    'test/demo/Aid.java': 'package demo; class Aid { Inner inner; java.sql.Date date; }',
    ...descriptor,
  });
  const javacOptions = [
    ...patch('demo', p.out('main'), p.at('test'), p.at('absent')),
    ...options,
    '-Xlint:path',
    '-Werror',
  ];
  const paths = [p.out('main')];
  p.modules = {
    main: {},
    test: {
      dependsOn: ['main'],
      searchOrder: paths,
      modulePath: [{ paths }],
      sourcePath: [p.at('test')],
      javacOptions,
    },
  };
  await p.compile();
  expect(await p.compile({ 'main/demo/Inner.java': 'package demo; class Inner { long n; }' })).toEqual({
    'main/demo/Inner.java': 'edited',
    'test/demo/Probe.java': 'uses-changed-name',
  });
  expect(
    await p.compile({ 'test/demo/Aid.java': 'package demo; class Aid { Probe probe; java.sql.Date date; }' }),
  ).toEqual({
    'test/demo/Aid.java': 'edited',
  });
  expect(p.productsOf('test').filter((file) => file !== 'module-info.class')).toEqual([
    'demo/Aid.class',
    'demo/Probe.class',
  ]);

  const report = await p.build({ 'main/module-info.java': 'module demo {}' });
  expect(errorsIn(report)).toMatch(options.length > 0 ? /Aid.java: package java.sql is not visible/ : /^$/);
});

test('a descriptor is compiled by a call of its own, over the classes of an earlier one', async () => {
  const p = projectOf({
    'src/module-info.java': 'module demo.lib { exports lib; exports extra; }',
    'src/lib/Words.java': words('String', '"hello"'),
    'src/extra/Extra.java': 'package extra; public class Extra {}',
    'app/module-info.java': 'module demo.app { requires demo.lib; }',
    'app/app/Main.java': MAIN,
  });
  const folder = p.at('src');
  const descriptor = { folder, includes: ['module-info.java'] };
  const shared = { sources: [folder], sourcePath: [folder] };
  const paths = [p.out('named'), p.out('base')];
  p.modules = {
    base: { ...shared, selection: { sets: [{ folder }], except: [descriptor] }, javacOptions: ['--release', '8'] },
    named: {
      ...shared,
      selection: { sets: [descriptor], except: [] },
      dependsOn: ['base'],
      searchOrder: [],
      javacOptions: ['--release', '9', ...patch('demo.lib', p.out('base'))],
    },
    app: { dependsOn: ['named', 'base'], searchOrder: paths, modulePath: [{ name: 'demo.lib', paths }] },
  };
  expect(await p.run()).toBe('hello');
  expect(p.productsOf('named')).toEqual(['module-info.class']);
  expect(await p.compile({ 'src/lib/New.java': 'package lib; class New {}' })).toEqual({ 'src/lib/New.java': 'added' });

  expect(errorsIn(await p.build({ 'src/extra/Extra.java': null }))).toMatch(
    /package is empty or does not exist: extra/,
  );
  expect(errorsIn(await p.build({ 'src/module-info.java': 'module demo.lib {}' }))).toMatch(
    /Main.java: package lib is not visible/,
  );
});

test('the output of a later release lies inside that of the first, and neither touches the files of the other', async () => {
  const flavour = (value: string) => `package demo; class Flavour { Object name = ${value}; }`;
  const p = projectOf({
    'base/demo/Flavour.java': flavour('"old"'),
    'base/demo/Limit.java': 'package demo; class Limit { static final int N = 1; }',
    'eleven/demo/Flavour.java': flavour('" new ".repeat(Limit.N)'),
    'eleven/module-info.java': 'module demo { exports demo; }',
  });
  p.modules = {
    base: { javacOptions: ['--release', '8'] },
    eleven: {
      output: path.join(p.out('base'), 'META-INF/versions/11'),
      dependsOn: ['base'],
      searchOrder: [p.out('base')],
      javacOptions: ['--release', '11', ...patch('demo', p.out('base'))],
    },
  };
  await p.compile();
  const nested = ['META-INF/versions/11/demo/Flavour.class', 'META-INF/versions/11/module-info.class'];
  expect(p.productsOf('base')).toEqual([...nested, 'demo/Flavour.class', 'demo/Limit.class']);
  expect(await p.compile({ 'base/demo/Limit.java': 'package demo; class Limit { static final int N = 2; }' })).toEqual({
    'base/demo/Limit.java': 'edited',
    'eleven/demo/Flavour.java': 'uses-changed-name',
  });

  // With its state lost, a module takes back every class file in its folder that it doesn't know.
  fs.rmSync(p.at('.spelter/modules/base'), { recursive: true });
  expect(await p.compile()).toEqual({});

  await p.engine.clean(p.project);
  expect(fs.existsSync(p.at('.spelter/out'))).toBe(false);
});
