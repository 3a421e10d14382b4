import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { sortedSet } from '../model/collections';
import type { Project } from '../model/project';
import type { ProjectAnalysis } from '../model/source';
import type { BuildContext } from './context';

const JAVA = 'class Warm { Runnable task(java.util.List<String> names) { return () -> names.forEach(name -> {}); } }';
const SCALA =
  'case class Warm(names: List[String]) { def sizes = names.collect { case name if name.nonEmpty => name.size } }';

/**
 * Compiles one line with each compiler, which loads most of its classes: that is most of what a first run costs. It takes
 * only the versions of Scala that the project has been built with, so opening a project downloads nothing.
 */
export async function rehearse(
  project: Project,
  analysis: ProjectAnalysis,
  { workers, resolver, launch }: Pick<BuildContext, 'workers' | 'resolver' | 'launch'>,
): Promise<void> {
  const withScala = analysis.modules.filter(({ sources }) =>
    [...sources.values()].some(({ language }) => language === 'scala'),
  );
  const versions = project.modules.flatMap(({ name, scala }) =>
    withScala.some((module) => module.name === name) ? (scala ?? []) : [],
  );
  const destination = fs.mkdtempSync(path.join(os.tmpdir(), 'spelter-warm-'));
  const sourceOf = (name: string, text: string) => {
    fs.writeFileSync(path.join(destination, name), text);
    return [path.join(destination, name)];
  };
  try {
    const nothing = {
      classpath: [],
      earlier: destination,
      stamp: '',
      processors: { path: [], names: [], isolating: [] },
    };
    await workers.ask(
      'javac',
      { ...nothing, sources: sourceOf('Warm.java', JAVA), options: ['-proc:none'], destination },
      launch,
    );
    for (const scala of sortedSet(versions)) {
      const compiler = await resolver.compiler(scala, launch);
      const options = ['-classpath', compiler.join(path.delimiter)];
      await workers.ask('scalac', { compiler, sources: sourceOf('Warm.scala', SCALA), options, destination }, launch);
    }
  } finally {
    fs.rmSync(destination, { recursive: true, force: true });
  }
}
