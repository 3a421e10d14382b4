// An sbt of Spelter's own, with `ImportCommand.scala` running in it.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { shortDigest } from '../../../classfile/digest';
import { findJdk } from '../../../compilers/jdk';
import { userCacheFolder } from '../../../compilers/user-cache';
import { SpelterError } from '../../../model/errors';
import { stateFolder } from '../../../store/layout';
import { readIfPresent } from '../../../store/sealed-file';
import { filesIn } from '../../folders';
import { portablePath } from '../../paths';
import type { ImportRequest } from '../importer';
import { ToolLink } from '../tool-link';
import { agentOption, findTool, type Launcher, runTool, toolFailed, toolMissing } from '../tool-process';
import type { SbtAnswer } from './answer';
import BUILD from './Build.scala?raw';
import IMPORT_COMMAND from './ImportCommand.scala?raw';
import IMPORTER from './Importer.scala?raw';

const SOURCES = { 'Build.scala': BUILD, 'ImportCommand.scala': IMPORT_COMMAND, 'Importer.scala': IMPORTER };
/** The launcher starts whichever sbt the project's `build.properties` names. */
const LAUNCHER = 'org.scala-sbt:sbt-launch:1.13.0';
/** An sbt that is open in the same folder must not notice this one. */
const PROPERTIES = [
  '-Dsbt.server.autostart=false',
  '-Dsbt.server.forcestart=true',
  '-Dsbt.log.noformat=true',
  '-Dsbt.supershell=false',
];
const FAREWELL_MS = 3000;

export class SbtProcess {
  /** What the user should know of how sbt was started. */
  readonly warnings: string[] = [];
  private readonly ending = new AbortController();
  private readonly failure: Promise<never>;
  private onProgress: (text: string) => void;
  private hasEnded = false;

  static async start(request: ImportRequest): Promise<SbtProcess> {
    const env = { ...request.env, SBT_OPTS: `${request.env.SBT_OPTS ?? ''} ${agentOption(request)}=recording`.trim() };
    const launchers = await launchersOf({ ...request, env });
    const commands = commandsFile(request);
    if (request.isForced) fs.rmSync(targetsFolder(request.root), { recursive: true, force: true });
    return new SbtProcess({ ...request, env }, launchers, commands, await ToolLink.open());
  }

  private constructor(
    request: ImportRequest,
    launchers: Launcher[],
    commands: string,
    private readonly link: ToolLink,
  ) {
    this.onProgress = request.onProgress;
    const env = {
      ...request.env,
      SBT_NATIVE_CLIENT: 'false',
      SPELTER_LINK: link.address,
      SPELTER_TARGETS: request.isRealBuild ? undefined : targetsFolder(request.root),
    };
    const run = runTool(
      { ...request, env, signal: this.ending.signal },
      {
        title: 'sbt',
        launchers,
        args: [...PROPERTIES, `< ${portablePath(request.root, commands)}`],
        onLine: (line) => /^\[info\] [a-z]/i.test(line) && this.onProgress(line.slice('[info] '.length)),
        onWarning: (warning) => this.warnings.push(warning),
        faults: faultsAmong,
        hasStarted: (lines) => lines.some((line) => /^\[info\] (welcome to sbt|loading )/i.test(line)),
      },
    );
    this.failure = run
      .finally(() => {
        this.hasEnded = true;
        link.close();
      })
      .then(({ lines }) => Promise.reject(toolFailed('sbt', [], lines)));
    this.failure.catch(() => undefined);
  }

  get isRunning(): boolean {
    return !this.hasEnded && this.link.isOpen;
  }

  /** Cancelling ends the process. */
  async ask({ signal, onProgress, named, onDemand = [] }: ImportRequest): Promise<SbtAnswer> {
    const question = [named, onDemand].map((names) => names.join(' ').replace(/\s/g, ' ')).join('\t');
    const cancel = () => this.ending.abort(signal?.reason);
    this.onProgress = onProgress;
    signal?.addEventListener('abort', cancel);
    if (signal?.aborted) cancel();
    try {
      return JSON.parse(await this.link.use(() => Promise.race([this.link.ask(question), this.failure]))) as SbtAnswer;
    } finally {
      signal?.removeEventListener('abort', cancel);
      this.onProgress = () => undefined;
    }
  }

  async end(): Promise<void> {
    this.link.close();
    const timer = setTimeout(() => this.ending.abort(), FAREWELL_MS);
    await this.failure.catch(() => undefined);
    clearTimeout(timer);
  }
}

/** It stands in for each project's `target`, and keeps what sbt has resolved and compiled for the next import. */
function targetsFolder(root: string): string {
  return path.join(stateFolder(root), 'sbt');
}

async function launchersOf(request: ImportRequest): Promise<Launcher[]> {
  const found = findTool(request, 'sbt', 'sbt');
  if (found.some(({ wrapper }) => wrapper === undefined)) return found;
  const [own] = filesIn(request.root, /^sbt-launch.*\.jar$/);
  const jar =
    own ?? (await request.resolve?.([LAUNCHER]))?.find((file) => path.basename(file).startsWith('sbt-launch'));
  if (jar === undefined && found.length === 0) throw toolMissing('sbt', 'sbt');
  if (jar === undefined) return found;
  const { JAVA_OPTS = '', SBT_OPTS = '' } = request.env;
  const jvmopts =
    readIfPresent(path.join(request.root, '.jvmopts'))
      ?.toString()
      .replace(/^\s*#.*/gm, '') ?? '';
  const options = [JAVA_OPTS, jvmopts, SBT_OPTS].flatMap((text) => text.match(/\S+/g) ?? []);
  return [...found, { argv: [findJdk(request.env).tool('java'), '-Xss4m', ...options, ...PROPERTIES, '-jar', jar] }];
}

/** No build file changes. Each version of sbt compiles the command for itself, once on a machine. */
function commandsFile({ root, scratch, env }: ImportRequest): string {
  const key = shortDigest(JSON.stringify([sbtVersionOf(root), SOURCES]));
  const jar = path.join(userCacheFolder(env), 'sbt', `import-${key}.jar`);
  const commands = [
    ...(fs.existsSync(jar) ? [] : [compileCommand(scratch, jar)]),
    `apply -cp ${JSON.stringify(jar)} sbt.spelter.ImportCommand`,
  ];
  const file = path.join(scratch, 'commands');
  fs.writeFileSync(file, commands.join('\n') + '\n');
  return file;
}

function compileCommand(scratch: string, jar: string): string {
  fs.mkdirSync(path.dirname(jar), { recursive: true });
  const files = Object.entries(SOURCES).map(([name, text]) => {
    fs.writeFileSync(path.join(scratch, name), text);
    return JSON.stringify(path.join(scratch, name));
  });
  const unfinished = JSON.stringify(`${jar}.${randomUUID()}.jar`);
  const loaders = 'Iterator.iterate(classOf[State].getClassLoader)(_.getParent).takeWhile(_ != null)';
  const jars = `${loaders}.collect { case loader: java.net.URLClassLoader => loader.getURLs.toSeq.map(IO.toFile) }.flatten`;
  const classpath = `${jars}.mkString(java.io.File.pathSeparator)`;
  const compile = `scala.tools.nsc.Main.process(Array("-nowarn", "-cp", ${classpath}, "-d", ${unfinished}, ${files.join(', ')}))`;
  const failure = 'sys.error("This version of sbt could not compile the command by which Spelter asks it.")';
  return `eval if (${compile}) file(${unfinished}).renameTo(file(${JSON.stringify(jar)})) else ${failure}`;
}

function sbtVersionOf(root: string): string | undefined {
  const properties = readIfPresent(path.join(root, 'project', 'build.properties'))?.toString() ?? '';
  const version = /^\s*sbt\.version\s*[=:]\s*(\S+)/m.exec(properties)?.[1];
  if (version === undefined || version.startsWith('1.')) return version;
  throw new SpelterError(
    `This is a project of sbt ${version}, and Spelter asks sbt 1. Run "sbt bspConfig", then "spelter import bsp".`,
  );
}

function faultsAmong(lines: string[]): string[] {
  const faults = lines.filter((line) => !/^\[(info|warn|success)\]|^(\[error\])?\s+at /.test(line));
  return faults.map((line) => line.replace(/^\[error\] /, ''));
}
