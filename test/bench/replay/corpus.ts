import fs from 'node:fs';
import path from 'node:path';
import { Jar } from '../../../extension/archive/jar';
import { libraryOf } from '../../../extension/compilers/coordinates';
import { findJdk } from '../../../extension/compilers/jdk';
import { Resolver } from '../../../extension/compilers/resolver';
import { Workers } from '../../../extension/compilers/workers';
import { DOWNLOADS, maven } from '../parts/maven';
import { REPOSITORY } from '../parts/scratch';

/** A file of `corpora/`. */
interface Description {
  /** `group:name` */
  artifact: string;
  from: string;
  to: string;
  scala?: string;
  /** Matches the sources to leave out. */
  skip?: string;
  module: { dependencies?: string[]; scalacOptions?: string[]; javacOptions?: string[] };
  /** A central class, with a pattern for the start of its declaration, and a file that little depends on. */
  workday: { hub: { file: string; declaration: string }; leaf: string };
  /** Sources of the later release that compile when they are taken one at a time, in this order. */
  steps: string[];
}

export type Corpus = Awaited<ReturnType<typeof loadCorpus>>;

const FOLDER = path.join(import.meta.dirname, '../corpora');
/** Zinc can't be set up without a Scala compiler. For Java it never runs it. */
const IDLE_SCALA = '2.13.18';

export const CORPORA = fs.readdirSync(FOLDER).map((file) => path.basename(file, '.json'));

/** Java before Scala, and the small before the large. */
export async function loadCorpora(names: string[], mostSteps?: number) {
  const corpora: Corpus[] = [];
  for (const name of names) corpora.push(await loadCorpus(name, mostSteps));
  return corpora.sort((a, b) => Number(!!a.scala) - Number(!!b.scala) || a.before.size - b.before.size);
}

export async function withLibrary(corpus: Corpus, library: string): Promise<Corpus> {
  const module = { ...corpus.module, dependencies: [...(corpus.module.dependencies ?? []), library] };
  return { ...corpus, module, jars: await jarsOf({ ...corpus, module }) };
}

/** Downloads all that the corpus needs, so that no tool is timed on the network. */
export async function loadCorpus(name: string, mostSteps?: number) {
  const description: Description = JSON.parse(fs.readFileSync(path.join(FOLDER, `${name}.json`), 'utf8'));
  return {
    ...description,
    name,
    steps: description.steps.slice(0, mostSteps),
    before: await sourcesOf(description, description.from),
    after: await sourcesOf(description, description.to),
    jars: await jarsOf(description),
  };
}

export function writeSources(folder: string, release: Map<string, Uint8Array>, sources = [...release.keys()]) {
  return sources.map((source) => {
    const file = path.join(folder, source);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, release.get(source));
    return file;
  });
}

async function sourcesOf({ artifact, skip = 'module-info|^META-INF' }: Description, version: string) {
  const file = path.join(DOWNLOADS, `${artifact.split(':')[1]}-${version}-sources.jar`);
  if (!fs.existsSync(file)) {
    await maven('dependency:copy', `-Dartifact=${artifact}:${version}:jar:sources`, `-DoutputDirectory=${DOWNLOADS}`);
  }
  const jar = Jar.openSync(file);
  const sources = [...jar.entries.keys()].filter((entry) => /\.(java|scala)$/.test(entry) && !entry.match(skip));
  return new Map(sources.map((source) => [source, jar.read(source)]));
}

/** By Spelter's own resolver, so every tool gets the same jars. */
async function jarsOf({ scala, module: { dependencies = [] } }: Description) {
  const workers = new Workers(path.join(REPOSITORY, 'dist/worker'));
  const resolver = new Resolver(workers);
  const launch = { jdk: findJdk(process.env), env: process.env };
  const version = scala ?? IDLE_SCALA;
  try {
    const [bridge, ...compiler] = await resolver.compiler(version, launch);
    return {
      libraries: await resolver.jars([...dependencies, ...(scala ? [libraryOf(scala)] : [])], launch),
      scala: { version, bridge, compiler, library: await resolver.jars([libraryOf(version)], launch) },
    };
  } finally {
    await workers.stop();
  }
}
