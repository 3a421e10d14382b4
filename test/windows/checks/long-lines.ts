import assert from 'node:assert/strict';
import fs from 'node:fs';
import { type Check, Project } from '../project';

const LONG_NAME = 'long'.repeat(25);
/** Their paths come to more than the 32,767 characters of a command line. */
const MANY = Array.from({ length: 260 }, (_, n) => `${LONG_NAME}${n}`);

/** With a classpath and a list of sources that are each too long. */
function largeProject(language: 'java' | 'scala', main: string, scala?: string) {
  const classpath = [...MANY.map((name) => `lib/${name}`), 'lib/l.jar'];
  const p = new Project({
    'spelter.json': { scala, modules: { main: { sources: ['src'], classpath } } },
    [`src/Main.${language}`]: main,
    ...Object.fromEntries(MANY.map((name) => [`src/${name}.${language}`, 'package empty;'])),
  });
  for (const name of MANY) fs.mkdirSync(p.at(`lib/${name}`), { recursive: true });
  p.library('lib/l.jar', 42);
  return p;
}

async function useTools(p: Project) {
  assert.match(await p.spelter(['run', 'Main', 'a "b" %PATH% & ä']), /42 true/);
  assert.match(await p.spelter(['console'], { input: 'lib.L.N + 100\n' }), /142/);
  await p.spelter(['doc', '--out', 'pages']);
  assert.ok(fs.readdirSync(p.at('pages'), { recursive: true }).some((page) => /Main\$?\.html$/.test(page)));
}

const ARGUMENT = String.raw`"a \"b\" %PATH% & \u00e4"`;

export const LONG_LINES: Record<string, Check> = {
  'run, console and doc take more of Java than a command line holds': {
    run: () =>
      useTools(
        largeProject(
          'java',
          `public class Main { public static void main(String[] x) throws Exception {
            System.out.println(lib.L.class.getField("N").get(null) + " " + x[0].equals(${ARGUMENT})); } }`,
        ),
      ),
  },
  ...Object.fromEntries(
    [['2.12.20'], ['2.13.18'], ['3.3.7', 'org.scala-lang:scaladoc_3:3.3.7']].map(([scala, ...tools]) => [
      `run, console and doc take more of Scala ${scala} than a command line holds`,
      {
        needs: { scala, tools },
        run: () =>
          useTools(
            largeProject(
              'scala',
              `object Main { def main(x: Array[String]): Unit =
                println(classOf[lib.L].getField("N").get(null).toString + " " + (x(0) == ${ARGUMENT})) }`,
              scala,
            ),
          ),
      },
    ]),
  ),
  'paths are longer than 260 characters': {
    needs: { scala: '2.13.18' },
    async run() {
      const [folder, name] = ['/', '.'].map((separator) => MANY.slice(0, 3).join(separator));
      const p = new Project({
        'spelter.json': { scala: '2.13.18', modules: { main: { sources: ['src'] } } },
        [`src/${folder}/A.java`]: `package ${name}; public class A { public static int f() { return 1; } }`,
        [`src/${folder}/B.scala`]: `package ${name}\nobject B { def main(x: Array[String]): Unit = println("is " + A.f()) }`,
      });
      await p.spelter(['build']);
      p.edit(`src/${folder}/A.java`, 'int f() { return 1', 'long f() { return 2');
      assert.match(await p.spelter(['run']), /is 2/);
      await p.spelter(['verify']);
      await p.spelter(['clean']);
    },
  },
};
