import path from 'node:path';
import { compile } from '../compilers/compile';
import type { CompileJob, CompileResult } from '../compilers/job';
import { valueOf } from '../compilers/options';
import { SourceTexts } from '../compilers/source-text';
import { emptyFolder } from '../compilers/staging';
import { closure, sortedSet } from '../model/collections';
import { SpelterError } from '../model/errors';
import type { Source } from '../model/source';
import { storedPath } from '../store/layout';
import type { NewProduct } from '../store/output';
import { statusAt } from '../store/stamps';
import type { ModuleBuild } from './context';
import { damagedSources, languageOf } from './detect';
import type { Plan } from './plan';

export type WaveResult =
  | (Omit<Extract<CompileResult, { ok: true }>, 'compiled'> & { sources: Source[] })
  | Extract<CompileResult, { ok: false }>;

const DESCRIPTOR = /(^|\/)module-info\.java$/;
const DECLARES_NO_CLASS = /(^|\/)(module|package)-info\.java$/;

/** Compiles one wave against the module's other products, and puts its own in their place. */
export async function runWave(build: ModuleBuild, plan: Plan): Promise<WaveResult> {
  const { context, module, state, scan, output, layout, record } = build;
  const wave = record.startWave(plan);
  const sources = plan.sources();
  context.emit({ kind: 'wave', module: module.name, wave: record.report.waves.length - 1, sources: sources.length });
  output.remove(
    sources.flatMap((source) => state.graph.sources.get(source)?.products.map((product) => product.path) ?? []),
  );
  output.flush();
  // Only now, since the job tells javac whether a jar that it holds open has changed, and the output may be one.
  const job = await jobOf(build, sources);
  // The compilers read from disk. A source that moves meanwhile, even away and back, stays stale.
  const before = new Map(
    sources.map((source) => [source, { status: statusAt(scan.fileOf(source)), hash: scan.refresh(source) }]),
  );
  const [run, look] = await Promise.allSettled([
    compile(context.workers, job),
    Promise.resolve().then(() => damagedSources(build, plan)),
  ]);
  const [result, damaged] = [settledValue(run), settledValue(look)];
  // The compiler may have read a damaged class, so that run counts for nothing.
  if (damaged.length > 0) return runWave(build, plan.add(damaged));
  wave.outcome = result.ok ? 'succeeded' : 'failed';
  if (!result.ok) return result;
  return record.timed('analyse', () => {
    const products: NewProduct[] = [];
    const compiled = result.compiled.map(({ source, made }): Source => {
      const { status, hash } = before.get(source.path) ?? {};
      const steady = statusAt(scan.fileOf(source.path)) === status && scan.refresh(source.path) === hash;
      made.forEach((file, index) => products.push({ ...file, hash: source.products[index]?.hash ?? '' }));
      return { ...source, hash: steady ? (hash ?? '') : '' };
    });
    output.add(products);
    emptyFolder(layout.staging);
    return { ok: true, sources: compiled, notes: result.notes, watched: result.watched };
  });
}

function settledValue<T>(settled: PromiseSettledResult<T>): T {
  if (settled.status === 'rejected') throw settled.reason;
  return settled.value;
}

async function jobOf(build: ModuleBuild, sources: string[]): Promise<CompileJob> {
  const { context, module, toolchain, scan, layout, output, record } = build;
  const { root } = context.project;
  const { classpath, jdk, processors } = toolchain;
  const filesOf = (some: string[]) => some.map((source) => scan.fileOf(source));
  const scala = sources.filter((source) => languageOf(source) === 'scala');
  const java = sources.filter((source) => languageOf(source) === 'java');
  const job: CompileJob = {
    root,
    staging: layout.staging,
    earlier: output.path,
    classpath: classpath.paths,
    hasScala: module.scala !== undefined,
    launch: context.launch,
    pathOf: (file) => (path.isAbsolute(file) ? storedPath(root, file) : sourceNamed(file, build)),
    timed: record.timed,
  };
  if (scala.length > 0) {
    const version = module.scala;
    if (version === undefined) {
      throw new SpelterError(
        `The module ${module.name} holds ${scala[0] ?? ''} and has no Scala version. Set "scala" in spelter.json.`,
      );
    }
    const jars = await record.timed('resolve', () => context.resolver.compiler(version, context.launch));
    const reads = filesOf(javaSourcesFor(scala, java, build));
    job.scalac = { version, jars, options: toolchain.scalacOptions, sources: filesOf(scala), reads };
  }
  if (java.length > 0) {
    const named = java.some((source) => DESCRIPTOR.test(source)) || output.hashOf('module-info.class') !== undefined;
    const unnamedFolders = classpath.entries.filter(
      (entry) => !entry.path.endsWith('.jar') && !entry.defines('module-info'),
    );
    const modulePath = named
      ? classpath.paths.filter((file) => !unnamedFolders.some((entry) => entry.path === file))
      : undefined;
    // javac keeps jars open, and lists folders afresh.
    const stamp = [output.path, ...classpath.paths]
      .filter((file) => file.endsWith('.jar'))
      .map(statusAt)
      .join();
    job.javac = { jdk, options: toolchain.javacOptions, sources: filesOf(java), modulePath, processors, stamp };
  }
  return job;
}

/** The source, of the module or upstream, that a compiler means by a bare name. The name itself unless just one fits. */
function sourceNamed(name: string, { scan, toolchain }: ModuleBuild): string {
  const scans = [scan, ...toolchain.classpath.entries.flatMap(({ files }) => files?.scan ?? [])];
  const fitting = scans.flatMap(({ sources }) =>
    [...sources.keys()].filter((source) => `/${source}`.endsWith(`/${name}`)),
  );
  return fitting.length === 1 ? (fitting[0] ?? name) : name;
}

/**
 * In a clean build scalac reads Java from source, and it reads some things differently from a class file. So it is given
 * the Java sources of the wave, those that the Scala sources use or name, and their ancestors.
 */
function javaSourcesFor(scala: string[], java: string[], { scan, state: { graph }, toolchain }: ModuleBuild): string[] {
  const all = [...scan.sources.keys()].filter(
    (source) => languageOf(source) === 'java' && !DECLARES_NO_CLASS.test(source),
  );
  const inWave = new Set(java);
  if (all.every((source) => inWave.has(source))) return all;
  const texts = new SourceTexts(valueOf(toolchain.scalacOptions, '-encoding', '--encoding'));
  const words = new Set(scala.flatMap((source) => texts.of(scan.fileOf(source)).match(/[\p{L}\p{N}_]+/gu) ?? []));
  const definers = (classNames: string[] = []) =>
    classNames.flatMap((name) => [...graph.definersOf(name)].map((each) => each.path));
  const used = closure(
    [
      ...java,
      ...all.filter((source) => words.has(path.posix.basename(source, '.java'))),
      ...scala.flatMap((source) => definers(graph.sources.get(source)?.refers)),
    ],
    (source) => definers(graph.sources.get(source)?.inherits),
  );
  return sortedSet(all.filter((source) => used.has(source)));
}
