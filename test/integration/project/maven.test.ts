import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { classesOfReport, classesOfTool, maven, QUICK_TOOLS } from '../../support/build-tools';
import { commandLine, compiledBy, isAlive, PATIENTLY, replaceIn } from '../../support/command-line';
import { writeTree } from '../../support/java-tools';

const { env, start, run, json, project } = commandLine();
Object.assign(env, QUICK_TOOLS);

const pom = (inner = '') => `<project>
  <modelVersion>4.0.0</modelVersion><groupId>g</groupId><artifactId>one</artifactId><version>1</version>${inner}
</project>`;

test("Java, Scala, tests and processors build as Maven builds them, and so does init's spelter.json", async () => {
  const root = project('test/fixtures/maven');
  const report = await json(root, ['build']);
  expect(report.diagnostics).toEqual([]);
  const classes = classesOfReport(root, report);
  const theirs = () => classesOfTool(root, ['processor', 'model', 'pricing', 'app'], () => 'target');
  expect(theirs()).toEqual({});
  await maven(root, ['test-compile']);
  expect(classes).toEqual(theirs());
  expect(classes.model).toContain('tickets/ShowLabel.class');
  const classpaths = ({ modules }) =>
    Object.fromEntries(
      modules.map(({ name, classpath }) => [name, classpath.map((entry) => path.basename(entry)).sort()]),
    );
  expect(classpaths(report).model).toContain('processor');
  expect(classpaths(report).pricing, 'what is provided upstream').toEqual([
    'model',
    'pricing',
    'scala-library-2.13.18.jar',
  ]);
  expect((await json(root, ['build', 'pricing'])).modules).toHaveLength(3);
  const seat = (folder) => fs.readFileSync(path.resolve(root, folder, 'tickets/Usher.class'));
  expect(seat(report.modules.find(({ name }) => name === 'model').output)).toEqual(seat('model/target/classes'));

  replaceIn(root, 'model/src/main/java/tickets/Seat.java', 'int row', 'short row');
  expect(compiledBy(await json(path.join(root, 'model'), ['build']))).toEqual(['Price.scala', 'Seat.java']);
  expect(await run(root, ['run'])).toMatchObject({ stdout: 'Show 37 EUR Jsoup\n', stderr: '' });

  await run(root, ['init']);
  const written = fs.readFileSync(path.join(root, 'spelter.json'), 'utf8');
  expect(written).toContain('"junit:junit:4.13.2"');
  expect(written).not.toContain(root);
  const rebuilt = await json(root, ['build', '--rebuild']);
  expect(classesOfReport(root, rebuilt)).toEqual(classes);
  expect(classpaths(rebuilt).pricing).toEqual(classpaths(report).pricing);
  expect((await run(root, ['run'])).stdout).toBe('Show 37 EUR Jsoup\n');
});

test("init keeps a POM's exclusions, and leaves a module without any to follow dependencies", async () => {
  const junit = (exclusions) =>
    `<dependencies><dependency><groupId>junit</groupId><artifactId>junit</artifactId><version>4.13.2</version>${exclusions}</dependency></dependencies>`;
  const hamcrest =
    '<exclusions><exclusion><groupId>org.hamcrest</groupId><artifactId>*</artifactId></exclusion></exclusions>';
  const root = project({
    'pom.xml': pom('<packaging>pom</packaging><modules><module>lean</module><module>full</module></modules>'),
    'lean/pom.xml': pom(junit(hamcrest)).replace('one', 'lean'),
    'full/pom.xml': pom(junit('')).replace('one', 'full'),
    'lean/src/main/java/A.java': 'class A {}',
    'full/src/main/java/B.java': 'class B {}',
  });
  expect(await json(root, ['init', '--no-server'])).toMatchObject({ modules: ['lean', 'full'], warnings: [] });
  const { lean, full } = JSON.parse(fs.readFileSync(path.join(root, 'spelter.json'), 'utf8')).modules;
  expect([lean.transitive, full.transitive]).toEqual([false, undefined]);
  const { modules } = await json(root, ['build']);
  expect(modules.map(({ classpath }) => classpath.slice(1).map((jar) => path.basename(jar)))).toEqual([
    ['junit-4.13.2.jar'],
    ['junit-4.13.2.jar', 'hamcrest-core-1.3.jar'],
  ]);
});

test("a change to a POM is imported, and Maven's own error is shown", async () => {
  const root = project({ 'pom.xml': pom(), 'src/main/java/A.java': 'class A { org.jsoup.Jsoup parser; }' });
  expect(await run(root, ['build'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^Imported 1 module from Maven/),
  });
  expect((await run(root, ['build'])).stderr).not.toContain('Imported');

  const jsoup = (version) =>
    pom(
      `<dependencies><dependency><groupId>org.jsoup</groupId><artifactId>jsoup</artifactId>${version}</dependency></dependencies>`,
    );
  writeTree(root, { 'pom.xml': jsoup('') });
  const { status, stderr } = await run(root, ['build']);
  expect(stderr).toMatch(
    /^spelter: Maven could not describe the project[^]*'dependencies.dependency.version' for org.jsoup:jsoup:jar is missing/,
  );
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(status).toBe(2);

  writeTree(root, { 'pom.xml': jsoup('<version>1.19.1</version>') });
  expect((await run(root, ['build'])).status).toBe(0);
});

test("a processor's version may be managed, and what Spelter can't follow is named", async () => {
  const service = '<groupId>com.google.auto.service</groupId><artifactId>auto-service</artifactId>';
  const root = project({
    'pom.xml': pom(`
      <dependencyManagement><dependencies><dependency>${service}<version>1.1.1</version></dependency></dependencies></dependencyManagement>
      <build>
        <resources><resource><directory>src/main/resources</directory><filtering>true</filtering></resource></resources>
        <plugins><plugin><artifactId>maven-compiler-plugin</artifactId><version>3.14.0</version>
          <configuration><annotationProcessorPaths><path>${service}</path></annotationProcessorPaths></configuration>
        </plugin></plugins>
      </build>`),
    'build.gradle': '',
    'src/main/java/A.java': 'class A {}',
    'src/main/kotlin/B.kt': 'class B',
    'src/main/resources/version.txt': '${project.version}',
  });
  const { modules, warnings } = await json(root, ['import']);
  const { javacOptions } = modules[0];
  expect(javacOptions[javacOptions.indexOf('-processorpath') + 1].split(path.delimiter)[0]).toMatch(
    /auto-service-1\.1\.1\.jar$/,
  );
  expect(warnings).toEqual([
    expect.stringContaining("builds for Maven and Gradle, and Spelter took Maven's"),
    expect.stringContaining('Kotlin sources in src/main/kotlin'),
  ]);
});

test("the project's wrapper is used, and Ctrl-C ends it with all that it started", async () => {
  const root = project({ 'pom.xml': pom(), mvnw: 'sleep 600 &\necho $! > pid.new\nmv pid.new pid\nwait\n' });
  const { child, ended } = start(root, ['build']);
  await expect.poll(() => fs.existsSync(path.join(root, 'pid')), PATIENTLY).toBe(true);
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 2, stderr: 'spelter: Cancelled.\n' });
  await expect.poll(() => isAlive(Number(fs.readFileSync(path.join(root, 'pid'), 'utf8'))), PATIENTLY).toBe(false);
});
