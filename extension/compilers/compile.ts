import fs from 'node:fs';
import path from 'node:path';
import { shortDigest } from '../classfile/digest';
import type { Language } from '../model/api';
import { groupBy } from '../model/collections';
import type { Diagnostic } from '../model/diagnostic';
import { SpelterError } from '../model/errors';
import type { Source } from '../model/source';
import { countedKindOf, diagnosticOf, isAboutTheRun, withoutRoot } from './diagnostics';
import { misreadingsOf, withEncodingCauses } from './encodings';
import type { Facts, Made } from './facts/class-files';
import { javaFacts } from './facts/java-facts';
import { scalaFacts } from './facts/scala-facts';
import type { Jdk } from './jdk';
import { javacArguments, rootImportsOf, scalacArguments, spelledOutWarnings, valueOf } from './options';
import { claimJava, claimScala } from './ownership';
import type { Compilation, JavaFacts, Message, Processors, ScalaFacts } from './protocol';
import { SourceTexts } from './source-text';
import { Staging } from './staging';
import { CompilerCrashed } from './worker';
import type { Launch, Workers } from './workers';

/** One wave, as the compilers need it. Files are absolute. */
export interface CompileJob {
  root: string;
  /** Where the compilers write. It is emptied first. */
  staging: string;
  /** The module's other products. */
  earlier: string;
  classpath: string[];
  /** Whether the module has a Scala version, though this wave may hold no Scala. */
  hasScala: boolean;
  scalac?: { version: string; jars: string[]; options: string[]; sources: string[]; reads: string[] };
  javac?: {
    jdk: Jdk;
    options: string[];
    sources: string[];
    modulePath?: string[];
    processors: Processors;
    stamp: string;
  };
  launch: Launch;
  /** How a file is named in reports. */
  pathOf: (file: string) => string;
  timed: <T>(phase: 'scalac' | 'javac' | 'analyse', work: () => T | Promise<T>) => Promise<T>;
}

export type CompileResult =
  | {
      ok: true;
      compiled: { source: Omit<Source, 'hash'>; made: Made[] }[];
      /** What each compiler that ran said about no source. */
      notes: Partial<Record<Language, Diagnostic[]>>;
      /** The annotations that aggregating processors asked for, or `*` if one looked at every source. */
      watched: string[];
    }
  | { ok: false; diagnostics: Diagnostic[]; syntaxError: boolean };

const NO_RUN = { outcome: 'succeeded', messages: [], sources: [], syntaxError: false } satisfies Compilation<never>;
const CANNOT_WRITE = /No space left on device|Read-only file system|Disk quota exceeded/;

/** Runs scalac and then javac, which sees scalac's products. Rejects if the job's signal cancels it. */
export async function compile(workers: Workers, job: CompileJob): Promise<CompileResult> {
  const { scalac, javac, staging: destination, earlier, classpath, launch } = job;
  fs.rmSync(destination, { recursive: true, force: true });
  fs.mkdirSync(destination, { recursive: true });
  let scala: Compilation<ScalaFacts> = NO_RUN;
  let java: Compilation<JavaFacts> = NO_RUN;
  if (scalac) {
    const options = scalacArguments(scalac.options, scalac.version, job.root, [earlier, ...classpath]);
    const request = {
      compiler: scalac.jars,
      sources: [...scalac.sources, ...scalac.reads].sort(),
      options,
      destination,
    };
    scala = await run('scalac', job, () => workers.ask('scalac', request, launch));
  }
  if (javac && scala.outcome === 'succeeded') {
    const { sources, modulePath, processors, stamp, jdk } = javac;
    const options = javacArguments(javac.options, processors.names.length > 0);
    const unnamed = classpath.filter((entry) => !modulePath?.includes(entry));
    const request = { sources, options, classpath: unnamed, modulePath, earlier, destination, stamp, processors };
    java = await run('javac', job, () => workers.ask('javac', request, { ...launch, jdk }));
  }
  return job.timed('analyse', () => analyse(job, scala, java));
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

function analyse(job: CompileJob, scala: Compilation<ScalaFacts>, java: Compilation<JavaFacts>): CompileResult {
  const { scalac, javac } = job;
  const scalaTexts = new SourceTexts(valueOf(scalac?.options ?? [], '-encoding', '--encoding'));
  const javaTexts = new SourceTexts(valueOf(javac?.options ?? [], '-encoding'));
  const pathOf = (file: string) =>
    job.pathOf(file.startsWith(job.staging + path.sep) ? job.earlier + file.slice(job.staging.length) : file);
  const spelledOut = scalac ? spelledOutWarnings(scalac.options) : [];
  const said = (language: Language, messages: Message[], texts: SourceTexts, kinds: string[]) =>
    messages
      .filter((message) => !isAboutTheRun(message))
      .map((message) => ({
        language,
        file: message.span.file,
        counted: countedKindOf(message, kinds),
        message,
        texts,
      }));
  const all = [...said('scala', scala.messages, scalaTexts, spelledOut), ...said('java', java.messages, javaTexts, [])];
  const shown = (some: typeof all) =>
    some
      .filter(({ counted }) => counted === undefined)
      .map(({ message, texts }) => diagnosticOf(withoutRoot(message, job.root), texts, pathOf));
  if (scala.outcome !== 'succeeded' || java.outcome !== 'succeeded') {
    return {
      ok: false,
      diagnostics: withEncodingCauses(shown(all), job),
      syntaxError: scala.syntaxError || java.syntaxError,
    };
  }

  const staging = new Staging(job.staging);
  const scalaOf = new Map(scala.sources.map((facts) => [facts.file, facts]));
  for (const facts of scala.sources) claimScala(facts, job.pathOf(facts.file), staging);
  const javaOf = javac && claimJava(java.sources, javac.sources, javac.processors, staging);
  const [first = ''] = [...(scalac?.sources ?? []), ...(javac?.sources ?? [])];
  for (const file of staging.leftovers()) staging.claim(first, file);

  const unplaced = groupBy(all, ({ file }) => file);
  const record = (file: string, language: Language, facts: Facts, files = [file]) => {
    const own = files.flatMap((each) => unplaced.get(each) ?? []);
    for (const each of files) unplaced.delete(each);
    const made = staging.madeFor(file);
    const processing = javaOf?.get(file)?.processing;
    const source = {
      path: job.pathOf(file),
      language,
      ...facts,
      products: made.map(({ path, bytes }) => ({ path, hash: shortDigest(bytes) })),
      ...(processing && { processing }),
      diagnostics: [...shown(own), ...(language === 'scala' ? misreadingsOf(file, scalaTexts.of(file), job) : [])],
      counted: own.flatMap(({ counted }) => counted ?? []),
    };
    return { source, made };
  };
  const compiled = [
    ...(scalac?.sources ?? []).map((file) => {
      const nothing = { file, classes: [], products: [], refers: [], inherits: [], names: [], mainClasses: [] };
      return record(
        file,
        'scala',
        scalaFacts(
          scalaOf.get(file) ?? nothing,
          staging.madeFor(file),
          scalaTexts.of(file),
          rootImportsOf(scalac?.options ?? []),
        ),
      );
    }),
    ...(javac?.sources ?? []).map((file) => {
      const units = javaOf?.get(file)?.units ?? [];
      const facts = javaFacts(
        units.map(({ uses }) => uses),
        staging.madeFor(file),
        { readByScalac: job.hasScala, linted: javac?.options.some((option) => option.startsWith('-Xlint')) ?? false },
      );
      return record(file, 'java', facts, [...new Set([file, ...units.map((unit) => unit.file)])]);
    }),
  ];
  // What scalac says of a Java source that it only read belongs to that source's own wave.
  const rest = [...unplaced.values()].flat().filter(({ file }) => !scalac?.reads.includes(file));
  const notesOf = (language: Language) => shown(rest.filter((each) => each.language === language));
  const notes = { ...(scalac && { scala: notesOf('scala') }), ...(javac && { java: notesOf('java') }) };
  return { ok: true, compiled, notes, watched: java.sources[0]?.processing?.watched ?? [] };
}
