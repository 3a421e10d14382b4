import fs from 'node:fs';
import path from 'node:path';
import { filesIn } from '../folders';
import { contains, portablePath } from '../paths';
import type { ImportRequest, Target, ToolAnswer } from './importer';
import { scalaVersionOn } from './targets';
import { findTool, runTool, toolMissing } from './tool-process';

/** Each project answers for itself, as newer Gradles demand. `opt` reads a property that some versions lack. */
const INIT_SCRIPT = `
import groovy.json.JsonOutput
def answers = new File(System.getProperty('spelter.answers'))
def opt = { owner, name ->
  def value = owner != null && owner.hasProperty(name) ? owner."$name" : null
  value instanceof org.gradle.api.provider.Provider ? value.getOrNull() : value
}
def paths = { files -> files == null ? [] : files.collect { it.absolutePath } }
def words = { list -> list == null ? [] : list.collect { it.toString() } }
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
                  isAndroid: project.extensions.findByName('android') != null, sets: sets]
    new File(answers, URLEncoder.encode(project.projectDir.name + project.path, 'UTF-8') + '.json').setText(JsonOutput.toJson(answer), 'UTF-8')
  }
}
`;

interface GradleProject {
  path: string;
  name: string;
  folder: string;
  buildFolder: string;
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
  if (!gradle) throw toolMissing('Gradle', 'gradle');
  const script = path.join(scratch, 'init.gradle');
  fs.writeFileSync(script, INIT_SCRIPT);
  const properties = [`-Dspelter.answers=${scratch}`, '-Dorg.gradle.configuration-cache=false'];
  await runTool(request, {
    title: 'Gradle',
    argv: [
      ...gradle,
      '--no-daemon',
      '--console=plain',
      ...properties,
      '-I',
      portablePath(root, script),
      'spelterExport',
    ],
    onLine: (line) => /^(> |:|Download)/.test(line) && request.onProgress(line.replace(/^> /, '')),
    faults: (lines) => /\* (?:Where|What went wrong):[^]*?(?=\* Try:)/.exec(lines.join('\n'))?.[0].split('\n') ?? [],
  });

  const projects = filesIn(scratch, /\.json$/).map(
    (file) => JSON.parse(fs.readFileSync(file, 'utf8')) as GradleProject,
  );
  return {
    targets: projects.flatMap((project) => project.sets.map((set) => targetOf(project, set))),
    folders: projects.map(({ folder }) => folder),
    warnings: projects.flatMap(({ name, isAndroid, sets }) => [
      ...(isAndroid ? [`Module "${name}" is left out: it is for Android.`] : []),
      ...(sets.some(({ isFiltered }) => isFiltered)
        ? [`Module "${name}" includes or excludes sources by pattern, and Spelter compiles all in its folders.`]
        : []),
    ]),
  };
}

function targetOf(project: GradleProject, set: SourceSet): Target {
  const base = project.path === ':' ? project.name : project.path.slice(1).replaceAll(':', '-');
  const generated = set.sources.filter((folder) => contains(project.buildFolder, folder));
  return {
    id: `${project.path}/${set.name}`,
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
