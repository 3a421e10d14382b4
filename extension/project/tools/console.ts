import fs from 'node:fs';
import path from 'node:path';
import { compilerOf, isScala3 } from '../../compilers/coordinates';
import {
  type Built,
  jdkLaunch,
  jdkOf,
  lenientScalacOptions,
  moduleNamed,
  previewOptions,
  runtimeClasspathOf,
  scalaOf,
} from './built-module';
import type { Launch } from './launch';

/** The Scala REPL on a module's classpath, or JShell for a module of Java only. */
export async function consoleLaunch(built: Built, name: string): Promise<Launch> {
  const module = moduleNamed(built.project, name);
  // JShell refuses an entry that doesn't exist.
  const classpath = runtimeClasspathOf(built, name).filter((entry) => fs.existsSync(entry));
  const scala = scalaOf(built, module);
  const jdk = jdkOf(built, module, scala);
  if (scala === undefined)
    return jdkLaunch(built, module, jdk, 'jshell', [...previewOptions(module), '--class-path', { classpath }]);

  const hasOwnArtifact = isScala3(scala) && Number(scala.split('.')[1]) >= 8;
  const repl = await built.resolve([
    compilerOf(scala),
    ...(hasOwnArtifact ? [`org.scala-lang:scala3-repl_3:${scala}`] : []),
  ]);
  const main = isScala3(scala) ? ['dotty.tools.repl.Main'] : ['scala.tools.nsc.MainGenericRunner', '-usejavacp'];
  const options = await lenientScalacOptions(built, module, jdk);
  return jdkLaunch(built, module, jdk, 'java', [
    '-cp',
    repl.join(path.delimiter),
    ...main,
    ...options,
    '-classpath',
    classpath.join(path.delimiter),
  ]);
}
