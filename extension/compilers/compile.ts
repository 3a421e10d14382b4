import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { SpelterError } from '../model/errors';
import { analyse } from './analyse';
import type { CompileJob, CompileResult } from './job';
import {
  javacArguments,
  javacJvmOptions,
  pluginPathsOf,
  runsCheckers,
  scalacArguments,
  writesBesideClasses,
} from './options';
import { platformOptionsOf } from './platform-classes';
import type { Compilation, JavaFacts, Message, ScalaFacts, Surroundings } from './protocol';
import { emptyFolder, sourceStagingOf } from './staging';
import { timesOf, type WaveTimes } from './times';
import { JAVAC_WARM_UP, scalacWarmUp } from './warm-ups';
import { CompilerCrashed } from './worker';
import { environmentForUserCode, type Workers } from './workers';

const NO_RUN = {
  outcome: 'succeeded',
  messages: [],
  sources: [],
  syntaxError: false,
  declarations: {},
} satisfies Compilation<never>;
const CANNOT_WRITE = /No space left on device|Read-only file system|Disk quota exceeded/;
/** Scala 3 runs a macro of the same wave from the class files that it has just written, and can't read a jar back. */
const NEEDS_A_FOLDER = /suspend and output to a jar/;

/** Runs scalac and then javac, which sees scalac's products. Rejects if the job's signal cancels it. */
export async function compile(workers: Workers, job: CompileJob): Promise<CompileResult & { times: WaveTimes }> {
  emptyFolder(job.staging);
  let jar = scalacJarFor(job);
  let scala = await runScalac(workers, job, jar);
  if (jar !== undefined && scala.messages.some(({ text }) => NEEDS_A_FOLDER.test(text))) {
    jar = undefined;
    emptyFolder(job.staging);
    scala = await runScalac(workers, job, jar);
  }
  const java: Compilation<JavaFacts> = scala.outcome === 'succeeded' ? await runJavac(workers, job, jar) : NO_RUN;
  const result = await job.timed('analyse', () => analyse(job, scala, java, jar));
  keepGeneratedSources(job);
  return { ...result, times: timesOf(scala.times, java.times, job) };
}

/** After a failure too, since an error may lie in one of them. */
function keepGeneratedSources({ javac, staging }: CompileJob): void {
  const staged = sourceStagingOf(staging);
  if (!javac?.processors.names.length || !fs.existsSync(staged)) return;
  fs.cpSync(staged, javac.generated, { recursive: true });
  fs.rmSync(staged, { recursive: true });
}

/**
 * For a jar output, scalac writes a jar too, unless a plugin or a named Java module would look for a folder. The name is
 * new each time, since Scala 3 leaves the jar of a failed run open.
 */
function scalacJarFor({ scalac, javac, earlier, staging }: CompileJob): string | undefined {
  const fits = scalac && earlier.endsWith('.jar') && !writesBesideClasses(scalac.options) && !javac?.modulePath;
  return fits ? path.join(staging, `${randomUUID()}.jar`) : undefined;
}

async function runScalac(workers: Workers, job: CompileJob, jar?: string): Promise<Compilation<ScalaFacts>> {
  const { scalac, staging, earlier, classpath, launch } = job;
  if (!scalac) return NO_RUN;
  const request = {
    compiler: scalac.jars,
    plugin: scalac.plugin,
    surroundings: surroundingsOf(job),
    sources: [...scalac.sources, ...scalac.reads].sort(),
    options: [
      ...platformOptionsOf(scalac.version, scalac.jdk, launch.env),
      ...scalacArguments(scalac.options, scalac.version, job.root, [earlier, ...classpath]),
    ],
    destination: jar ?? staging,
  };
  const opened = [earlier, ...classpath, ...pluginPathsOf(scalac.options), request.destination];
  const jars = opened.filter((file) => !scalac.jars.includes(file));
  const own = { ...launch, jdk: scalac.jdk };
  const warmUp = scalacWarmUp(scalac, workers, own);
  return run('scalac', job, () => workers.ask('scalac', request, { ...own, jars, warmUp }));
}

async function runJavac(workers: Workers, job: CompileJob, scalaJar?: string): Promise<Compilation<JavaFacts>> {
  const { javac, staging: destination, earlier, launch } = job;
  if (!javac) return NO_RUN;
  const { sources, modulePath, sourcePath, implicitSources, processors, resources, stamp, jdk } = javac;
  const processing = processors.names.length > 0;
  const generated = processing && !javac.options.includes('-s') ? sourceStagingOf(destination) : undefined;
  if (generated !== undefined) emptyFolder(generated);
  const request = {
    sources,
    options: javacArguments(javac.options, processing),
    classpath: [scalaJar ?? [], javac.classpath].flat(),
    modulePath,
    sourcePath,
    implicitSources,
    resources,
    earlier,
    destination,
    generated,
    stamp,
    declaresMethods: job.hasScala,
    processors,
    ...((processing || runsCheckers(javac.options)) && { surroundings: surroundingsOf(job) }),
  };
  const jvmOptions = javacJvmOptions(javac.options);
  const jars = [earlier, ...request.classpath, ...job.classpath, ...processors.path];
  return run('javac', job, () =>
    workers.ask('javac', request, { ...launch, jdk, jvmOptions, jars, warmUp: JAVAC_WARM_UP }),
  );
}

function surroundingsOf({ staging, earlier, upstreamOutputs, launch }: CompileJob): Surroundings {
  return { projectCode: [staging, earlier, ...upstreamOutputs], environment: environmentForUserCode(launch.env) };
}

async function run<F>(
  compiler: 'scalac' | 'javac',
  job: CompileJob,
  ask: () => Promise<Compilation<F>>,
): Promise<Compilation<F>> {
  const compilation = await job.timed(compiler, ask).catch((error: unknown): Compilation<F> => {
    if (!(error instanceof CompilerCrashed)) throw error;
    job.launch.onEvent?.({ kind: 'log', text: error.trace });
    const text = `${compiler} crashed: ${error.message.split('\n')[0] ?? ''}\nIts trace is in the log, and in .spelter/last.log.`;
    const span = { file: '', line: 0, start: -1, end: -1 };
    const crash: Message = { severity: 'error', span, text, code: 'crash', related: [], fixes: [] };
    return { ...NO_RUN, outcome: 'failed', messages: [crash] };
  });
  job.launch.signal?.throwIfAborted();
  const said = compilation.messages
    .filter(({ severity }) => severity === 'error')
    .map(({ text }) => text)
    .join('\n');
  if (compilation.outcome === 'refused') {
    throw new SpelterError(
      `${compiler} would not start: ${said.split('\n')[0] ?? ''}. Check the module's ${compiler}Options.`,
    );
  }
  const [trouble] = CANNOT_WRITE.exec(said) ?? [];
  if (trouble)
    throw new SpelterError(
      `${compiler} could not write to ${job.staging}: ${trouble}. Make room there, and build again.`,
    );
  return compilation;
}
