import fs from 'node:fs';
import path from 'node:path';
import { closure } from '../../model/collections';
import { filesIn } from '../folders';
import { contains, portablePath } from '../paths';
import type { ImportRequest, ToolAnswer } from './importer';
import { answerOf, type Target } from './targets';
import { scalaVersionOn } from '../jar-coordinates';
import { findTool, runTool, toolMissing } from './tool-process';

/**
 * Each project answers for itself, as newer Gradles demand. `opt` reads a property that some versions lack.
 * Builds may include each other, and Gradle hangs if they ask each other for tasks, so only the first to `claim` one asks.
 */
const INIT_SCRIPT = `
import groovy.json.JsonOutput
def answers = new File(System.getProperty('spelter.answers'))
def opt = { owner, name ->
  def value = owner != null && owner.hasProperty(name) ? owner."$name" : null
  value instanceof org.gradle.api.provider.Provider ? value.getOrNull() : value
}
def paths = { files -> files == null ? [] : files.collect { it.absolutePath } }
def words = { list -> list == null ? [] : list.collect { it.toString() } }
def claim = { folder -> new File(answers, UUID.nameUUIDFromBytes(folder.canonicalPath.bytes).toString()).createNewFile() }
rootProject { top ->
  if (top.gradle.parent == null) claim(top.projectDir)
  def included = { top.gradle.includedBuilds.findAll { claim(it.projectDir) }*.task(':spelterExportBuild') }.memoize()
  top.task('spelterExportBuild').dependsOn { top.allprojects*.absoluteProjectPath('spelterExport') + included() }
}
allprojects { project ->
  project.task('spelterExport').doLast {
    def sets = (opt(project, 'sourceSets') ?: []).collect { set ->
      def javac = project.tasks.getByName(set.compileJavaTaskName)
      def scalac = project.tasks.findByName(set.getCompileTaskName('scala'))
      def jar = project.tasks.findByName(set.jarTaskName)
      def toolchain = opt(javac, 'javaCompiler')?.metadata?.installationPath?.asFile
      [name: set.name,
       sources: paths(set.allSource.srcDirs - set.resources.srcDirs + set.java.srcDirs),
       resources: paths(set.resources.srcDirs),
       classpath: paths(set.compileClasspath.files),
       runtimeClasspath: paths(set.runtimeClasspath.files),
       outputs: paths(set.output.files + [opt(jar, 'archiveFile')?.asFile ?: opt(jar, 'archivePath')].findAll()),
       isFiltered: !(set.java.excludes.isEmpty() && set.java.includes.isEmpty()),
       isScala: scalac != null,
       scalacOptions: words(opt(scalac, 'scalaCompileOptions')?.additionalParameters),
       scalacFlags: ['deprecation', 'unchecked'].findAll { opt(opt(scalac, 'scalaCompileOptions'), it) },
       scalacPlugins: paths(opt(scalac, 'scalaCompilerPlugins')?.files),
       javacOptions: words(opt(javac.options, 'allCompilerArgs') ?: javac.options.compilerArgs),
       release: opt(javac.options, 'release'), source: javac.sourceCompatibility, target: javac.targetCompatibility,
       encoding: javac.options.encoding, debug: javac.options.debug,
       processorPath: javac.options.annotationProcessorPath == null ? null : paths(javac.options.annotationProcessorPath.files),
       javaHome: toolchain == null || toolchain.canonicalFile == new File(System.getProperty('java.home')).canonicalFile ? null : toolchain.path]
    }
    def answer = [path: project.path, name: project.name, folder: project.projectDir.path, buildFolder: project.buildDir.path,
                  build: project.rootProject.name, isIncluded: project.gradle.parent != null,
                  isAndroid: project.extensions.findByName('android') != null, sets: sets]
    File.createTempFile('project', '.json', answers).setText(JsonOutput.toJson(answer), 'UTF-8')
  }
}
`;

/** A build's own choice of these would refuse the script. */
const SETTINGS = ['configuration-cache=false', 'unsafe.isolated-projects=false', 'warning.mode=none'];

interface GradleProject {
  path: string;
  name: string;
  folder: string;
  buildFolder: string;
  /** The name of its build's root project, and whether another build includes that build. */
  build: string;
  isIncluded: boolean;
  isAndroid: boolean;
  sets: SourceSet[];
}

type Lists = 'sources' | 'resources' | 'classpath' | 'runtimeClasspath' | 'outputs' | 'javacOptions';
type ScalacLists = 'scalacOptions' | 'scalacFlags' | 'scalacPlugins';

interface SourceSet extends Record<Lists | ScalacLists, string[]> {
  name: string;
  isFiltered: boolean;
  isScala: boolean;
  release: number | null;
  source: string;
  target: string;
  encoding: string | null;
  debug: boolean;
  /** Old versions leave it out, and find processors on the classpath. */
  processorPath: string[] | null;
  javaHome: string | null;
}

export async function importGradle(request: ImportRequest): Promise<ToolAnswer> {
  const { root, scratch } = request;
  const gradle = findTool(request, 'gradle', 'gradlew');
  if (gradle.length === 0) throw toolMissing('Gradle', 'gradle');
  const script = path.join(scratch, 'init.gradle');
  fs.writeFileSync(script, INIT_SCRIPT);
  const properties = [`-Dspelter.answers=${scratch}`, ...SETTINGS.map((setting) => `-Dorg.gradle.${setting}`)];
  await runTool(request, {
    title: 'Gradle',
    launchers: gradle,
    hasStarted: (lines) => lines.some((line) => line.startsWith('FAILURE')),
    args: ['--no-daemon', '--console=plain', ...properties, '-I', portablePath(root, script), ':spelterExportBuild'],
    onLine: (line) => /^(> |:|Download)/.test(line) && request.onProgress(line.replace(/^> /, '')),
    faults: (lines) => /\* (?:Where|What went wrong):[^]*?(?=\* Try:)/.exec(lines.join('\n'))?.[0].split('\n') ?? [],
  });

  const answers = filesIn(scratch, /\.json$/).map((file) => JSON.parse(fs.readFileSync(file, 'utf8')) as GradleProject);
  const projects = withoutUnusedIncluded(answers).sort((a, b) => (idOf(a) < idOf(b) ? -1 : 1));
  const targets = projects.flatMap((project) => project.sets.map((set) => targetOf(project, set)));
  return answerOf({
    targets,
    folders: projects.map(({ folder }) => folder),
    warnings: [...projects.flatMap(warningsOf), ...madeByGradle(root, projects, targets)],
  });
}

const idOf = ({ isIncluded, build, path }: GradleProject) => `${isIncluded ? build : ''}${path}`;

/** Of an included build, only the source sets that the including one uses count: not its tests, nor build logic. */
function withoutUnusedIncluded(projects: GradleProject[]): GradleProject[] {
  const owners = new Map(projects.flatMap(({ sets }) => sets.flatMap((set) => set.outputs.map((out) => [out, set]))));
  const own = projects.flatMap(({ isIncluded, sets }) => (isIncluded ? [] : sets));
  const used = closure(own, (set) =>
    [...set.classpath, ...set.runtimeClasspath].flatMap((entry) => owners.get(entry) ?? []),
  );
  return projects.map((project) => ({ ...project, sets: project.sets.filter((set) => used.has(set)) }));
}

function warningsOf({ name, isAndroid, sets }: GradleProject): string[] {
  return [
    ...(isAndroid ? [`Module "${name}" is left out: it is for Android.`] : []),
    ...(sets.some(({ isFiltered }) => isFiltered)
      ? [`Module "${name}" includes or excludes sources by pattern, and Spelter compiles all in its folders.`]
      : []),
  ];
}

/** What a task makes for a classpath, and is no source set's output: a shaded jar, say. */
function madeByGradle(root: string, projects: GradleProject[], targets: Target[]): string[] {
  const outputs = new Set(targets.flatMap((target) => target.outputs));
  return [...new Set(targets.flatMap(({ classpath }) => classpath))]
    .filter((entry) => !outputs.has(entry) && projects.some(({ buildFolder }) => contains(buildFolder, entry)))
    .map(
      (entry) =>
        `A classpath holds ${portablePath(root, entry)}, which Spelter does not make. Run Gradle to keep it up to date.`,
    );
}

function targetOf(project: GradleProject, set: SourceSet): Target {
  const base = project.path === ':' ? project.name : idOf(project).replace(/^:/, '').replaceAll(':', '-');
  const generated = set.sources.filter((folder) => contains(project.buildFolder, folder));
  return {
    id: `${idOf(project)}/${set.name}`,
    name: set.name === 'main' ? base : `${base}-${set.name}`,
    folder: project.folder,
    sources: set.sources,
    generated: generated.map((folder) => ({ folder, isDeclared: true })),
    resources: set.resources,
    classpath: set.classpath,
    runtimeClasspath: set.runtimeClasspath,
    outputs: set.outputs,
    dependsOn: [],
    scala: set.isScala ? scalaVersionOn(set.classpath) : undefined,
    scalacOptions: [
      ...set.scalacFlags.map((flag) => `-${flag}`).filter((flag) => !set.scalacOptions.includes(flag)),
      ...set.scalacOptions,
      ...set.scalacPlugins.map((jar) => `-Xplugin:${jar}`),
    ],
    javacOptions: javacOptionsOf(set),
    javaHome: set.javaHome ?? undefined,
  };
}

function javacOptionsOf({
  javacOptions,
  release,
  source,
  target,
  encoding,
  debug,
  processorPath,
}: SourceSet): string[] {
  const level = release === null ? ['-source', source, '-target', target] : ['--release', String(release)];
  const processing = processorPath?.length ? ['-processorpath', processorPath.join(path.delimiter)] : ['-proc:none'];
  return [
    ...(debug ? ['-g'] : []),
    ...(javacOptions.some((option) => option.startsWith('--release')) ? [] : level),
    ...(encoding === null ? [] : ['-encoding', encoding]),
    ...(processorPath === null || javacOptions.includes('-processorpath') ? [] : processing),
    ...javacOptions,
  ];
}
