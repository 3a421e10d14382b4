import fs from 'node:fs';
import path from 'node:path';

/** `group:name:version` of a jar in a build tool's cache, if its place there tells, and it can be fetched again. */
export function coordinatesOfJar(jar: string): string | undefined {
  const slashed = jar.replaceAll('\\', '/');
  const [, group, name = '', version = '', file] =
    /\/modules-2\/files-2\.1\/([^/]+)\/([^/]+)\/([^/]+)\/[^/]+\/([^/]+)$/.exec(slashed) ??
    /\/(?:maven2|\.m2\/repository)\/(.+)\/([^/]+)\/([^/]+)\/([^/]+)$/.exec(slashed) ??
    [];
  // A classifier, as in `-tests.jar`, has no place in these coordinates.
  if (group === undefined || file !== `${name}-${version}.jar` || version.endsWith('-SNAPSHOT')) return undefined;
  if (isFromElsewhere(jar)) return undefined;
  return `${group.replaceAll('/', '.')}:${name}:${version}`;
}

/** Maven notes beside a file where it came from. What was installed by hand, or is a company's own, can't be fetched. */
function isFromElsewhere(jar: string): boolean {
  const notes = path.join(path.dirname(jar), '_remote.repositories');
  return fs.existsSync(notes) && !fs.readFileSync(notes, 'utf8').includes(`${path.basename(jar)}>central=`);
}

/** The version of the Scala library among these jars. */
export function scalaVersionOn(classpath: string[]): string | undefined {
  const versionOf = (pattern: RegExp) => classpath.map((jar) => pattern.exec(path.basename(jar))?.[1]).find(Boolean);
  return versionOf(/^scala3-library_3-(\d.*)\.jar$/) ?? versionOf(/^scala-library-(\d.*)\.jar$/);
}
