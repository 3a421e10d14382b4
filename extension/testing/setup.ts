// How the JVMs for a module of tests are started.
import path from 'node:path';
import { digest } from '../classfile/digest';
import { launchEnvironment } from '../compilers/locale';
import type { Environment, Module } from '../model/project';
import { AGENT } from '../project/importers/tool-process';
import { type Built, jdkLaunch, previewOptions, runtimeClasspathOf, runtimeJdkOf } from '../project/tools/built-module';
import type { Launch } from '../project/tools/launch';
import { displayPath } from '../store/layout';
import { realPathOf } from '../store/own-files';
import { statOf } from '../store/stamps';
import { frameworksOf, launchersFor } from './frameworks';
import type { Order } from './protocol';

export interface Setup {
  module: Module;
  /** The file for events, and `hasPlatform`, follow its arguments. */
  launch: Launch;
  hasPlatform: boolean;
  env: Environment;
  settings: Pick<Order, 'frameworks' | 'frameworkArguments' | 'tags' | 'excludedTags'>;
  /** The folders and jars that Spelter builds, with links resolved. */
  outputs: string[];
  /** The jars that `key` stands for, with links resolved. */
  libraries: Set<string>;
  /** A digest of all that every suite of the module depends on. */
  key: string;
}

export async function setupOf(built: Built, module: Module, toolJars: string): Promise<Setup> {
  const { root } = built.project;
  const test = module.test ?? {};
  const { frameworkArguments = {}, tags = [], excludedTags = [], jvmOptions = [], workingFolder = root } = test;
  const own = runtimeClasspathOf(built, module.name);
  const { jars, hasPlatform } = await launchersFor(own, test, built.resolve);
  const agent = path.join(toolJars, AGENT);
  const classpath = [...own, ...jars, path.join(toolJars, 'spelter-tests.jar')];
  const jdk = runtimeJdkOf(built, module);
  // Mockito would otherwise start a process to attach its agent, and that can't be observed.
  const options = [...previewOptions(module), '-ea', '-Djdk.attach.allowAttachSelf=true', ...jvmOptions];
  // The agent comes first, so that it sees what the project's own agents read.
  const args = [`-javaagent:${agent}=recording`, ...options, '-cp', { classpath }, 'spelter.testing.Main'];
  const launch = { ...jdkLaunch(built, module, jdk, 'java', args), cwd: workingFolder };

  const outputs = built.report.modules.map(({ output }) => realPathOf(path.resolve(root, output)));
  const isLibrary = (entry: string) => statOf(entry)?.isFile() === true && !outputs.includes(realPathOf(entry));
  const stampOf = (file: string) => [statOf(file)?.size, statOf(file)?.mtimeMs];
  const entries = [...classpath, agent].map((entry) => [displayPath(root, entry), isLibrary(entry) && stampOf(entry)]);
  const settings = { frameworks: frameworksOf(test), frameworkArguments, tags, excludedTags };
  const env = { ...built.env, ...test.environment };
  // The JVM reads these before any agent runs.
  const early = ['JAVA_TOOL_OPTIONS', 'JDK_JAVA_OPTIONS', '_JAVA_OPTIONS', 'TZ', 'LANG', 'LC_ALL', 'LC_CTYPE'];
  const jvm = [launch.command, stampOf(launch.command), options, workingFolder, early.map((name) => env[name])];
  return {
    module,
    launch,
    hasPlatform,
    env: launchEnvironment(env, [workingFolder, ...launch.args]),
    settings,
    outputs,
    libraries: new Set([...classpath, agent].filter(isLibrary).flatMap((jar) => [jar, realPathOf(jar)])),
    key: digest(JSON.stringify([jvm, entries, settings])),
  };
}
