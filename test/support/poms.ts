// POMs for tests, with little to read.

/** `{ a: { b: [1, 2] } }` is `<a><b>1</b><b>2</b></a>`. A text is taken as XML. */
export function xml(content): string {
  if (typeof content !== 'object') return String(content);
  return Object.entries(content)
    .flatMap(([name, value]) =>
      [value].flat().flatMap((each) => (each === undefined ? [] : `<${name}>${xml(each)}</${name}>`)),
    )
    .join('');
}

/** From `group:artifact:version`. */
export function artifact(coordinates: string, more = {}) {
  const [groupId, artifactId, version] = coordinates.split(':');
  return { groupId, artifactId, version, ...more };
}

export function plugin(
  coordinates: string,
  { configuration = undefined as object | undefined, executions = [] as object[] } = {},
) {
  return artifact(coordinates, { configuration, executions: { execution: executions } });
}

export function execution(id: string, goal: string, configuration = {}, phase?: string) {
  return { id, phase, goals: { goal }, configuration };
}

export function compiler(options = {}, version = '3.14.0') {
  return plugin(`org.apache.maven.plugins:maven-compiler-plugin:${version}`, options);
}

/** Of the artifact `demo:NAME:1.4.2`, for Java 17 unless `properties` say otherwise. */
export function pom(
  name: string,
  { dependencies = [] as object[], plugins = [compiler()] as object[], build = {}, properties = {}, ...more } = {},
) {
  return xml({
    project: {
      modelVersion: '4.0.0',
      ...artifact(`demo:${name}:1.4.2`),
      properties: { 'maven.compiler.release': 17, 'project.build.sourceEncoding': 'UTF-8', ...properties },
      dependencies: { dependency: dependencies },
      build: { ...build, plugins: { plugin: plugins } },
      ...more,
    },
  });
}

export function reactor(...modules: string[]) {
  return pom('all', { plugins: [], packaging: 'pom', modules: { module: modules } } as object);
}
