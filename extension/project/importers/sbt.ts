import fs from 'node:fs';
import path from 'node:path';
import { findJdk } from '../../compilers/jdk';
import { filesIn } from '../folders';
import { portablePath } from '../paths';
import type { ImportRequest, ToolAnswer } from './importer';
import { answerOf, type Target } from './targets';
import { scalaVersionOn } from '../jar-coordinates';
import { findTool, runTool, toolFailed, toolMissing } from './tool-process';

/** The launcher starts whichever sbt the project's `build.properties` names. */
const LAUNCHER = 'org.scala-sbt:sbt-launch:1.13.0';
/** An sbt that is open in the same folder must not notice this one. */
const PROPERTIES = [
  '-Dsbt.server.autostart=false',
  '-Dsbt.server.forcestart=true',
  '-Dsbt.log.noformat=true',
  '-Dsbt.supershell=false',
];

/** The configurations that each of ours hands to those that depend on it, and those that it is compiled against. */
const EXPORTED = { compile: ['*', 'compile'], test: ['*', 'compile', 'runtime', 'test'] };
const PRIVATE = ['provided', 'optional', 'compile-internal'];
export const SEEN = {
  compile: [...EXPORTED.compile, ...PRIVATE],
  test: [...EXPORTED.test, ...PRIVATE, 'test-internal'],
};

/**
 * A command that lasts for one run, so that no build file changes. It writes a line for each key of each project and
 * configuration, with URL-encoded values. Source generators are left alone, since they may compile other projects.
 */
const EXPORT = String.raw`set Global / commands += Command.single("spelterExport") { (state, answer) =>
  val build = Project.extract(state);
  val lines = scala.collection.mutable.Buffer[String]();
  def put(key: String, values: Seq[Any]): Unit = { lines += (key +: values.map(value => java.net.URLEncoder.encode(value.toString, "UTF-8"))).mkString("\t"); () };
  def task[T](key: TaskKey[T]): T = build.runTask(key, state)._2;
  def idOf(ref: ProjectRef): String = ref.build.toString + "#" + ref.project;
  for (ref <- build.structure.allProjectRefs; config <- Seq(Compile, Test) if build.getOpt(ref / config / sourceDirectories).isDefined) {
    val upstream = build.get(ref / thisProject).dependencies;
    val folders = build.get(ref / config / sourceDirectories);
    put("target", Seq(idOf(ref), ref.project, config.name, build.get(ref / baseDirectory)));
    put("scala", Seq(build.get(ref / scalaVersion), build.get(ref / autoScalaLibrary)));
    put("sources", folders ++ task(ref / config / unmanagedSources).filter(file => folders.forall(IO.relativize(_, file).isEmpty)));
    put("generated", build.get(ref / config / managedSourceDirectories));
    put("generators", Seq(build.get(ref / config / sourceGenerators).size));
    put("resources", build.get(ref / config / unmanagedResourceDirectories));
    put("classpath", task(ref / config / externalDependencyClasspath).map(_.data));
    put("runtime", task(ref / Runtime / externalDependencyClasspath).map(_.data));
    put("upstream", upstream.map(edge => edge.configuration.getOrElse("compile") + " " + idOf(edge.project)));
    put("scalac", task(ref / config / compile / scalacOptions));
    put("javac", task(ref / config / compile / javacOptions));
    put("roots", build.getOpt(rootPaths).toSeq.flatMap(_.toSeq.map(root => root._1 + " " + root._2)))
  };
  IO.writeLines(file(answer), lines.toList);
  state
}`;

export async function importSbt(request: ImportRequest): Promise<ToolAnswer> {
  const { root, scratch } = request;
  const script = path.join(scratch, 'commands');
  const answer = path.join(scratch, 'answer');
  fs.writeFileSync(script, `${EXPORT.replace(/\n\s*/g, ' ')}\nspelterExport ${portablePath(root, answer)}\n`);
  const { lines } = await runTool(request, {
    title: 'sbt',
    launchers: [{ argv: await sbtCommand(request) }],
    hasStarted: () => true,
    args: [`< ${portablePath(root, script)}`],
    onLine: (line) => /^\[info\] [a-z]/.test(line) && request.onProgress(line.slice('[info] '.length)),
    faults: (lines) => {
      const faults = lines.filter((line) => !/^\[(info|warn|success)\]|^(\[error\])?\s+at /.test(line));
      return faults.map((line) => line.replace(/^\[error\] /, ''));
    },
  });
  if (!fs.existsSync(answer)) throw toolFailed('sbt', [], lines);
  const records = fs
    .readFileSync(answer, 'utf8')
    .split(/^(?=target\t)/m)
    .filter(Boolean);
  return answerOf({ targets: records.map((record) => targetOf(fieldsOf(record))), warnings: [] });
}

async function sbtCommand(request: ImportRequest): Promise<string[]> {
  const installed = findTool(request, 'sbt', 'sbt')[0]?.argv;
  if (installed) return [...installed, ...PROPERTIES];
  const [own] = filesIn(request.root, /^sbt-launch.*\.jar$/);
  const launcher =
    own ?? (await request.resolve?.([LAUNCHER]))?.find((jar) => path.basename(jar).startsWith('sbt-launch'));
  if (launcher === undefined) throw toolMissing('sbt', 'sbt');
  const chosen = [request.env.JAVA_OPTS, request.env.SBT_OPTS].flatMap((options) => options?.match(/\S+/g) ?? []);
  return [findJdk(request.env).tool('java'), '-Xss4m', ...chosen, ...PROPERTIES, '-jar', launcher];
}

type Fields = (key: string) => string[];

function fieldsOf(record: string): Fields {
  const rows = record.split(/\r?\n/).map((line) => line.split('\t'));
  const decode = (value: string) => decodeURIComponent(value.replaceAll('+', ' '));
  const raw: Fields = (key) =>
    rows
      .find(([first]) => first === key)
      ?.slice(1)
      .map(decode) ?? [];
  // sbt spells some paths from named roots, such as `${CSR_CACHE}`.
  const roots = new Map(raw('roots').map(pairOf));
  return (key) =>
    raw(key).map((value) => value.replace(/\$\{(\w+)\}/g, (whole, name: string) => roots.get(name) ?? whole));
}

function targetOf(fields: Fields): Target {
  const [project = '', name = '', config = '', folder = ''] = fields('target');
  const [scala, hasLibrary] = fields('scala');
  const isTest = config === 'test';
  const reachedFrom = (configs: string[]) =>
    fields('upstream').flatMap((edge) => {
      const [, mapping = '', other = ''] = /^(.*) (\S+)$/.exec(edge) ?? [];
      return configsReached(mapping, configs).map((reached) => `${other}/${reached}`);
    });
  const upstream = reachedFrom(isTest ? SEEN.test : SEEN.compile);
  const handedDown = reachedFrom(isTest ? EXPORTED.test : EXPORTED.compile);
  return {
    id: `${project}/${config}`,
    name: isTest ? `${name}-test` : name,
    folder,
    sources: fields('sources'),
    generated: fields('generated').map((at, index) => ({
      folder: at,
      isDeclared: index === 0 && fields('generators')[0] !== '0',
    })),
    resources: fields('resources'),
    classpath: fields('classpath'),
    runtimeClasspath: fields('runtime'),
    outputs: [],
    dependsOn: [...(isTest ? [`${project}/compile`] : []), ...upstream],
    unexported: upstream.filter((id) => !handedDown.includes(id)),
    scala: hasLibrary === 'true' || scalaVersionOn(fields('classpath')) ? scala : undefined,
    scalacOptions: fields('scalac'),
    javacOptions: fields('javac'),
  };
}

/** The configurations of another project that some of ours see, by a mapping such as `compile;test->test`. */
export function configsReached(mapping: string, ours: string[]): string[] {
  const words = (list: string) => list.split(',').map((word) => word.trim());
  return mapping.split(';').flatMap((rule) => {
    const [from = '', to = 'compile'] = rule.split('->');
    if (!words(from).some((word) => ours.includes(word))) return [];
    return words(to).map((word) => (word.startsWith('test') ? 'test' : 'compile'));
  });
}

function pairOf(text: string): [string, string] {
  const at = text.indexOf(' ');
  return [text.slice(0, at), text.slice(at + 1)];
}
