import path from 'node:path';
import { shortDigest } from '../classfile/digest';
import type { Language } from '../model/api';
import { groupBy } from '../model/collections';
import { summarise, type Declaration } from '../model/declarations';
import { SpelterError } from '../model/errors';
import {
  countedKindOf,
  diagnosticOf,
  inlinedFromOf,
  isAboutTheRun,
  UNCLAIMED,
  unclaimedKindOf,
  withoutRoot,
} from './diagnostics';
import { misreadingsOf, withEncodingCauses } from './encodings';
import type { Facts } from './facts/class-files';
import { javaFacts, type JavaSetting } from './facts/java-facts';
import { scalaFacts } from './facts/scala-facts';
import { withUnchangedParts } from './facts/unchanged-parts';
import type { CompileJob, CompileResult } from './job';
import { observationsOf } from './observations';
import { rootImportsOf, skipsImplicitClasses, spelledOutWarnings, valueOf } from './options';
import { claimJava, claimScala } from './ownership';
import type { Compilation, JavaFacts, JavaUses, Message, ScalaFacts } from './protocol';
import { SourceTexts } from './source-text';
import { passageHashesOf } from './spelling';
import { sourceStagingOf, Staging } from './staging';

/** The records of fewer sources take little room, and comparing them with the last ones would only cost time. */
const LARGE_WAVE = 200;

/** Turns what the compilers said and made into a record for each source. `jar` is where scalac wrote, if to one. */
export async function analyse(
  job: CompileJob,
  scala: Compilation<ScalaFacts>,
  java: Compilation<JavaFacts>,
  jar?: string,
): Promise<CompileResult> {
  const { scalac, javac } = job;
  const scalaTexts = new SourceTexts(valueOf(scalac?.options ?? [], '-encoding', '--encoding'));
  const javaTexts = new SourceTexts(valueOf(javac?.options ?? [], '-encoding'));
  const pathOf = (file: string) => job.pathOf(lastingPathOf(file, job));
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
  const declarations = declarationsOf(scala, java, job);
  if (scala.outcome !== 'succeeded' || java.outcome !== 'succeeded') {
    return {
      ok: false,
      diagnostics: withEncodingCauses(shown(all), job),
      syntaxError: scala.syntaxError || java.syntaxError,
      declarations,
      observations: [
        ...observationsOf(scala.observed, 'scala', job, job.pathOf),
        ...observationsOf(java.observed, 'java', job, job.pathOf),
      ],
    };
  }

  const staging = await Staging.of(job.staging, jar, java.sources);
  const scalaOf = new Map(scala.sources.map((facts) => [facts.bridge.file, facts]));
  for (const { bridge } of scala.sources) claimScala(bridge, job.pathOf(bridge.file), staging);
  const offered = new Set(javac?.implicitSources);
  const found = java.sources.filter(({ file }) => offered.has(file));
  // A source that javac only reads has no record, so any source of the run may depend on what it uses.
  const onlyRead = skipsImplicitClasses(javac?.options ?? []) ? found : [];
  const javaSources = [...(javac?.sources ?? []), ...(onlyRead.length > 0 ? [] : found.map(({ file }) => file))];
  const javaUnits = java.sources.filter((unit) => !onlyRead.includes(unit));
  const javaOf = javac && claimJava(javaUnits, javaSources, javac.processors, java.observed?.processors ?? [], staging);
  const [first = ''] = [...(scalac?.sources ?? []), ...javaSources];
  for (const file of staging.leftovers()) staging.claim(first, file);

  // What processors warn of with no position stands for as long as the source that they were at work on.
  const printedFor = new Map(
    java.sources.flatMap(({ file, processing }) => processing?.messages.map((text) => [text, file] as const) ?? []),
  );
  const unplaced = groupBy(
    all.filter(({ message }) => message.code !== UNCLAIMED),
    ({ file, message }) =>
      file === '' && message.severity === 'warning' ? (printedFor.get(message.text) ?? '') : file,
  );
  const isLarge = scala.sources.length + java.sources.length >= LARGE_WAVE;
  const record = (file: string, language: Language, facts: Facts, files = [file]) => {
    const own = files.flatMap((each) => unplaced.get(each) ?? []);
    for (const each of files) unplaced.delete(each);
    const made = staging.madeFor(file);
    const processing = javaOf?.get(file)?.processing;
    const declared = declarations.get(job.pathOf(file));
    const source = {
      path: job.pathOf(file),
      language,
      ...(isLarge ? withUnchangedParts(facts, job.lastRecordOf(job.pathOf(file))) : facts),
      ...(declared && { declared: summarise(declared) }),
      ...(declared && language === 'scala' && { passages: passageHashesOf(scalaTexts.of(file), declared) }),
      products: made.map(({ path, bytes }) => ({ path, hash: shortDigest(bytes) })),
      ...(processing && { processing }),
      diagnostics: [...shown(own), ...(language === 'scala' ? misreadingsOf(file, scalaTexts.of(file), job) : [])],
      counted: [
        ...own.flatMap(({ counted: kind, message, texts }) =>
          kind === undefined ? [] : [{ kind, inlinedFrom: inlinedFromOf(diagnosticOf(message, texts, pathOf)) }],
        ),
        ...(javaOf?.get(file)?.units ?? []).flatMap((unit) => unit.processing?.unclaimed ?? []).map(unclaimedKindOf),
      ],
    };
    return { source, made };
  };
  const compiled = [
    ...(scalac?.sources ?? []).map((file) => {
      const { bridge, uses } = scalaOf.get(file) ?? {};
      if (!bridge || !uses) return noFacts('scalac', job.pathOf(file));
      return record(
        file,
        'scala',
        scalaFacts(bridge, uses, staging.madeFor(file), rootImportsOf(scalac?.options ?? [])),
      );
    }),
    ...javaSources.map((file) => {
      const units = javaOf?.get(file)?.units ?? noFacts('javac', job.pathOf(file));
      const facts = javaFacts(
        [...units, ...onlyRead].map(({ uses }) => JSON.parse(uses) as JavaUses),
        staging.madeFor(file),
        javaSettingOf(job),
      );
      return record(file, 'java', facts, [...new Set([file, ...units.map((unit) => unit.file)])]);
    }),
  ];
  // What scalac says of a Java source that it only read belongs to that source's own wave.
  const rest = [...unplaced.values()].flat().filter(({ file }) => !scalac?.reads.includes(file));
  const notesOf = (language: Language) => shown(rest.filter((each) => each.language === language));
  const notes = { ...(scalac && { scala: notesOf('scala') }), ...(javac && { java: notesOf('java') }) };
  const owners = new Map(
    [...(javaOf ?? [])].flatMap(([file, { units }]) => units.map((unit) => [unit.file, file] as const)),
  );
  const seenBy = (processor: string) =>
    compiled.filter(({ source }) => source.processing?.seenBy.includes(processor)).map(({ source }) => source.path);
  const observations = [
    ...observationsOf(scala.observed, 'scala', job, job.pathOf),
    ...observationsOf(java.observed, 'java', job, (file) => job.pathOf(owners.get(file) ?? file), seenBy),
  ];
  return { ok: true, compiled, notes, observations };
}

function declarationsOf(
  scala: Compilation<unknown>,
  java: Compilation<unknown>,
  job: CompileJob,
): Map<string, Declaration[]> {
  return new Map(
    Object.entries({ ...scala.declarations, ...java.declarations }).map(([file, declared]) => [
      job.pathOf(file),
      declared,
    ]),
  );
}

/** With an empty record in their place, no later edit would reach the source, or leave it. */
function noFacts(compiler: 'scalac' | 'javac', source: string): never {
  throw new SpelterError(
    `${compiler} succeeded, and reported nothing of ${source}, so Spelter can't tell what it depends on. ` +
      `If an option stops the compiler early, take that out of ${compiler}Options. Otherwise this is a fault in Spelter.`,
  );
}

/** Where a file that a compiler has just written will lie after the wave. */
function lastingPathOf(file: string, { staging, earlier, javac }: CompileJob): string {
  const moved = (from: string, to: string) =>
    file.startsWith(from + path.sep) ? to + file.slice(from.length) : undefined;
  return moved(staging, earlier) ?? (javac && moved(sourceStagingOf(staging), javac.generated)) ?? file;
}

function javaSettingOf({ hasScala, javac }: CompileJob): JavaSetting {
  const options = javac?.options ?? [];
  return {
    readByScalac: hasScala,
    keepsParameterNames: options.includes('-parameters'),
    namesLocals: /^-g($|:.*vars)/.test(options.findLast((option) => /^-g($|:)/.test(option)) ?? ''),
    linted: options.some((option) => option.startsWith('-Xlint')),
    instanceMains: (javac?.jdk.major ?? 0) >= (options.includes('--enable-preview') ? 21 : 25),
  };
}
