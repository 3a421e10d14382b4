import fs from 'node:fs';
import path from 'node:path';
import { holdsFile } from '../folders';
import { contains, portablePath } from '../paths';
import type { ImportRequest, Target, ToolAnswer } from './importer';
import { type GoalRun, listIn, type MavenProject, pathsIn, printedClasspath } from './maven-log';
import { askMaven, failedInGoal } from './maven-process';
import { javacOptionsOf, scalacPluginsOf, scalaPluginOptionsOf } from './maven-options';
import { lacksVersion, processorsOf, resolveProcessors, withManagedVersion } from './maven-processors';
import { scalaVersionOn } from './targets';

const RUNTIME_CLASSPATH = ['dependency:build-classpath', '-DincludeScope=runtime'];
const WITHOUT_COMPILERS = ['-Dmaven.main.skip', '-Dmaven.test.skip', '-Dmaven.resources.skip'];
/** Checks would fail on work in progress, and formatters would rewrite it. */
const WITHOUT_CHECKS =
  'enforcer checkstyle rat animal.sniffer forbiddenapis spotless.check spotless.apply fmt formatter impsort'
    .split(' ')
    .map((plugin) => `-D${plugin}.skip`);

export async function importMaven(request: ImportRequest): Promise<ToolAnswer> {
  const projects = await goThroughLifecycle(request);
  const warnings: string[] = [];
  const parts = projects.flatMap((project) =>
    [false, true].flatMap((isTest) => {
      const javac = runsOf(project, 'maven-compiler-plugin', isTest ? 'testCompile' : 'compile');
      const run = javac[0];
      if (!run) {
        if (runsOf(project, 'scala-maven-plugin', isTest ? 'testCompile' : 'compile').length === 0) return [];
        const part = `The ${isTest ? 'tests' : 'sources'} of "${project.artifact}"`;
        warnings.push(`${part} are left out: Spelter learns the classpath from Maven's compiler plugin, which is off.`);
        return [];
      }
      const target = targetOf(project, run, isTest, (text) => warnings.push(text), request.root);
      if (javac.length > 1) {
        warnings.push(
          `Module "${target.name}" runs Maven's compiler plugin more than once, and Spelter follows the first run.`,
        );
      }
      return [{ project, target, processors: processorsOf(run) }];
    }),
  );

  const pomFile = path.join(request.scratch, 'effective.xml');
  if (parts.some(({ processors }) => processors.some(lacksVersion))) {
    await askMaven(request, ['help:effective-pom', `-Doutput=${pomFile}`]);
    const pom = fs.readFileSync(pomFile, 'utf8');
    for (const part of parts)
      part.processors = part.processors.map((found) => withManagedVersion(found, pom, part.project));
  }
  const siblingOf = (coordinates: string) =>
    parts.find(({ target }) => `${coordinates}:`.startsWith(`${target.id}:`))?.target;
  const published = (processors: string[]) => processors.filter((coordinates) => !siblingOf(coordinates));
  const jars = await resolveProcessors(
    parts.map(({ processors }) => published(processors)),
    request.scratch,
    (args) => askMaven(request, [...args, ...RUNTIME_CLASSPATH]),
  );
  for (const { target, processors } of parts.filter(({ processors }) => processors.length > 0)) {
    const built = processors.flatMap((coordinates) => siblingOf(coordinates)?.outputs ?? []);
    const entries = [...built, ...(jars.get(String(published(processors))) ?? [])];
    target.javacOptions.push('-processorpath', entries.join(path.delimiter));
  }
  return { targets: parts.map(({ target }) => target), folders: projects.map(({ folder }) => folder), warnings };
}

/** Generators run and add their folders. Compilers are skipped, unless some plugin can't do without their classes. */
async function goThroughLifecycle(request: ImportRequest): Promise<MavenProject[]> {
  const args = ['test-compile', ...RUNTIME_CLASSPATH, ...WITHOUT_CHECKS];
  try {
    return await askMaven(request, [...args, ...WITHOUT_COMPILERS]);
  } catch (error) {
    if (!failedInGoal(error)) throw error;
    return askMaven(request, args);
  }
}

function runsOf({ runs }: MavenProject, plugin: string, goal: string): GoalRun[] {
  return runs.filter((run) => run.goal === `${plugin}:${goal}`);
}

function targetOf(
  project: MavenProject,
  javac: GoalRun,
  isTest: boolean,
  warn: (text: string) => void,
  root: string,
): Target {
  const name = isTest ? `${project.artifact}-test` : project.artifact;
  const [scalac] = runsOf(project, 'scala-maven-plugin', isTest ? 'testCompile' : 'compile');
  const classpath = ['compilePath', 'testPath', 'classpathElements'].flatMap((key) => pathsIn(javac, key));
  const output = javac.parameters.get('outputDirectory') ?? '';
  const processorsOutput = javac.parameters.get(isTest ? 'generatedTestSourcesDirectory' : 'generatedSourcesDirectory');
  const scalaFolder = scalac?.parameters.get(isTest ? 'testSourceDir' : 'sourceDir');
  const sources = [...pathsIn(javac, 'compileSourceRoots'), ...(scalaFolder ? [scalaFolder] : [])]
    .map((folder) => path.resolve(project.folder, folder))
    .filter((folder) => folder !== processorsOutput);
  const scala = scalac && (scalac.parameters.get('scalaVersion') ?? scalaVersionOn(classpath));
  const plugin = scalac && scala ? scalaPluginOptionsOf(scalac, scala) : { scalac: [], javac: [] };

  const unbuilt = path.join(project.folder, 'src', isTest ? 'test' : 'main', 'scala');
  if (!scala && holdsFile(unbuilt, /\.scala$/)) {
    warn(`Module "${name}" has Scala sources that scala-maven-plugin is not set to compile, so they are left out.`);
  }
  if (['includes', 'excludes', 'testIncludes', 'testExcludes'].some((key) => listIn(javac, key).length > 0)) {
    warn(`Module "${name}" includes or excludes sources by pattern, and Spelter compiles all in its folders.`);
  }
  const buildFolder = javac.parameters.get('buildDirectory') ?? path.dirname(output);
  return {
    id: isTest ? `${project.id}/test` : project.id,
    name,
    folder: project.folder,
    sources,
    generated: sources
      .filter((folder) => contains(buildFolder, folder))
      .map((folder) => ({ folder, isDeclared: true })),
    resources: resourcesOf(project, isTest, (folder, text) =>
      warn(`The resources in ${portablePath(root, folder)} ${text}.`),
    ),
    classpath,
    runtimeClasspath: printedClasspath(project),
    outputs: [output],
    dependsOn: [],
    scala,
    scalacOptions: plugin.scalac,
    javacOptions: [...javacOptionsOf(javac, isTest), ...plugin.javac],
    compilerPlugins: scala ? scalacPluginsOf(scalac) : [],
  };
}

const RESOURCE =
  /Resource \{targetPath: (.*?), filtering: (\w+), FileSet \{directory: (.*?), PatternSet \[includes: \{(.*?)\}, excludes: \{(.*?)\}\]/g;

function resourcesOf(project: MavenProject, isTest: boolean, warn: (folder: string, text: string) => void): string[] {
  const [run] = runsOf(project, 'maven-resources-plugin', isTest ? 'testResources' : 'resources');
  const entries = [...(run?.parameters.get('resources') ?? '').matchAll(RESOURCE)].map(
    ([, targetPath, filtering, folder = '', includes, excludes]) => ({
      folder: path.resolve(project.folder, folder),
      // A few files picked from a larger folder, such as a licence from the root, must not bring in the whole of it.
      isWhole: targetPath === 'null' && (includes === '' || path.basename(folder) === 'resources'),
      isPlain: filtering === 'false' && includes === '' && excludes === '',
    }),
  );
  const copied = new Set(entries.filter(({ isWhole }) => isWhole).map(({ folder }) => folder));
  for (const { folder, isWhole, isPlain } of entries.filter(({ folder }) => holdsFile(folder, /./))) {
    if (!isWhole && !copied.has(folder)) warn(folder, 'are left out, as Maven picks or moves them');
    else if (!isPlain) warn(folder, "are copied as they are, without Maven's filters and patterns");
  }
  return [...copied];
}
