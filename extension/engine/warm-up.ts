import fs from 'node:fs';
import path from 'node:path';
import { findJdk } from '../compilers/jdk';
import { jdkForScala } from '../compilers/scala-jdk';
import { withScratchFolder } from '../compilers/scratch-folder';
import { plainJavacRequest } from '../compilers/warm-ups';
import type { Launch, Workers } from '../compilers/workers';
import { groupBy } from '../model/collections';
import type { Project } from '../model/project';
import type { ProjectAnalysis } from '../model/source';
import type { BuildContext } from './context';

const JAVA = 'class Warm { Runnable task(java.util.List<String> names) { return () -> names.forEach(name -> {}); } }';
const SCALA =
  'case class Warm(names: List[String]) { def sizes = names.collect { case name if name.nonEmpty => name.size } }';

/**
 * Compiles one line with each compiler, which loads most of its classes: that is most of what a first run costs. It
 * takes only the versions of Scala that the project has been built with, so opening a project downloads nothing.
 */
export async function warmUp(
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
  for (const [first] of groupBy(modules, (each) => `${each.scala ?? ''} ${each.launch.jdk.home}`).values()) {
    if (!first) continue;
    await warmUpJavac(workers, first.launch);
    if (first.scala === undefined) continue;
    const jdk = jdkForScala(first.scala, first.scalacOptions, first.launch.jdk, launch.env);
    const compiler = await resolver.compiler(first.scala, { ...first.launch, jdk });
    const plugin = await resolver.plugin(first.scala, compiler, { ...first.launch, jdk });
    const surroundings = { projectCode: [], environment: {} };
    const options = ['-classpath', compiler.join(path.delimiter)];
    await withSource('Warm.scala', SCALA, (given) =>
      workers.ask('scalac', { ...given, compiler, plugin, options, surroundings }, { ...first.launch, jdk }),
    );
  }
}

export function warmUpJavac(workers: Workers, launch: Launch): Promise<void> {
  return withSource('Warm.java', JAVA, ({ sources, destination }) =>
    workers.ask('javac', plainJavacRequest(sources, destination), launch),
  );
}

function withSource(
  name: string,
  text: string,
  compile: (given: { sources: string[]; destination: string }) => Promise<unknown>,
): Promise<void> {
  return withScratchFolder((destination) => {
    fs.writeFileSync(path.join(destination, name), text);
    return compile({ sources: [path.join(destination, name)], destination });
  });
}
