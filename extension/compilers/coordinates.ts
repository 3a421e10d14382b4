/** Writes out what `::` and `:::` stand for. */
export function plainCoordinates(coordinates: string, scala: string | undefined): string {
  const [, group, colons, name, rest] = /^([^:]+)(:{2,3})([^:]+):+(.*)$/.exec(coordinates) ?? [];
  if (scala === undefined || !group || !name || !rest) return coordinates;
  return `${group}:${name}_${colons === ':::' ? scala : binaryVersionOf(scala)}:${rest}`;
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

/** Scala ships its own bridge from 2.13.12 on. For earlier versions, sbt publishes one for each line. */
export function bridgeOf(scala: string): string {
  if (isScala3(scala)) return `org.scala-lang:scala3-sbt-bridge:${scala}`;
  const ownBridge = scala.startsWith('2.13.') && parseInt(scala.slice('2.13.'.length)) >= 12;
  return ownBridge
    ? `org.scala-lang:scala2-sbt-bridge:${scala}`
    : `org.scala-sbt:compiler-bridge_${binaryVersionOf(scala)}:1.13.0`;
}

function binaryVersionOf(scala: string): string {
  return isScala3(scala) ? '3' : scala.split('.', 2).join('.');
}
