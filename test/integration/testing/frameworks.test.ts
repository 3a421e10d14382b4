import { expect, test } from 'vitest';
import { commandLine } from '../../support/command-line';
import { outcomesIn, ranIn } from '../../support/test-reports';

const { json, project } = commandLine();

const described = (dependencies: string[], scala?: string) => ({
  'spelter.json': JSON.stringify({ scala, modules: { checks: { sources: ['test'], dependencies, test: true } } }),
});

test('JUnit 4 and TestNG run, with inherited tests', async () => {
  const folder = project({
    ...described(['junit:junit:4.13.2', 'org.testng:testng:7.10.2']),
    'test/Base.java': 'public abstract class Base { @org.junit.Test public void inherited() { assert false; } }',
    'test/Old.java': 'public class Old extends Base { @org.junit.Ignore @org.junit.Test public void later() {} }',
    'test/Next.java': 'public class Next { @org.testng.annotations.Test public void holds() {} }',
  });
  expect(outcomesIn(await json(folder, ['test']))).toEqual([
    'Next holds passed',
    'Old inherited failed',
    'Old later skipped',
  ]);
});

test('a suite with Mockito is spared', async () => {
  const folder = project({
    ...described(['junit:junit:4.13.2', 'org.mockito:mockito-core:5.14.2']),
    'test/Mocking.java':
      'public class Mocking { @org.junit.Test public void holds() { org.mockito.Mockito.mock(Runnable.class).run(); } }',
  });
  expect(ranIn(await json(folder, ['test']))).toEqual(['Mocking']);
  expect((await json(folder, ['test'])).suites[0].reasons).toEqual([]);
});

test("the frameworks of sbt's test-interface run", async () => {
  const libraries = [
    'org.scalatest::scalatest-funsuite:3.2.19',
    'org.scalameta::munit:1.1.1',
    'org.scalacheck::scalacheck:1.18.1',
    'org.specs2::specs2-core:4.20.9',
    'dev.zio::zio-test-sbt:2.1.24',
  ];
  const folder = project({
    ...described(libraries, '2.13.18'),
    'test/Suites.scala': `
      class Fun extends org.scalatest.funsuite.AnyFunSuite { test("no") { assert(1 > 2) } }
      class Mu extends munit.FunSuite { test("no") { assertEquals(1, 2) }; test("later".ignore) {} }
      object Check extends org.scalacheck.Properties("Check") { property("no") = org.scalacheck.Prop.forAll((n: Int) => n != n) }
      class Two extends org.specs2.mutable.Specification { "no" >> { 1 must_== 2 } }
      object Zed extends zio.test.ZIOSpecDefault { def spec = test("no")(zio.test.assertTrue(1 > 2)) }
      class Fine extends org.scalatest.funsuite.AnyFunSuite { test("yes") { assert(2 > 1) } }`,
  });
  const report = await json(folder, ['test', '--jobs', '2']);
  expect(ranIn(report)).toEqual(['Check!', 'Fine', 'Fun!', 'Mu!', 'Two!', 'Zed!']);
  expect(outcomesIn(report).filter((each) => !each.endsWith('no failed'))).toEqual([
    'Fine yes passed',
    'Mu later skipped',
  ]);
  expect((await json(folder, ['test', 'Fine'])).suites[0].outcome).toBe('spared');
});
