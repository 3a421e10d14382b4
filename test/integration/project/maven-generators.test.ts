// Maven's generators and resource processing are part of the build, and run only when what they read has changed.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { commandLine, compiledBy, PATIENTLY, replaceIn } from '../../support/command-line';
import { writeTree } from '../../support/java-tools';
import { artifact, compiler, execution, plugin, pom, reactor } from '../../support/poms';

const { env, start, run, json, project } = commandLine();

const antrun = (phase, tasks) =>
  plugin('org.apache.maven.plugins:maven-antrun-plugin:3.1.0', {
    executions: [execution('ant', 'run', { target: tasks }, phase)],
  });
const exec = (goal, configuration, phase) =>
  plugin('org.codehaus.mojo:exec-maven-plugin:3.5.0', { executions: [execution('exec', goal, configuration, phase)] });
const templating = plugin('org.codehaus.mojo:templating-maven-plugin:3.1.0', {
  executions: [execution('stamp', 'filter-sources')],
});
const PRINTS_RESOURCES = `
  static String read(String name) throws Exception {
    try (var found = Main.class.getResourceAsStream("/" + name)) { return found == null ? "none" : new String(found.readAllBytes()); }
  }`;

/** What the program prints, and whether Maven had to run for it. */
async function outcome(root) {
  const { status, stdout, stderr } = await run(root, ['run']);
  return [status === 0 ? stdout.trim() : stderr, stderr.includes('Imported') ? 'asked' : 'not asked'];
}

function stamped() {
  return project({
    'pom.xml': pom('app', {
      properties: { made: '${maven.build.timestamp}' },
      plugins: [
        compiler(),
        templating,
        antrun(
          'process-resources',
          '<concat destfile="${project.build.outputDirectory}/joined.txt"><fileset dir="parts"/></concat>' +
            '<move file="${project.build.outputDirectory}/here.txt" tofile="${project.build.outputDirectory}/there.txt"/>',
        ),
      ],
      build: {
        resources: {
          resource: [
            { directory: 'src/main/resources', filtering: true, includes: { include: '*.properties' } },
            { directory: 'src/main/resources', excludes: { exclude: '*.properties' } },
            { directory: '.', targetPath: 'legal', includes: { include: 'LICENSE' } },
          ],
        },
      },
    }),
    LICENSE: 'free',
    'parts/1.txt': 'a',
    'src/main/resources/app.properties': 'v${project.version}',
    'src/main/resources/plain.txt': '${plain}',
    'src/main/resources/here.txt': 'moved',
    'src/main/java-templates/Stamp.java': 'class Stamp { static String text() { return "one ${project.version}"; } }',
    'src/main/java-templates/Dated.java': '// Made at ${made}\nclass Dated {}',
    'src/main/java/Main.java': `public class Main { ${PRINTS_RESOURCES}
      public static void main(String[] given) throws Exception {
        System.out.print(Stamp.text());
        for (var name : "app.properties plain.txt legal/LICENSE joined.txt here.txt there.txt".split(" ")) System.out.print(" " + read(name));
      } }`,
  });
}

test("a generator's input runs it again, with that as the reason, and no other file does", async () => {
  const root = stamped();
  expect(await outcome(root)).toEqual(['one 1.4.2 v1.4.2 ${plain} free a none moved', 'asked']);

  replaceIn(root, 'src/main/java/Main.java', 'print(Stamp.text())', 'print("> " + Stamp.text())');
  writeTree(root, {
    'src/main/java/other/Other.java': 'package other; class Other {}',
    'src/main/resources/plain.txt': 'edited',
    LICENSE: 'open',
    'build.log': '',
  });
  expect(await outcome(root)).toEqual(['> one 1.4.2 v1.4.2 edited open a none moved', 'not asked']);

  replaceIn(root, 'src/main/java-templates/Stamp.java', 'one', 'two');
  const report = await json(root, ['build']);
  expect(report.modules[0].waves[0].sources).toMatchObject([
    {
      path: '.spelter/generated/target/generated-sources/java-templates/Stamp.java',
      reasons: [
        { kind: 'regenerated', by: 'templating:filter-sources', changed: ['src/main/java-templates/Stamp.java'] },
      ],
    },
  ]);
  expect((await run(root, ['why', 'Stamp.java'])).stdout).toContain(
    'was generated again by `templating:filter-sources`, as `Stamp.java` changed',
  );

  replaceIn(root, 'src/main/java-templates/Stamp.java', 'two', 'one');
  expect(await outcome(root), 'as on a branch that is visited again').toEqual([
    expect.stringContaining('> one'),
    'not asked',
  ]);
  fs.rmSync(path.join(root, '.spelter/generated'), { recursive: true });
  expect(await outcome(root)).toEqual(['> one 1.4.2 v1.4.2 edited open a none moved', 'not asked']);

  for (const [file, text, printed] of [
    ['src/main/resources/app.properties', 'w${project.artifactId}', ' wapp '],
    ['parts/2.txt', 'b', ' ab '],
    ['src/main/resources/here.txt', 'again', ' none again'],
  ]) {
    writeTree(root, { [file]: text });
    expect(await outcome(root), file).toEqual([expect.stringContaining(printed), 'asked']);
  }
});

test('watching follows a template, and verify tells of a file that the tool would not make', async () => {
  const root = stamped();
  replaceIn(
    root,
    'src/main/resources/app.properties',
    'v${project.version}',
    '${maven.build.timestamp} ${project.build.directory} ${env.SHADE}',
  );
  const { child, printed, ended } = start(root, ['build', '--watch', '--json'], { env: { SHADE: 'red' } });
  const reports = () =>
    printed.stdout
      .split('\n')
      .filter((line) => line.endsWith('}'))
      .map((line) => JSON.parse(line));
  await expect.poll(() => reports().length, PATIENTLY).toBe(1);
  replaceIn(root, 'src/main/java-templates/Stamp.java', 'one', 'two');
  await expect.poll(() => reports().slice(1).flatMap(compiledBy), PATIENTLY).toEqual(['Stamp.java']);
  child.kill('SIGINT');
  await ended;

  const verify = (SHADE) => run(root, ['verify', '--against-tool'], { env: { SHADE } });
  expect(fs.readFileSync(path.join(root, '.spelter/out/app/app.properties'), 'utf8')).toContain(
    `${path.join(root, 'target')} red`,
  );
  expect(await verify('red')).toMatchObject({ status: 0 });
  writeTree(root, { '.spelter/out/app/stray.txt': '' });
  expect(await verify('blue')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("app: stray.txt. Not in Maven's build.\n1 difference from Maven's build."),
  });
  expect(fs.readFileSync(path.join(root, '.spelter/out/app/app.properties'), 'utf8')).toContain('blue');
});

test("a goal that runs the project's classes gets them, and a compile error is still Spelter's", async () => {
  const root = project({
    'pom.xml': pom('app', {
      plugins: [
        compiler(),
        exec(
          'java',
          { mainClass: 'Table', arguments: { argument: '${project.build.outputDirectory}/table.txt' } },
          'process-classes',
        ),
      ],
    }),
    'src/main/java/Table.java': `public class Table { public static void main(String[] given) throws Exception {
      java.nio.file.Files.writeString(java.nio.file.Path.of(given[0]), "one" + missing); } }`,
  });
  expect(await json(root, ['build'])).toMatchObject({
    outcome: 'failed',
    diagnostics: [{ path: 'src/main/java/Table.java', line: 2 }],
  });
  const table = () => fs.readFileSync(path.join(root, '.spelter/out/app/table.txt'), 'utf8');
  replaceIn(root, 'src/main/java/Table.java', ' + missing', '');
  expect([(await run(root, ['build'])).status, table()]).toEqual([0, 'one']);
  replaceIn(root, 'src/main/java/Table.java', 'one', 'two');
  expect([(await run(root, ['build'])).status, table()]).toEqual([0, 'two']);
});

test("a class that a goal rewrites is the one that runs, and one that it unpacks gives way to the project's", async () => {
  const classes = '${project.build.outputDirectory}';
  const artifactItem = artifact('org.jsoup:jsoup:1.19.1', { outputDirectory: classes, includes: 'org/jsoup/*.class' });
  const root = project({
    'pom.xml': pom('app', {
      plugins: [
        compiler(),
        plugin('org.apache.maven.plugins:maven-dependency-plugin:3.8.1', {
          executions: [execution('unpack', 'unpack', { artifactItems: { artifactItem } }, 'generate-resources')],
        }),
        antrun(
          'process-classes',
          `<replace file="${classes}/Main.class" token="plain" value="woven" encoding="ISO-8859-1"/>`,
        ),
      ],
    }),
    'src/main/java/org/jsoup/Jsoup.java':
      'package org.jsoup; public class Jsoup { public static String own() { return " own"; } }',
    'src/main/java/Main.java': `public class Main { org.jsoup.Progress<String> unpacked;
      public static void main(String[] given) { System.out.print("plain" + org.jsoup.Jsoup.own()); } }`,
  });
  expect(await outcome(root)).toEqual(['woven own', 'asked']);
  replaceIn(root, 'src/main/java/Main.java', '"plain"', '"plain again"');
  expect(await outcome(root)).toEqual(['woven again own', 'asked']);
});

test("what is unpacked from a sibling's jar follows that sibling's resources", async () => {
  const artifactItem = artifact('demo:texts:1.4.2', {
    outputDirectory: '${project.build.outputDirectory}/copied',
    includes: '*.txt',
  });
  const root = project({
    'pom.xml': reactor('texts', 'app'),
    'texts/pom.xml': pom('texts'),
    'texts/src/main/java/Texts.java': 'class Texts {}',
    'texts/src/main/resources/motto.txt': 'one',
    'app/pom.xml': pom('app', {
      dependencies: [artifact('demo:texts:1.4.2')],
      plugins: [
        compiler(),
        plugin('org.apache.maven.plugins:maven-dependency-plugin:3.8.1', {
          executions: [execution('unpack', 'unpack', { artifactItems: { artifactItem } }, 'generate-resources')],
        }),
      ],
    }),
    'app/src/main/java/Main.java': `public class Main { ${PRINTS_RESOURCES}
      public static void main(String[] given) throws Exception { System.out.print(read("copied/motto.txt")); } }`,
  });
  expect(await outcome(root)).toEqual(['one', 'asked']);
  replaceIn(root, 'texts/src/main/java/Texts.java', '{}', '{ int size; }');
  expect(await outcome(root)).toEqual(['one', 'not asked']);
  writeTree(root, { 'texts/src/main/resources/motto.txt': 'two' });
  expect(await outcome(root)).toEqual(['two', 'asked']);
});

test('a script that writes into target by name, a parent beside the project, and the commit are inputs', async () => {
  const addSource = execution('add', 'add-source', { sources: { source: '${project.build.directory}/made' } });
  const top = project({
    'base/pom.xml': pom('base', { packaging: 'pom', properties: { colour: 'red' } } as object),
    'app/pom.xml': pom('app', {
      parent: artifact('demo:base:1.4.2', { relativePath: '../base' }),
      plugins: [
        compiler(),
        exec('exec', { executable: 'sh', arguments: { argument: ['make.sh', '${colour}'] } }, 'generate-sources'),
        plugin('org.codehaus.mojo:build-helper-maven-plugin:3.6.0', { executions: [addSource] }),
        antrun(
          'generate-resources',
          '<exec executable="git" output="${project.basedir}/target/subject"><arg line="log -1 --format=%s"/></exec><copy file="${project.basedir}/target/subject" todir="${project.build.outputDirectory}"/>',
        ),
      ],
    } as object),
    'app/make.sh': `mkdir -p target/made; echo "class Made { static String text = \\"$1 $(cat word)\\"; }" > target/made/Made.java`,
    'app/word': 'kettle',
    'app/src/main/java/Main.java': `public class Main { ${PRINTS_RESOURCES}
      public static void main(String[] given) throws Exception { System.out.print(Made.text + " " + read("subject")); } }`,
  });
  const commit = (subject) =>
    execFileSync(
      'git',
      ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', 'commit', '-q', '--allow-empty', '-m', subject],
      { cwd: top },
    );
  execFileSync('git', ['init', '-q'], { cwd: top });
  commit('first');
  const root = path.join(top, 'app');
  expect(await outcome(root)).toEqual(['red kettle first', 'asked']);
  replaceIn(root, 'src/main/java/Main.java', 'print(Made', 'print("> " + Made');
  expect(await outcome(root)).toEqual(['> red kettle first', 'not asked']);
  writeTree(root, { word: 'teapot' });
  expect(await outcome(root)).toEqual(['> red teapot first', 'asked']);
  replaceIn(top, 'base/pom.xml', 'red', 'blue');
  expect(await outcome(root)).toEqual(['> blue teapot first', 'asked']);
  commit('second');
  expect(await outcome(root)).toEqual(['> blue teapot second', 'asked']);
  expect(await run(root, ['verify', '--against-tool'])).toMatchObject({ status: 0 });
});

test('what Maven fails on stops only the modules that need it, and a wrapper that fails gives way', async () => {
  const root = project({
    'pom.xml': reactor('core', 'lost', 'after', 'parser'),
    mvnw: 'echo "could not download the distribution" >&2; exit 1',
    'core/pom.xml': pom('core'),
    'core/src/main/java/Core.java': 'class Core {}',
    'lost/pom.xml': pom('lost', { dependencies: [artifact('org.jsoup:jsoup:0.0.0-never')] }),
    'lost/src/main/java/Lost.java': 'class Lost {}',
    'after/pom.xml': pom('after', { dependencies: [artifact('demo:lost:1.4.2')] }),
    'after/src/main/java/After.java': 'class After {}',
    'parser/pom.xml': pom('parser', {
      dependencies: [artifact('org.antlr:antlr4-runtime:4.13.2')],
      plugins: [
        compiler(),
        plugin('org.antlr:antlr4-maven-plugin:4.13.2', { executions: [execution('parser', 'antlr4')] }),
      ],
    }),
    'parser/src/main/antlr4/Sum.g4': "grammar Sum; sum : DIGIT '+' unknown ; DIGIT : [0-9] ;",
  });
  const first = await json(root, ['build', 'core']);
  expect(first).toMatchObject({
    ok: true,
    diagnostics: [{ message: expect.stringMatching(/mvnw could not start Maven.*could not download/) }],
  });
  const messages = async () => (await json(root, ['build'])).diagnostics.map(({ message }) => message);
  expect(await messages()).toEqual([
    expect.stringMatching(/^Maven could not prepare this module[^]*org.jsoup:jsoup:jar:0.0.0-never/),
    expect.stringMatching(/^Maven could not prepare this module[^]*Sum.g4.*undefined rule: unknown/),
  ]);
  replaceIn(root, 'parser/src/main/antlr4/Sum.g4', 'unknown', 'DIGIT');
  expect(compiledBy(await json(root, ['build', 'parser']))).toContain('SumParser.java');
});

test('a property in MAVEN_OPTS is an input, and its other options are none', async () => {
  const root = project({
    'pom.xml': pom('app', { build: { resources: { resource: { directory: 'texts', filtering: true } } } }),
    'texts/stage.txt': '${stage}',
    'src/main/java/Main.java': `public class Main { ${PRINTS_RESOURCES}
      public static void main(String[] given) throws Exception { System.out.println(read("stage.txt")); } }`,
  });
  const usual = env.MAVEN_OPTS;
  const outcomeWith = (options: string) => {
    env.MAVEN_OPTS = `${usual ?? ''} ${options}`;
    return outcome(root).finally(() => (env.MAVEN_OPTS = usual));
  };
  expect(await outcomeWith('-Dstage=draft')).toEqual(['draft', 'asked']);
  expect(await outcomeWith('-Xmx700m -Dstage=draft')).toEqual(['draft', 'not asked']);
  expect(await outcomeWith('-Dstage=final')).toEqual(['final', 'asked']);
});

test("verify blames Maven only for what fails without Spelter's extension", async () => {
  const failing = (name: string, fail: string) => ({
    [`${name}/pom.xml`]: pom(name, { plugins: [compiler(), antrun('generate-sources', fail)] }),
    [`${name}/src/main/java/A.java`]: 'class A {}',
  });
  const root = project({
    'pom.xml': reactor('shy', 'broken'),
    ...failing('shy', '<fail if="spelter.request" message="Not while I am watched"/>'),
    ...failing('broken', '<fail message="Never"/>'),
  });
  expect((await json(root, ['verify', '--against-tool'])).differences).toEqual([
    { module: 'shy', kind: 'verdict', subject: expect.stringMatching(/^Only Spelter's build fails[^]*watched/) },
  ]);
});

test('a parent that the import itself downloads is not taken for one that was edited meanwhile', async () => {
  const name = `parent-${process.pid}`;
  onTestFinished(() =>
    fs.rmSync(path.join(os.homedir(), '.m2/repository/demo', name), { recursive: true, force: true }),
  );
  const remote = project({ [`demo/${name}/1.4.2/${name}-1.4.2.pom`]: pom(name, { packaging: 'pom' } as object) });
  const root = project({
    'pom.xml': pom('app', {
      parent: artifact(`demo:${name}:1.4.2`),
      repositories: { repository: { id: 'near', url: pathToFileURL(remote).href } },
    } as object),
    'src/main/java/Main.java': 'public class Main { public static void main(String[] given) { System.out.print(1); } }',
  });
  expect(await outcome(root)).toEqual(['1', 'asked']);
  expect(await outcome(root)).toEqual(['1', 'not asked']);
});
