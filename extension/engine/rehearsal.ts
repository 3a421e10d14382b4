import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { findJdk } from '../compilers/jdk';
import { jdkForScala } from '../compilers/scala-jdk';
import { groupBy } from '../model/collections';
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
  const modules = project.modules.map(({ name, scala, scalacOptions, javaHome, workingFolder = project.root }) => {
    const jdk = javaHome === undefined ? launch.jdk : findJdk(launch.env, javaHome);
    const used = withScala.some((module) => module.name === name) ? scala : undefined;
    return { scala: used, scalacOptions, launch: { ...launch, jdk, workingFolder } };
  });
  const destination = fs.mkdtempSync(path.join(os.tmpdir(), 'spelter-warm-'));
  const sourceOf = (name: string, text: string) => {
    fs.writeFileSync(path.join(destination, name), text);
    return [path.join(destination, name)];
  };
  try {
    const nothing = {
      classpath: [],
      implicitSources: [],
      resources: {},
      earlier: destination,
      stamp: '',
      processors: { path: [], names: [], isolating: [] },
    };
    const java = { ...nothing, sources: sourceOf('Warm.java', JAVA), options: ['-proc:none'], destination };
    for (const [first] of groupBy(modules, (each) => `${each.scala ?? ''} ${each.launch.jdk.home}`).values()) {
      if (!first) continue;
      await workers.ask('javac', java, first.launch);
      if (first.scala === undefined) continue;
      const jdk = jdkForScala(first.scala, first.scalacOptions, first.launch.jdk, launch.env);
      const compiler = await resolver.compiler(first.scala, { ...first.launch, jdk });
      const options = ['-classpath', compiler.join(path.delimiter)];
      const scala = { compiler, sources: sourceOf('Warm.scala', SCALA), options, destination };
      await workers.ask('scalac', scala, { ...first.launch, jdk });
    }
  } finally {
    fs.rmSync(destination, { recursive: true, force: true });
  }
}
