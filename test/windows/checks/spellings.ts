import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { Jar } from '../../../extension/archive/jar';
import { handlersOf } from '../../../extension/editor/engine-handlers';
import { type Check, Project, spelterIn, startSpelter, until } from '../project';

const TWO_CLASSES = {
  'spelter.json': { modules: { main: { sources: ['src'], output: 'out', javacOptions: ['-Xlint:all'] } } },
  'src/p/A.java': 'package p;\r\npublic class A {\r\n  static int f() { return 1; }\r\n}\r\n',
  'src/p/B.java': 'package p;\r\nclass B {\r\n  long g = A.f();\r\n}\r\n',
};

export const SPELLINGS: Record<string, Check> = {
  'a project is the same in any case': {
    isQuick: true,
    async run() {
      const p = new Project(TWO_CLASSES);
      p.library('lib/l.jar', 1);
      const [sources, classpath] = [[p.at('src').toLowerCase()], [p.at('lib/l.jar').toUpperCase()]];
      const javacOptions = ['-processorpath', 'lib\\l.jar'];
      p.write('spelter.json', { modules: { main: { sources, classpath, javacOptions, output: 'out' } } });
      await p.spelter(['build']);
      for (const cwd of [p.root.toLowerCase(), p.root.toUpperCase(), p.at('src').toLowerCase()]) {
        assert.match(await spelterIn(cwd, ['build']), /up to date/i);
      }
      p.edit('src/p/A.java', 'int f', 'long f');
      assert.match(await spelterIn(p.root.toLowerCase(), ['build']), /compiled 2/);
      assert.match(await p.spelter(['why', p.at('src/p/B.java').toLowerCase()]), /A\.f/);
      await p.spelter(['verify']);
    },
  },
  "the editor's paths, with their small drive letter, find problems, sources and bytecode": {
    isQuick: true,
    async run({ engine }) {
      const p = new Project({ ...TWO_CLASSES, '../beside/C.java': 'class C { java.util.List raw; }' });
      p.edit('spelter.json', '"src"', '"src","../beside"');
      const inEditor = (file: string) => `c${p.at(file).slice(1)}`;
      const [editor, target] = [handlersOf(engine), { root: inEditor('.'), env: process.env }];
      await p.spelter(['build']);
      const first = await editor.build({ ...target, trigger: 'command' }, {});
      assert.deepEqual([first.outcome, first.modules[0].compiled], ['succeeded', 0]);
      const places = ({ diagnostics }) => diagnostics.map((each) => [path.resolve(target.root, each.path), each.line]);
      assert.deepEqual(places(first), [[inEditor('../beside/C.java'), 1]]);

      const inspect = (question) => editor.inspect({ ...target, question }, {}) as Promise<Record<string, never>>;
      const { place, member } = await inspect({ type: 'line', source: inEditor('src/p/A.java'), line: 3 });
      assert.deepEqual(member, { name: 'f', descriptor: '()I' });
      assert.deepEqual((await inspect({ type: 'file', path: inEditor('out/p/A.class') })).place, place);
      const { source } = await inspect({ type: 'class', place });
      assert.equal(path.resolve(target.root, source['file']).toLowerCase(), inEditor('src/p/A.java').toLowerCase());

      p.edit('src/p/A.java', 'int f', 'int h');
      const failed = await editor.build({ ...target, trigger: 'command' }, {});
      assert.deepEqual(places(failed)[0], [inEditor('src/p/B.java'), 3]);
      const question = { type: 'locate', selection: { kind: 'source', path: 'src/p/B.java' } } as const;
      assert.equal((await editor.ask({ ...target, question }, {}))['path'], 'src/p/B.java');
    },
  },
  'a class and a package are renamed only in case': {
    isQuick: true,
    async run() {
      const p = new Project({ ...TWO_CLASSES, 'src/q/Foo.java': 'package q; class Foo {}' });
      const products = () => fs.readdirSync(p.at('out'), { recursive: true }).filter((name) => /^q/i.test(name));
      const renameTo = async (folder: string, name: string) => {
        // Wine ignores a rename that changes only the case.
        fs.rmSync(p.at('src/q'), { recursive: true });
        p.write(`src/${folder}/${name}.java`, `package ${folder}; class ${name} {}`);
        await p.spelter(['build']);
        assert.deepEqual(products(), [folder, `${folder}\\${name}.class`]);
      };
      await p.spelter(['build']);
      await renameTo('q', 'FOO');
      await renameTo('Q', 'FOO');
      // This one comes from the cache.
      await renameTo('q', 'Foo');
      await p.spelter(['verify']);
    },
  },
  'two classes that differ only in case are refused for a folder, and go into a jar': {
    async run() {
      const p = new Project({ ...TWO_CLASSES, 'src/p/Both.java': 'package p; class Foo {} class FOO {}' });
      assert.match(await p.spelter(['build'], { status: 2 }), /p\/FOO\.class and p\/Foo\.class differ only in case/);
      p.edit('spelter.json', '"out"', '"out.jar"');
      await p.spelter(['build']);
      const { entries } = Jar.openSync(p.at('out.jar'));
      assert.ok(entries.has('p/Foo.class') && entries.has('p/FOO.class'));
    },
  },
  'sources and output lie on another drive': {
    async run() {
      const elsewhere = new Project(TWO_CLASSES, process.env.GUEST_OTHER_DRIVE);
      const onZ = (file: string) => `z${elsewhere.at(file).slice(1)}`;
      const p = new Project({ 'spelter.json': { modules: { main: { sources: [onZ('src')], output: onZ('out') } } } });
      await p.spelter(['build']);
      elsewhere.edit('src/p/A.java', 'int f', 'long f');
      assert.match(await p.spelter(['build']), /B\.java +uses/);
      await p.spelter(['verify']);
      await p.spelter(['clean']);
      assert.ok(!fs.existsSync(elsewhere.at('out/p/A.class')));
    },
  },
  'a watcher sees an edit and a new folder, and stop ends it': {
    async run() {
      const p = new Project(TWO_CLASSES);
      const { child, printed } = startSpelter(p.root.toLowerCase(), ['build', '--watch']);
      const ended = once(child, 'close');
      await until(printed, () => printed().includes('Watching'));
      p.edit('src/p/A.java', 'int f', 'long f');
      await until(printed, () => /B\.java +uses/.test(printed()));
      p.write('src/r/C.java', 'package r; class C {}');
      await until(printed, () => fs.existsSync(p.at('out/r/C.class')));
      await p.spelter(['stop']);
      assert.deepEqual(await ended, [0, null]);
    },
  },
};
