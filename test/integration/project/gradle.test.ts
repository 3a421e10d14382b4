import { expect, test } from 'vitest';
import { classesOfReport } from '../../support/build-tools';
import { commandLine, replaceIn } from '../../support/command-line';

const { run, json, project } = commandLine();

test("a Gradle build of Java, Scala, tests and an included build is imported, and Gradle's own error is shown", async () => {
  const root = project('test/fixtures/gradle');
  const { modules } = await json(root, ['import']);
  expect(modules).toMatchObject([
    { name: 'books', javacOptions: expect.arrayContaining(['-parameters', '-encoding', 'UTF-8', '-target', '1.8']) },
    { name: 'books-test', dependsOn: ['books'] },
    { name: 'stamps-ink', dependsOn: [] },
    {
      name: 'desk',
      scala: '2.13.18',
      dependsOn: ['books', 'stamps-ink'],
      scalacOptions: expect.arrayContaining(['-feature']),
    },
  ]);
  expect(classesOfReport(root, await json(root, ['build']))).toEqual({
    books: ['library/Book.class'],
    'books-test': ['library/BookTest.class'],
    desk: ['library/Desk$.class', 'library/Desk.class'],
    'stamps-ink': ['stamps/Ink.class'],
  });
  expect((await run(root, ['run'])).stdout).toBe('5 red\n');
  expect((await run(root, ['build'])).stderr).toMatch(
    /A classpath holds desk\/build\/\S+\.zip, which Spelter does not make/,
  );

  replaceIn(root, 'build.gradle', 'compileOnly', 'compileOnyl');
  const { status, stderr } = await run(root, ['build']);
  expect(stderr).toMatch(/^spelter: Gradle could not describe the project[^]*build.gradle' line: 14[^]*compileOnyl/);
  expect(status).toBe(2);
});
