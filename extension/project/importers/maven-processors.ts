import fs from 'node:fs';
import path from 'node:path';
import XMLBuilder from 'fast-xml-builder';
import { XMLParser } from 'fast-xml-parser';
import { type GoalRun, listIn, type MavenProject, printedClasspath } from './maven-log';

/** `group:artifact:version` of each of `annotationProcessorPaths`. */
export function processorsOf(run: GoalRun): string[] {
  return listIn(run, 'annotationProcessorPaths').map((item) => item.replace(/\.jar$/, ''));
}

/** Whether the POM leaves a processor's version to `dependencyManagement`. */
export function lacksVersion(coordinates: string): boolean {
  return coordinates.split(':').length < 3;
}

/** Completes such coordinates from the output of `help:effective-pom`. */
export function withManagedVersion(coordinates: string, effectivePom: string, { artifact }: MavenProject): string {
  if (!lacksVersion(coordinates)) return coordinates;
  const isArray = (name: string) => name === 'project' || name === 'dependency';
  const parsed = new XMLParser({ isArray, parseTagValue: false }).parse(effectivePom) as EffectivePom;
  const pom = (parsed.projects ?? parsed).project?.find(({ artifactId }) => artifactId === artifact);
  const managed = pom?.dependencyManagement?.dependencies?.dependency ?? [];
  const found = managed.find(({ groupId, artifactId }) => coordinates === `${groupId}:${artifactId}`);
  return found ? `${found.groupId}:${found.artifactId}:${found.version}` : coordinates;
}

interface EffectivePom {
  projects?: EffectivePom;
  project?: {
    artifactId: string;
    dependencyManagement?: { dependencies?: { dependency?: Record<'groupId' | 'artifactId' | 'version', string>[] } };
  }[];
}

/**
 * The compiler plugin resolves its processor path only when it compiles. So Maven is given a build of its own, with a
 * module for each set of processors.
 */
export async function resolveProcessors(
  sets: string[][],
  scratch: string,
  ask: (args: string[]) => Promise<MavenProject[]>,
): Promise<Map<string, string[]>> {
  const keys = [...new Set(sets.filter((set) => set.length > 0).map(String))];
  if (keys.length === 0) return new Map();
  keys.forEach((key, index) => {
    const dependency = key.split(',').map((coordinates) => {
      const [groupId, artifactId, version] = coordinates.split(':');
      return { groupId, artifactId, version };
    });
    writePom(path.join(scratch, `set${index}`), { dependencies: { dependency } });
  });
  const pom = writePom(scratch, { modules: { module: keys.map((_, index) => `set${index}`) } });
  const projects = await ask(['-f', pom]);
  const jarsOf = (index: number) =>
    projects.filter(({ artifact }) => artifact === `set${index}`).flatMap(printedClasspath);
  return new Map(keys.map((key, index) => [key, declaredFirst(jarsOf(index), key.split(','))]));
}

/** Maven prints the jars in no order, and processors run in the order of the path: Lombok must often come first. */
function declaredFirst(jars: string[], processors: string[]): string[] {
  const declared = processors.map((coordinates) => `${coordinates.split(':').slice(1).join('-')}.jar`);
  return [
    ...new Set([...declared.flatMap((file) => jars.filter((jar) => path.basename(jar) === file)), ...jars.toSorted()]),
  ];
}

function writePom(folder: string, content: object): string {
  const identity = { groupId: 'spelter', artifactId: path.basename(folder), version: '0', packaging: 'pom' };
  const file = path.join(folder, 'pom.xml');
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(file, new XMLBuilder().build({ project: { modelVersion: '4.0.0', ...identity, ...content } }));
  return file;
}
