import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { startTool } from '../../../extension/project/importers/tool-process';
import { pom } from '../../support/poms';
import { type Check, Project, spelterIn } from '../project';

const SOURCES = {
  'src/main/java/p/A.java': 'package p; class A { public static void main(String[] x) { System.out.println(B.f()); } }',
  'src/main/java/p/B.java': 'package p; class B { static int f() { return 41; } }',
};
export const MAVEN_PROJECT = { ...SOURCES, 'pom.xml': pom('shop'), 'src/main/resources/r.txt': 'r' };

async function importAndEdit(p: Project, env: object) {
  assert.match(await p.spelter(['run'], { env }), /^41\s*$/m);
  p.edit('src/main/java/p/B.java', 'int f() { return 41', 'long f() { return 42');
  const again = await spelterIn(p.root.toLowerCase(), ['build'], { env });
  assert.match(again, /A\.java +uses/);
  assert.doesNotMatch(again, /Imported/i);
  assert.match(await p.spelter(['run'], { env }), /^42\s*$/m);
}

export const BUILD_TOOLS: Record<string, Check> = {
  "a batch file's arguments stay text": {
    isQuick: true,
    async run() {
      const p = new Project({
        'Echo.java': `class Echo { public static void main(String[] x) throws Exception {
          java.nio.file.Files.write(java.nio.file.Path.of("heard"), java.util.List.of(x)); } }`,
        'tool.cmd': '@echo off\r\njava Echo.java %*\r\n',
      });
      // No % is tried. Wine's cmd expands it wherever it comes from, and Windows' own doesn't.
      const args = ['plain', 'a b', '-Dx=y;z', '< in', 'a "b & c" d', '^|>(!x!)', 'C:\\a b\\', 'ä'];
      const child = startTool([p.at('tool.cmd'), ...args], p.root, process.env, 'ignore');
      let printed = '';
      for (const stream of [child.stdout, child.stderr]) stream?.on('data', (text) => (printed += text));
      assert.deepEqual(await once(child, 'close'), [0, null], printed);
      assert.deepEqual(fs.readFileSync(p.at('heard'), 'utf8').trimEnd().split('\r\n'), args);
    },
  },
  'mvn.cmd imports a project': {
    needs: { buildTool: 'maven' },
    run: ({ bin, repository }) =>
      importAndEdit(new Project(MAVEN_PROJECT), {
        // Wine's cmd can't run the line of mvn.cmd that finds this jar.
        CLASSWORLDS_JAR: path.join(bin, '..', 'boot', 'plexus-classworlds-2.8.0.jar'),
        PATH: `${bin};${process.env.PATH}`,
        MAVEN_ARGS: `--offline -Dmaven.repo.local=${repository}`,
      }),
  },
  'gradlew.bat imports a project': {
    needs: { buildTool: 'gradle' },
    run({ bin }) {
      const p = new Project({
        ...SOURCES,
        'settings.gradle': "rootProject.name = 'shop'",
        'build.gradle': "plugins { id 'java' }\nassert System.getProperty('motto') == 'this & that'",
        'gradle.properties': 'org.gradle.jvmargs=-Xmx512m "-Dmotto=this & that"',
        // A real wrapper would download Gradle.
        'gradlew.bat': `@"${bin}\\gradle.bat" --offline %*\r\n`,
      });
      return importAndEdit(p, { GRADLE_USER_HOME: p.at('../gradle') });
    },
  },
};
