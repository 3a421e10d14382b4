import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { QUICK_JVM } from '../../support/build-tools';
import { startNginx } from '../../support/cache-servers';
import { checkouts, SHOP, SHOP_SOURCES, WIDER_MONEY } from '../../support/checkouts';
import { commandLine } from '../../support/command-line';
import { readTree, writeTree } from '../../support/java-tools';

const { checkout, at, scratch, engine } = checkouts();

/** As from a CI system's cache: the same bytes at another path, with fresh times and an empty build cache. */
function restoredCopy({ root }, variables = {}) {
  const copy = path.join(scratch(), 'deeper', 'copy');
  writeTree(copy, readTree(root));
  return at(copy, variables);
}

function stateFilesNaming(root, folders) {
  const files = [...readTree(path.join(root, '.spelter'))];
  return files.filter(([, bytes]) => folders.some((folder) => bytes.includes(folder))).map(([file]) => file);
}

describe('a built project', () => {
  test('of Java compiles nothing once it is moved or restored, and goes on incrementally', async () => {
    const shop = checkout(SHOP);
    await shop.build();
    const copy = restoredCopy(shop, { HOME: scratch() });
    fs.renameSync(shop.root, `${shop.root} moved`);
    for (const each of [copy, at(`${shop.root} moved`)]) {
      expect(await each.build()).toMatchObject({ ok: true, compiled: [], restored: [] });
    }
    copy.write(WIDER_MONEY);
    expect((await copy.build()).compiled).toEqual(['Cart.java', 'Money.java']);
  });

  test('stores no absolute path, also of an output outside it or in a message', async () => {
    const shop = checkout({
      ...SHOP,
      'spelter.json': JSON.stringify({
        modules: {
          core: { sources: ['core'], output: '../classes', javacOptions: ['-Xlint:auxiliaryclass'] },
          app: { sources: ['app'], dependsOn: ['core'] },
        },
      }),
      'core/shop/Host.java': 'package shop; class Host {} class Guest {}',
      'core/shop/Visit.java': 'package shop; class Visit { Guest guest; }',
    });
    const { report } = await shop.build();
    expect(report.diagnostics).toMatchObject([{ message: expect.stringContaining(' core/shop/Host.java') }]);
    shop.write({ 'app/till/Till.java': 'broken' });
    expect((await shop.build()).ok).toBe(false);
    expect(stateFilesNaming(shop.root, [path.dirname(shop.root)])).toEqual([]);
  });

  test('that is imported needs neither its tool nor a compiler, with another home and Maven repository', async () => {
    const library =
      '<groupId>com.google.auto.service</groupId><artifactId>auto-service</artifactId><version>1.1.1</version>';
    const repository = path.join(scratch(), 'libraries');
    fs.symlinkSync(path.join(os.userInfo().homedir, '.m2/repository'), repository, 'junction');
    const files = {
      'pom.xml': `<project><modelVersion>4.0.0</modelVersion><groupId>g</groupId><artifactId>one</artifactId><version>1</version>
        <dependencies><dependency>${library}</dependency></dependencies>
        <build><plugins><plugin><artifactId>maven-compiler-plugin</artifactId><version>3.14.0</version><configuration>
          <annotationProcessorPaths><path>${library}</path></annotationProcessorPaths>
          <compilerArgs><arg>-verbose</arg><arg>-Aschemas=\${basedir}/schemas</arg></compilerArgs>
        </configuration></plugin></plugins></build></project>`,
      'src/main/java/A.java': 'class A { com.google.auto.service.AutoService service; }',
    };
    const project = checkout(files, { MAVEN_OPTS: `${QUICK_JVM} -Dmaven.repo.local=${repository}` });
    expect(await project.build()).toMatchObject({ ok: true, compiled: ['A.java'] });
    expect(stateFilesNaming(project.root, [`${os.tmpdir()}/`, `${os.homedir()}/`])).toEqual([]);

    const home = scratch();
    fs.mkdirSync(path.join(home, '.m2'));
    fs.renameSync(repository, path.join(home, '.m2/repository'));
    const copy = restoredCopy(project, { HOME: home, MAVEN_OPTS: '' });
    copy.write({ mvnw: 'exit 1' });
    const { report, compiled, restored } = await copy.build();
    expect([report.ok, compiled, restored]).toEqual([true, [], []]);
    expect(report.modules[0].classpath.at(-1)).toContain(home);
  });

  const WHERE = {
    '2.13.18': `import scala.language.experimental.macros
      object Where {
        def file: String = macro find
        def find(c: scala.reflect.macros.blackbox.Context): c.Tree = { import c.universe._; q"\${c.enclosingPosition.source.path}" }
      }`,
    '3.3.7': `import scala.quoted.*
      object Where {
        inline def file: String = \${ find }
        def find(using q: Quotes): Expr[String] = Expr(q.reflect.Position.ofMacroExpansion.sourceFile.path)
      }`,
  };
  test.each(Object.keys(WHERE))(
    'of Scala %s travels by every way, and only what holds its path is compiled',
    async (scala) => {
      const dependencies = scala.startsWith('2') ? [`org.scala-lang:scala-reflect:${scala}`] : [];
      const project = checkout({
        'spelter.json': JSON.stringify({
          scala,
          modules: {
            core: { sources: ['core'], dependencies },
            app: { sources: ['app'], dependsOn: ['core'] },
            check: { sources: ['check'], dependsOn: ['core'] },
          },
        }),
        'core/Where.scala': WHERE[scala],
        'core/Id.java': 'public class Id {}',
        'app/Note.scala': 'case class Note(id: Id)',
        'check/Check.scala': 'object Check { def file = Where.file }',
      });
      const nginx = await startNginx(scratch());
      onTestFinished(async () => void (await nginx.stop()));
      Object.assign(project.env, { SPELTER_REMOTE_CACHE: nginx.url, SPELTER_REMOTE_CACHE_WRITE: '1' });
      const first = await project.build();
      expect(first.ok).toBe(true);
      expect(stateFilesNaming(project.root, [project.root, `${os.homedir()}/`])).toEqual(['out/check/Check$.class']);
      const second = checkout(sourcesOf(project), { SPELTER_REMOTE_CACHE: nginx.url });
      expect(await second.build()).toMatchObject({ compiled: ['Check.scala'], notices: [] });
      const third = checkout(sourcesOf(project));
      for (const name of ['core', 'app']) {
        const bytes = await engine.exportModule(await project.project(), name);
        await engine.importModules(await third.project(), [{ name, bytes }]);
      }
      expect(await third.build({ modules: ['app'] })).toMatchObject({ ok: true, compiled: [] });

      const copy = restoredCopy(project);
      const env = movedHome(copy.env, first.report.modules[0].classpath.at(-1));
      expect(await copy.build({ modules: ['app'], env })).toMatchObject({
        ok: true,
        compiled: [],
        restored: [],
      });

      const moved = await copy.build();
      expect([moved.compiled, moved.reasonsFor('Check.scala')]).toEqual([['Check.scala'], [{ kind: 'project-moved' }]]);
      expect(stateFilesNaming(copy.root, [project.root])).toEqual([]);
    },
  );

  /** Another home folder, and the dependency cache under another path. A link spares the test a second download. */
  function movedHome(env, jar) {
    const [home, cache] = [scratch(), path.join(scratch(), 'dependencies')];
    fs.symlinkSync(jar.slice(0, jar.search(/[\\/]https?[\\/]/)), cache, 'junction');
    return { ...env, HOME: home, XDG_CACHE_HOME: home, COURSIER_CACHE: cache };
  }

  function sourcesOf({ root }) {
    return new Map([...readTree(root)].filter(([file]) => !file.startsWith('.spelter')));
  }
});

describe('an exported module', () => {
  async function exported(files, name) {
    const shop = checkout(files);
    await shop.build();
    return { name: `${name}.spelter`, bytes: await engine.exportModule(await shop.project(), name) };
  }

  test('is imported alone', async () => {
    const shop = checkout(SHOP);
    await engine.importModules(await shop.project(), [await exported(SHOP, 'core')]);
    expect(await shop.build()).toMatchObject({ compiled: ['Till.java'], restored: [] });
    expect(await shop.differences()).toEqual([]);
  });

  test('is merged with one from another build, and what then differs is compiled', async () => {
    const cart = { 'core/shop/Cart.java': SHOP['core/shop/Cart.java'].replace('long', 'int') };
    const shop = checkout({ ...SHOP, 'core/shop/Old.java': 'package shop; class Old {}' });
    await shop.build();
    shop.remove('core/shop/Old.java');
    shop.write(cart);
    const files = [await exported({ ...SHOP, ...cart }, 'core'), await exported(SHOP, 'app')];
    expect(await engine.importModules(await shop.project(), files)).toEqual(['core', 'app']);
    const merged = await shop.build();
    expect(merged.compiled).toEqual(['Till.java']);
    expect(merged.reasonsFor('Till.java')).toMatchObject([{ kind: 'uses-changed-name', names: ['total'] }]);
    expect([...shop.products().keys()]).not.toContain('core/shop/Old.class');
  });

  test('that is damaged, or of another version or project, is refused and changes nothing', async () => {
    const [core, shop] = [await exported(SHOP, 'core'), checkout(SHOP)];
    const changed = (before, after) =>
      gzipSync(Buffer.from(gunzipSync(core.bytes).toString('latin1').replace(before, after), 'latin1'));
    for (const [bytes, message] of [
      [core.bytes.subarray(0, -9), 'is damaged'],
      [changed('shop/Cart.class', '../x/Cart.class'), 'is damaged'],
      [changed('"sharedCode":[]', '"sharedCode":{}'), 'is damaged'],
      [changed(/(?<=spelter module )\d/, '0'), 'another version'],
      [changed('"module":"core"', '"module":"cove"'), 'no module "cove"'],
    ] as const) {
      await expect(engine.importModules(await shop.project(), [core, { ...core, bytes }])).rejects.toThrow(message);
    }
    expect((await shop.build()).compiled).toEqual(SHOP_SOURCES);
  });

  const spelter = commandLine();
  test('travels by the command line, also into a jar', async () => {
    const from = spelter.project(SHOP);
    const to = spelter.project({
      ...SHOP,
      'spelter.json': SHOP['spelter.json'].replace('"sources"', '"output":"core.jar",$&'),
    });
    expect(await spelter.run(from, ['state', 'export', 'core', '--no-server'])).toMatchObject({ status: 0 });
    const imported = await spelter.json(to, ['state', 'import', path.join(from, 'core.spelter')]);
    expect(imported).toEqual({ ok: true, modules: ['core'] });
    expect(await at(to).build()).toMatchObject({ ok: true, compiled: ['Till.java'] });
    expect(await spelter.run(to, ['state', 'import'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^spelter: /),
    });
  });
});
