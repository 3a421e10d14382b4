// Build tools bring along what starts a framework, so a project's own classpath often lacks it.
import path from 'node:path';
import type { TestSettings } from '../model/project';

/** A suite of MUnit or ScalaTest may be JUnit's too, so that comes last. */
const FRAMEWORKS = [
  'munit.Framework',
  'org.scalatest.tools.Framework',
  'org.scalacheck.ScalaCheckFramework',
  'org.specs2.runner.Specs2Framework',
  'utest.runner.Framework',
  'zio.test.sbt.ZTestFramework',
  'com.novocode.junit.JUnitFramework',
];
const TEST_INTERFACE = 'org.scala-sbt:test-interface:1.0';
/** The last that run on JDK 8. */
const VINTAGE = 'org.junit.vintage:junit-vintage-engine:5.13.4';
const LAUNCHER_VERSION = '1.13.4';
const TESTNG = 'org.junit.support:testng-engine:1.0.6';

export function frameworksOf({ frameworks = FRAMEWORKS }: TestSettings): string[] {
  const isJUnit = (name: string) => Number(/junit/i.test(name));
  return frameworks.toSorted((a, b) => isJUnit(a) - isJUnit(b));
}

/** The jars that go after `classpath`, and whether they make a JUnit Platform. */
export async function launchersFor(
  classpath: string[],
  settings: TestSettings,
  resolve: (dependencies: string[]) => Promise<string[]>,
): Promise<{ jars: string[]; hasPlatform: boolean }> {
  const versions = new Map(classpath.map(artifactOf));
  const platform = settings.frameworks ? [] : platformFor(versions);
  const wanted = [TEST_INTERFACE, ...platform].filter((each) => !versions.has(each.split(':')[1] ?? ''));
  const jars = (await resolve(wanted)).filter((jar) => !versions.has(artifactOf(jar)[0]));
  return { jars, hasPlatform: platform.length > 0 };
}

/** As with Surefire, JUnit 4 and TestNG get an engine only in a project that has not chosen its own. */
function platformFor(versions: Map<string, string>): string[] {
  const launcher = (version: string) => `org.junit.platform:junit-platform-launcher:${version}`;
  const [own, jupiter] = [versions.get('junit-platform-commons'), versions.get('junit-jupiter-api')];
  if (own) return [launcher(own), ...(jupiter ? [`org.junit.jupiter:junit-jupiter-engine:${jupiter}`] : [])];
  const engines = [...(versions.has('junit') ? [VINTAGE] : []), ...(versions.has('testng') ? [TESTNG] : [])];
  return engines.length > 0 ? [launcher(LAUNCHER_VERSION), ...engines] : [];
}

function artifactOf(jar: string): [name: string, version: string] {
  const [, name = jar, version = ''] = /^(.+?)-(\d.*)\.jar$/.exec(path.basename(jar)) ?? [];
  return [name, version];
}
