import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { type Check, Project } from '../project';

const MODULES = {
  a: { sources: ['a'], classpath: ['lib/l.jar'], output: 'out/a.jar' },
  b: { sources: ['b'], dependsOn: ['a'] },
};
const JAVA = {
  'spelter.json': { modules: MODULES },
  'a/A.java': 'package p;\r\npublic class A { public static int f() { return lib.L.N; } }\r\n',
  'b/B.java': 'public class B { public static void main(String[] x) { System.out.println("is " + p.A.f()); } }',
};
const SCALA = {
  'a/A.scala': 'package p\r\nobject A { def f: Int = lib.L.N }\r\n',
  'b/B.scala': 'object B { def main(x: Array[String]): Unit = println("is " + p.A.f) }',
};
const MACROS = {
  '2.13.18':
    'package p\nimport scala.language.experimental.macros\nobject A { def f: Int = macro g\n' +
    'def g(c: scala.reflect.macros.blackbox.Context): c.Tree = c.universe.Literal(c.universe.Constant(lib.L.N + 0)) }',
  '3.3.7':
    'package p\nimport scala.quoted.*\nobject A { inline def f: Int = ${ g }\n' +
    'def g(using Quotes): Expr[Int] = Expr(classOf[lib.L].getField("N").getInt(null)) }',
};
/** Has a file open, as a scanner does, until its time is up or its input ends. */
const HOLDER = `class Holder { public static void main(String[] x) throws Exception {
  try (var file = new java.io.FileInputStream(x[0])) { System.out.println("open"); System.in.read(); Thread.sleep(Long.parseLong(x[1])); } } }`;

/** `edit` changes the module `a`, so that its jar needs packing. */
async function useJars(p: Project, edit: () => void, { staysWarm = true } = {}) {
  const run = async (...args: string[]) => {
    const printed = await p.spelter(args);
    const log = fs.existsSync(p.at('.spelter/last.log')) ? fs.readFileSync(p.at('.spelter/last.log'), 'utf8') : '';
    if (staysWarm) assert.doesNotMatch(log, /is still open/);
    return printed;
  };
  p.library('lib/l.jar', 1);
  p.library('next.jar', 2);
  assert.match(await run('run'), /is 1/);
  fs.renameSync(p.at('next.jar'), p.at('lib/l.jar'));
  assert.match(await run('run'), /is 2/);
  edit();
  await run('build', '--pack');
  assert.equal(fs.readFileSync(p.at('out/a.jar'), 'latin1').split('PK\x05\x06').length - 1, 1);
  await run('verify');
  await run('clean');
  assert.deepEqual(fs.readdirSync(p.at('out')), []);
  assert.match(await run('run'), /is 2/);
  p.delete();
}

async function hold(p: Project, file: string, ms: number) {
  p.write('Holder.java', HOLDER);
  const holder = spawn('java', ['-XX:TieredStopAtLevel=1', 'Holder.java', file, String(ms)], { cwd: p.root });
  await once(holder.stdout, 'data');
  return () => (holder.stdin.end(), once(holder, 'close'));
}

export const OPEN_FILES: Record<string, Check> = {
  'Java leaves no jar open': {
    isQuick: true,
    run() {
      const p = new Project(JAVA);
      return useJars(p, () => p.edit('a/A.java', 'int f', 'long f'));
    },
  },
  ...Object.fromEntries(
    ['2.12.20', '2.13.18', '3.3.7', '3.8.4'].map((scala): [string, Check] => [
      `Scala ${scala} leaves no jar open`,
      {
        ...(scala === '2.13.18' && { isQuick: true }),
        needs: { scala },
        run() {
          const p = new Project({ ...SCALA, 'spelter.json': { scala, modules: MODULES } });
          return useJars(p, () => p.edit('a/A.scala', 'Int', 'Long'));
        },
      },
    ]),
  ),
  ...Object.fromEntries(
    Object.entries(MACROS).map(([scala, macro]): [string, Check] => [
      `a macro of Scala ${scala} leaves no jar open`,
      {
        needs: { scala },
        run() {
          const dependencies = scala.startsWith('2') ? [`org.scala-lang:scala-reflect:${scala}`] : [];
          const modules = { ...MODULES, a: { ...MODULES.a, dependencies } };
          const p = new Project({ ...SCALA, 'a/A.scala': macro, 'spelter.json': { scala, modules } });
          return useJars(p, () => p.edit('a/A.scala', 'def g', 'def h = 1\ndef g'));
        },
      },
    ]),
  ),
  'a failed run of Scala 3 leaves no jar open': {
    needs: { scala: '3.3.7' },
    async run() {
      const p = new Project({ ...SCALA, 'spelter.json': { scala: '3.3.7', modules: MODULES } });
      p.library('lib/l.jar', 1);
      p.edit('a/A.scala', 'Int', 'String');
      assert.match(await p.spelter(['build'], { status: 1 }), /A\.scala:2/);
      await p.spelter(['clean']);
      p.delete();
    },
  },
  'a jar that a processor leaks is freed by ending its worker': {
    async run() {
      const p = new Project({
        'spelter.json': {
          modules: {
            leak: { sources: ['leak'] },
            a: { ...MODULES.a, dependsOn: ['leak'], javacOptions: ['-processor', 'Leak'] },
          },
        },
        'leak/Leak.java': `import java.util.*; import javax.annotation.processing.*;
          @SupportedAnnotationTypes("*") public class Leak extends AbstractProcessor {
            public boolean process(Set<? extends javax.lang.model.element.TypeElement> all, RoundEnvironment round) {
              try { System.getProperties().put(new Object(), new java.util.zip.ZipFile("lib/l.jar")); }
              catch (java.io.IOException e) { throw new RuntimeException(e); }
              return false; } }`,
        'a/A.java': JAVA['a/A.java'],
      });
      p.library('lib/l.jar', 1);
      await p.spelter(['build']);
      assert.match(fs.readFileSync(p.at('.spelter/last.log'), 'utf8'), /l\.jar is still open/);
      p.delete();
    },
  },
  'a build waits for a scanner, and names a file that stays open': {
    isQuick: true,
    async run() {
      const p = new Project(JAVA);
      p.library('lib/l.jar', 1);
      await p.spelter(['build']);
      const product = '.spelter\\out\\b\\B.class';
      const release = await hold(p, product, 0);
      p.edit('b/B.java', '"is ', '"was ');
      assert.match(await p.spelter(['build'], { status: 2 }), /Another program holds the file.*B\.class/s);
      await release();

      const releaseSoon = await hold(p, product, 1500);
      await Promise.all([releaseSoon(), p.spelter(['build'])]);
      assert.match(await p.spelter(['run']), /was 1/);
    },
  },
  'a jar is updated while a program runs from it, and packed afterwards': {
    async run() {
      const p = new Project(JAVA);
      p.library('lib/l.jar', 1);
      await p.spelter(['build']);
      const release = await hold(p, 'out\\a.jar', 0);
      for (const term of [1, 2, 3]) {
        p.edit('a/A.java', 'lib.L.N', `${term} + lib.L.N`);
        await p.spelter(['build']);
      }
      assert.match(await p.spelter(['build', '--pack'], { status: 2 }), /a\.jar .*Another program has it open/s);
      await release();
      await p.spelter(['build', '--pack']);
      assert.match(await p.spelter(['run']), /is 7/);
    },
  },
};
