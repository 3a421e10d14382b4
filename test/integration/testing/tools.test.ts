// Suites run with the settings of the project's own tool.
import { expect, test } from 'vitest';
import { commandLine } from '../../support/command-line';
import { pathWithGradle9 } from '../../support/gradle';
import { outcomesIn } from '../../support/test-reports';

const { json, run, project } = commandLine();

const JAVA_SUITES = {
  'src/test/java/shop/SettingsCheck.java': `package shop;
    import static org.junit.jupiter.api.Assertions.*;
    import org.junit.jupiter.api.*;
    class SettingsCheck {
      @Test void holds() {
        assertEquals("a b,strict,here", System.getProperty("words") + "," + System.getProperty("mode") + "," + System.getenv("PLACE"));
        assertNotNull(getClass().getResource("/added.txt"));
        assertTrue(new java.io.File("marker").exists());
      }
      @Test @Tag("slow") void slow() { fail(); }
      @Nested class Inner { @Test void holds() {} }
    }`,
  'src/test/java/shop/OtherTest.java': 'package shop; class OtherTest { @org.junit.jupiter.api.Test void never() {} }',
  'work/marker': '',
};
const JAVA_OUTCOMES = ['shop.SettingsCheck Inner.holds passed', 'shop.SettingsCheck holds passed'];

test("Maven's", async () => {
  const folder = project({
    ...JAVA_SUITES,
    'extra/added.txt': '',
    'pom.xml': `<project><modelVersion>4.0.0</modelVersion><groupId>t</groupId><artifactId>shop</artifactId><version>1</version>
      <properties><maven.compiler.source>17</maven.compiler.source><maven.compiler.target>17</maven.compiler.target><excludedGroups>slow</excludedGroups></properties>
      <dependencies><dependency><groupId>org.junit.jupiter</groupId><artifactId>junit-jupiter</artifactId><version>5.13.4</version><scope>test</scope></dependency></dependencies>
      <build><plugins><plugin><artifactId>maven-surefire-plugin</artifactId><version>3.5.4</version><configuration>
        <argLine>@{coverage} -Dwords="a b"</argLine><workingDirectory>work</workingDirectory>
        <additionalClasspathElements><element>extra</element></additionalClasspathElements>
        <includes><include>*Check.java</include></includes>
        <systemPropertyVariables><mode>strict</mode></systemPropertyVariables><environmentVariables><PLACE>here</PLACE></environmentVariables>
      </configuration></plugin></plugins></build></project>`,
  });
  expect(outcomesIn(await json(folder, ['test']))).toEqual(JAVA_OUTCOMES);
});

test("Gradle's", async () => {
  const folder = project({
    ...JAVA_SUITES,
    'src/test/resources/added.txt': '',
    'settings.gradle': '',
    'build.gradle': `plugins { id 'java' }
      repositories { mavenCentral() }
      dependencies { testImplementation 'org.junit.jupiter:junit-jupiter:5.13.4' }
      test {
        useJUnitPlatform { excludeTags 'slow' }
        include '**/*Check.class'
        jvmArgs '-Dwords=a b'
        systemProperty 'mode', 'strict'
        environment 'PLACE', 'here'
        workingDir = file('work')
      }`,
  });
  const { stdout } = await run(folder, ['test', '--json', '--no-server'], { env: { PATH: await pathWithGradle9() } });
  expect(outcomesIn(JSON.parse(stdout))).toEqual(JAVA_OUTCOMES);
});

test("sbt's", async () => {
  const folder = project({
    'project/build.properties': 'sbt.version=1.13.0',
    'build.sbt': `scalaVersion := "2.13.18"
libraryDependencies += "org.scalameta" %% "munit" % "1.1.1" % Test
Test / fork := true
Test / javaOptions += "-Dmode=strict"
Test / envVars += "PLACE" -> "here"
Test / testOptions ++= Seq(Tests.Argument("--exclude-tags=slow"), Tests.Exclude(Seq("Other")))`,
    'src/test/scala/Suites.scala': `
      class Settings extends munit.FunSuite {
        test("holds") { assertEquals(sys.props("mode") + sys.env("PLACE"), "stricthere") }
        test("slow".tag(new munit.Tag("slow"))) { fail("excluded") }
      }
      class Other extends munit.FunSuite { test("never") {} }`,
  });
  expect(outcomesIn(await json(folder, ['test']))).toEqual(['Settings holds passed']);
});
