/** Writes out what `::` and `:::` stand for, and gives Gradle's `:classifier` and `@type` as coursier takes them. */
export function plainCoordinates(coordinates: string, scala: string | undefined): string {
  const [, group, colons = '', name, version, classifier, type, more = ''] =
    /^([^:]+)(:{1,3})([^:]+):+([[(][^:@]*[\])]|[^:@,]+)(?::([^:@,]+))?(?:@(\w+))?(,.*)?$/.exec(coordinates) ?? [];
  if (!group || !name || !version) return coordinates;
  const suffix = scala === undefined || colons === ':' ? undefined : colons === ':::' ? scala : binaryVersionOf(scala);
  const artifact = suffix === undefined ? `${group}${colons}${name}` : `${group}:${name}_${suffix}`;
  const kind = classifier ? `,classifier=${classifier},type=${type ?? 'jar'}` : type ? `,type=${type}` : '';
  return `${artifact}:${version}${kind}${more}`;
}

export function isScala3(scala: string): boolean {
  return scala.startsWith('3.');
}

export function libraryOf(scala: string): string {
  return `org.scala-lang:${isScala3(scala) ? 'scala3-library_3' : 'scala-library'}:${scala}`;
}

export function compilerOf(scala: string): string {
  return `org.scala-lang:${isScala3(scala) ? 'scala3-compiler_3' : 'scala-compiler'}:${scala}`;
}

/** Goes by the numbers, so that a release candidate counts as its release. */
export function isScalaBefore(scala: string, release: string): boolean {
  return scala.replace(/-.*/, '').localeCompare(release, 'en', { numeric: true }) < 0;
}

/**
 * Scala ships its own bridge from 2.13.12 on. For earlier versions sbt publishes one for each line, which is linked
 * against the latest compiler of that line. For the others, it is the sources that are fetched.
 */
export function bridgeOf(scala: string): { coordinates: string; isSource: boolean } {
  const ready = (coordinates: string) => ({ coordinates, isSource: false });
  if (isScala3(scala)) return ready(`org.scala-lang:scala3-sbt-bridge:${scala}`);
  if (!isScalaBefore(scala, '2.13.12')) return ready(`org.scala-lang:scala2-sbt-bridge:${scala}`);
  const sbts = `org.scala-sbt:compiler-bridge_${binaryVersionOf(scala)}`;
  if (scala.startsWith('2.12.') && !isScalaBefore(scala, '2.12.20')) return ready(`${sbts}:1.13.0`);
  return { coordinates: `${sbts}:1.12.1,classifier=sources,type=jar`, isSource: true };
}

function binaryVersionOf(scala: string): string {
  return isScala3(scala) ? '3' : scala.split('.', 2).join('.');
}
