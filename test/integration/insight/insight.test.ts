import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { cyclesOf } from '../../../extension/insight/cycles';
import { exportGraph, graphOf } from '../../../extension/insight/graph-export';
import { headlineOf } from '../../../extension/insight/headline';
import { findSubject, impactOf } from '../../../extension/insight/impact';
import { decodeSnapshot } from '../../../extension/insight/snapshot';
import { whyOf } from '../../../extension/insight/why';
import { launchBrowser } from '../../workbench/harness/browser';
import { ExplorerPage, VIEWS } from '../../workbench/harness/explorer';
import { Built } from './projects';

const MONEY = 'src/p/Money.java';
const FILES = {
  [MONEY]: `package p;
public class Money {
  public static final int SCALE = 100;
  public int plus(int other) { return other + 1; }
  public int minus(int other) { return -other; }
}`,
  'src/p/Adder.java':
    'package p;\nclass Adder {\n  long add(Money m) { return m.plus(1); }\n  String secret() { return "not for the report"; }\n}',
  'src/p/Taker.java': 'package p; class Taker { long take(Money m) { return m.minus(1); } }',
  'src/p/Rate.java': 'package p; class Rate { static final int HALF = Money.SCALE / 2; }',
  'src/p/Fee.java': 'package p; class Fee { int fee() { return Rate.HALF; } }',
  'src/p/Alone.java': 'package p; class Alone {}',
};

describe('headlines', () => {
  test.each([
    [
      'int plus(',
      'long plus(',
      '`Money.plus` changed its return type, so 2 of 6 sources were compiled in 2 waves; 2 others refer to `Money` and were spared.',
    ],
    ['plus(int', 'plus(long', '`Money.java` was edited, and the build failed with 1 error in `Money.java`.'],
    ['minus(int other)', 'minus(int other, int... more)', '`Money.minus` changed its parameters, so 2 of 6'],
    ['public int minus', 'public final int minus', '`Money.minus` changed its modifiers'],
    ['public int minus', 'public void plus() {} public int minus', '`Money.plus` gained an overload'],
    [
      'public int minus',
      'public void times() {} public int minus',
      '`Money.times` was added, so 1 of 6 sources was compiled; 3 others',
    ],
    ['= 100', '= 10', '`Money.SCALE` changed its value, so 3 of 6 sources were compiled in 3 waves'],
    [
      'other + 1',
      'other + 2',
      '`Money.java` was edited without changing any signature, so 1 of 6 sources was compiled.',
    ],
    ['int plus(', 'void plus() {} int add(', 'and the build failed in wave 2 with 1 error in `Adder.java`.'],
  ])('from %s to %s', async (before, after, headline) => {
    const project = await Built.of(FILES);
    expect(headlineOf(await project.edit(MONEY, before, after))).toContain(headline);
  });

  test('a full build says why, and so do files that come and go', async () => {
    const project = await Built.of(FILES);
    const options = {
      'spelter.json': '{ "modules": { "main": { "sources": ["src"], "javacOptions": ["-parameters"] } } }',
    };
    expect(headlineOf(await project.build(options))).toBe(
      'The javac options gained `-parameters`, so all 6 sources were compiled.',
    );
    expect(headlineOf(await project.build({}, { rebuild: true }))).toBe(
      'A rebuild was asked for, so all 6 sources were compiled.',
    );
    expect(headlineOf(await project.build({ 'src/p/Alone.java': null }))).toBe(
      '`Alone.java` was deleted, so nothing had to be compiled.',
    );
    expect(headlineOf(await project.build({ 'src/p/New.java': 'package p; class New {}' }))).toBe(
      '`New.java` was added, so 1 of 6 sources was compiled.',
    );
  });
});

describe('why', () => {
  test('tells a compiled source from a spared, an unaffected and an unknown one', async () => {
    const project = await Built.of(FILES);
    const report = await project.edit(MONEY, '= 100', '= 10');
    const analysis = await project.analysis();
    const why = (name: string) => whyOf(report, `src/p/${name}.java`, analysis);
    expect(why('Fee')).toMatchObject({
      chain: [
        { path: MONEY, text: 'was edited', effect: '`Money.SCALE` changed its value' },
        { path: 'src/p/Rate.java', wave: 1, text: 'uses `Money.SCALE`, which changed' },
        { path: 'src/p/Fee.java', wave: 2, text: 'uses `Rate.HALF`, which changed', line: 1 },
      ],
    });
    expect(why('Taker')).toMatchObject({
      kind: 'spared',
      classes: [{ className: 'p.Money', changed: ['SCALE'], used: ['minus'] }],
    });
    expect([why('Alone').kind, why('Nowhere').kind]).toEqual(['unaffected', 'unknown']);
  });

  test('a chain can start at a deleted source, or in an earlier build', async () => {
    const project = await Built.of({
      'spelter.json': '{ "modules": { "a": { "sources": ["a"] }, "b": { "sources": ["b"], "dependsOn": ["a"] } } }',
      'a/A.java': 'public class A { public static int f() { return 1; } }',
      'b/B.java': 'class B { long g() { return A.f(); } }',
    });
    const first = await project.edit('a/A.java', 'int f', 'long f', { modules: ['a'] });
    expect(whyOf(first, 'b/B.java', await project.analysis()).kind).toBe('not-reached');
    expect(whyOf(await project.build(), 'b/B.java', await project.analysis())).toMatchObject({
      start: { kind: 'earlier', path: 'a/A.java' },
    });
    expect(whyOf(await project.build({ 'a/A.java': null }), 'b/B.java', await project.analysis())).toMatchObject({
      start: { kind: 'deleted', path: 'a/A.java' },
    });
  });
});

describe('impact', () => {
  test('foretells the wave that the change then causes, through subclasses too', async () => {
    const project = await Built.of({
      ...FILES,
      'src/p/Euro.java': 'package p; class Euro extends Money {}',
      'src/p/Till.java': 'package p; class Till { long f(Euro e) { return e.plus(2); } }',
    });
    const analysis = await project.analysis();
    const foretold = impactOf(analysis, findSubject(analysis, 'Money.plus')).sources.map(({ path }) => path);
    const report = await project.edit(MONEY, 'int plus(', 'long plus(');
    expect(foretold).toContain('src/p/Till.java');
    expect(foretold).toEqual(report.modules[0].waves[1].sources.map(({ path }) => path).sort());
  });

  test('names the candidates for an ambiguous name', async () => {
    const analysis = await (
      await Built.of({ 'src/a/X.java': 'package a; class X {}', 'src/b/X.java': 'package b; class X {}' })
    ).analysis();
    expect(() => findSubject(analysis, 'X')).toThrow('`X` could mean `a.X` and `b.X`');
    expect(() => findSubject(analysis, 'Y')).toThrow('No built source, class or member');
    expect(findSubject(analysis, 'b/X.java')).toEqual({ kind: 'source', path: 'src/b/X.java' });
  });
});

describe('hot spots', () => {
  test('the edited source is charged with all that its change compiled', async () => {
    const project = await Built.of(FILES);
    const reports = [await project.edit(MONEY, '= 100', '= 10'), await project.edit(MONEY, '= 10', '= 1000')];
    const times = reports.flatMap(({ modules }) => modules[0].waves.slice(1).map(({ sources }) => sources[0].ms!));
    const [spot, ...others] = (await project.ask({ type: 'observed' })).sources;
    expect([spot, others]).toMatchObject([{ path: MONEY, builds: [3, 2], sources: 4 }, []]);
    expect(Math.abs(spot.ms! - times.reduce((a, b) => a + b))).toBeLessThanOrEqual(2);
  });

  test('a cycle is broken at a use rather than at a parent', async () => {
    const project = await Built.of({
      'src/a/Base.java': 'package a; public class Base {\n  b.Leaf last; }',
      'src/a/Mid.java': 'package a; public class Mid extends Base {}',
      'src/b/Leaf.java': 'package b; public class Leaf extends a.Mid {}',
    });
    const analysis = await project.analysis();
    expect(cyclesOf(analysis, 'sources')).toMatchObject([
      { breakCount: 1, breaks: [{ from: 'src/a/Base.java', to: 'src/b/Leaf.java', frees: 3, uses: [{ line: 2 }] }] },
    ]);
    expect(cyclesOf(analysis, 'packages')).toMatchObject([{ members: ['a', 'b'], breaks: [{ from: 'a', to: 'b' }] }]);
  });
});

describe('a failed build', () => {
  test('leads from each error to the change behind it, and to the edit behind that', async () => {
    const project = await Built.of({
      ...FILES,
      'src/p/Both.java':
        'package p; class Both {\n int a(Money m) { return m.plus(1); }\n int b(Money m) { return m.minus(1); } }',
      'src/p/Tiny.java': 'package p; class Tiny { byte tiny = Rate.HALF; }',
    });
    const causesAfter = async (text: string) => {
      const { id } = await project.build({ [MONEY]: text });
      const { errors } = await project.ask({ type: 'overview', build: id });
      return errors.map(({ path, line, cause }) => [`${path.slice(6)}:${line}`, cause?.text, cause?.root]);
    };
    expect(await causesAfter(FILES[MONEY].replace('int plus', 'long plus').replace('int minus', 'long minus'))).toEqual(
      [
        ['Both.java:2', '`Money.plus` changed its return type', undefined],
        ['Both.java:3', '`Money.minus` changed its return type', undefined],
      ],
    );
    expect(await causesAfter(FILES[MONEY].replace('100', '1000'))).toEqual([
      ['Tiny.java:1', '`Rate.HALF` changed its value', MONEY],
    ]);
    expect(await causesAfter(FILES[MONEY].replace('other + 1', '"one"'))).toEqual([
      ['Money.java:4', undefined, undefined],
    ]);
  });
});

describe('the graph', () => {
  test('draws the edges that carried a change from its start, at every level and within any limit', async () => {
    const project = await Built.of({
      'src/a/Base.java': 'package a; public class Base { public static final int N = 1; b.Last last; }',
      'src/a/Sub.java': 'package a; public class Sub extends Base {}',
      'src/b/Mid.java': 'package b; public class Mid { static final int M = a.Sub.N; Last last; }',
      'src/b/Last.java': 'package b; public class Last { int n = Mid.M; }',
      'src/b/Other.java': 'package b; class Other { Mid mid; Last last; }',
    });
    const { id } = await project.edit('src/a/Base.java', '= 1', '= 2');
    const drawn = async (place, limit = 24) => {
      const filters = { edges: 'inheritance', libraries: false, compiledOnly: false, limit } as const;
      const selection = limit === 1 ? ({ kind: 'source', path: 'src/b/Last.java' } as const) : undefined;
      const { nodes, edges } = await project.ask({
        type: 'graph',
        build: id,
        scope: { kind: 'inside', place },
        selection,
        ...filters,
      });
      const labelOf = (node) => nodes.find((each) => each.id === node)!.label;
      return edges
        .filter(({ carried, main }) => carried && main)
        .map(({ from, to }) => `${labelOf(to)} > ${labelOf(from)}`);
    };
    const inB = { kind: 'package', module: 'main', name: 'b' };
    expect(await drawn({ kind: 'project' })).toEqual(['a > b']);
    expect(await drawn(inB)).toEqual(['Mid.java > Last.java', 'Base.java > Mid.java']);
    expect(await drawn(inB, 1)).toEqual(await drawn(inB));
  });

  test('shows a library on request, and follows one kind of edge', async () => {
    const project = await Built.of({
      'spelter.json':
        '{ "modules": { "main": { "sources": ["src"], "dependencies": ["org.jspecify:jspecify:1.0.0"] } } }',
      'src/A.java': 'class A { @org.jspecify.annotations.Nullable Object x; }',
      'src/B.java': 'class B extends A {}',
      'src/C.java': 'class C { B b; }',
    });
    const edges = async (filters) => {
      const scope = { kind: 'inside', place: { kind: 'project' } } as const;
      const graph = await project.ask({
        type: 'graph',
        scope,
        edges: 'all',
        libraries: false,
        compiledOnly: false,
        limit: 24,
        ...filters,
      });
      return graph.edges.map(({ from, to }) => `${from} ${to}`);
    };
    expect(await edges({ edges: 'inheritance' })).toEqual(['source:src/B.java source:src/A.java']);
    expect((await edges({})).join()).not.toContain('library');
    expect(await edges({ libraries: true })).toContain('source:src/A.java library:jspecify-1.0.0.jar');
  });
});

describe('exports', () => {
  test('tell inheritance from use, and keep a file’s name inside its label', async () => {
    const odd = 'src/a"]; <b>&`x`.java';
    const analysis = await (
      await Built.of({ [odd]: 'class A {}', 'src/B.java': 'class B extends A {}', 'src/C.java': 'class C { B b; }' })
    ).analysis();
    expect(graphOf(analysis, {}).edges).toContainEqual({
      from: 'source:main:src/B.java',
      to: `source:main:${odd}`,
      kind: 'inheritance',
      references: 1,
    });
    expect(graphOf(analysis, {}).edges).toContainEqual(
      expect.objectContaining({
        from: 'source:main:src/C.java',
        to: 'source:main:src/B.java',
        kind: 'member-reference',
      }),
    );
    expect(exportGraph(analysis, { format: 'dot' })).toContain('n2 [label="src/a\\"]; <b>&amp;`x`.java"];');
    expect(exportGraph(analysis, { format: 'mermaid' })).toContain(
      'n2["src/a#34;#93;#59; #60;b#62;#38;#96;x#96;.java"]',
    );
    expect(exportGraph(analysis, { format: 'text' })).toMatch(/source src\/B\.java\n {4}inherits: A/);
  });

  test('the explorer will open only a source that is on record', async () => {
    const project = await Built.of(FILES);
    expect(
      await project.ask({ type: 'locate', selection: { kind: 'name', path: '', className: 'p.Money', name: 'minus' } }),
    ).toEqual({ path: MONEY, line: 5 });
    await expect(project.ask({ type: 'locate', selection: { kind: 'source', path: 'spelter.json' } })).rejects.toThrow(
      'has no source in this project',
    );
  });

  test('a report works offline, and holds neither this machine’s paths nor uncited lines', async () => {
    const project = await Built.of(FILES);
    await project.edit(MONEY, 'int plus(', 'long plus(');
    const cli = path.resolve(import.meta.dirname, '../../../dist/cli.js');
    execFileSync(process.execPath, [cli, 'report', '--out', 'out/r.html'], { cwd: project.root, env: project.env });
    const file = path.join(project.root, 'out/r.html');

    const records = await decodeSnapshot(/id="snapshot"[^>]*>([^<]*)/.exec(fs.readFileSync(file, 'utf8'))![1]);
    const sources = (await records.analysis()).modules.flatMap((module) => [
      ...module.sources.values(),
      ...module.externals.values(),
    ]);
    const held = JSON.stringify([
      sources,
      records.builds().map(({ id }) => records.build(id)),
      Object.keys(FILES).map(records.lines),
    ]);
    expect(held).toContain('return m.plus(1);');
    expect(held).not.toContain('not for the report');
    expect(held).not.toMatch(/"\/\w/);

    const browser = await launchBrowser();
    try {
      const page = await browser.newPage();
      const complaints: string[] = [];
      page.on('request', (request) => /^(file|data):/.test(request.url()) || complaints.push(request.url()));
      page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
      page.on('pageerror', (error) => complaints.push(error.message));
      await page.goto(pathToFileURL(file).href);
      const explorer = new ExplorerPage(page);
      await explorer.card('Adder.java').click();
      for (const view of VIEWS) {
        await explorer.show(view);
        expect([
          ...(await explorer.accessibilityFaults()),
          ...(await page.getByRole('alert').allTextContents()),
        ]).toEqual([]);
      }
      await explorer.show('Why');
      expect(await page.locator('.cited code').textContent()).toBe('long add(Money m) { return m.plus(1); }');
      expect(complaints).toEqual([]);
    } finally {
      await browser.close();
    }
  });
});
