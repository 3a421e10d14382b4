import fs from 'node:fs';
import path from 'node:path';
import { compile } from '../compilers/compile';
import type { CompileJob, CompileResult } from '../compilers/job';
import { splitPaths, valueOf } from '../compilers/options';
import { emptyFolder } from '../compilers/staging';
import { finderOf } from '../invalidate/source-path';
import { SpelterError } from '../model/errors';
import type { JavaModule } from '../model/project';
import type { Source } from '../model/source';
import { storedPath } from '../store/layout';
import type { NewProduct, Output } from '../store/output';
import { statusAt } from '../store/stamps';
import type { ModuleBuild } from './context';
import { damagedSources, languageOf } from './detect';
import { javaSourcesFor } from './java-for-scalac';
import type { Plan } from './plan';
import { processorsFor } from './processors';
import { askRules } from './stages';
import { usesOfStrays } from './strays';
import { prerequisitesOf } from './workspace';

export type WaveResult =
  /** `dropped` are unselected sources of the wave that javac no longer needed. */
  | (Omit<Extract<CompileResult, { ok: true }>, 'compiled'> & { sources: Source[]; dropped: Source[] })
  | Extract<CompileResult, { ok: false }>;

const DESCRIPTOR = /(^|\/)module-info\.java$/;

/** Compiles one wave against the module's other products, and puts its own in their place. */
export async function runWave(build: ModuleBuild, plan: Plan): Promise<WaveResult> {
  const { context, module, state, scan, output, layout, record } = build;
  for (let size = 0; size < plan.size && !plan.isWholeModule;) {
    size = plan.size;
    plan.fill(askRules('before-wave', { planned: plan.sources() }, build));
  }
  const wave = record.startWave(plan);
  const sources = plan.sources();
  const given = sources.filter((source) => !scan.unselected.has(source));
  const offered = [...scan.unselected].filter((source) => plan.has(source) || !scan.sources.has(source));
  context.emit({ kind: 'wave', module: module.name, wave: record.report.waves.length - 1, sources: sources.length });
  removeProducts(
    build,
    sources.flatMap((source) => state.graph.sources.get(source) ?? []),
  );
  output.flush();
  // Only now, since the job tells javac whether a jar that it holds open has changed, and the output may be one.
  const job = await jobOf(build, given, offered);
  // The compilers read from disk. A source that moves meanwhile, even away and back, stays stale.
  const before = new Map(
    [...given, ...offered].map((source) => [
      source,
      { status: statusAt(scan.fileOf(source)), hash: plan.has(source) ? scan.refresh(source) : scan.hashOf(source) },
    ]),
  );
  const [run, look] = await Promise.allSettled([
    compile(context.workers, job),
    Promise.resolve().then(() => damagedSources(build, plan)),
  ]);
  const [result, damaged] = [settledValue(run), settledValue(look)];
  record.noteTimes(wave, result.times);
  // The compiler may have read a damaged class, so that run counts for nothing.
  if (damaged.length > 0) return runWave(build, plan.add(damaged));
  const strayUses = result.ok
    ? usesOfStrays(
        result.compiled.map(({ source }) => source),
        build,
      )
    : [];
  wave.outcome = result.ok && strayUses.length === 0 ? 'succeeded' : 'failed';
  if (!result.ok) return result;
  if (strayUses.length > 0)
    return { ok: false, diagnostics: strayUses, syntaxError: false, observations: [], declarations: new Map() };
  return record.timed('analyse', () => {
    const products: NewProduct[] = [];
    const compiled = result.compiled.map(({ source, made }): Source => {
      const { status, hash } = before.get(source.path) ?? {};
      const unchanged = scan.refresh(source.path) === hash && statusAt(scan.fileOf(source.path)) === status;
      made.forEach((file, index) => products.push({ ...file, hash: source.products[index]?.hash ?? '' }));
      return { ...source, hash: unchanged ? (hash ?? '') : '' };
    });
    output.add(products);
    emptyFolder(layout.staging);
    const dropped = offered.length > 0 ? noteImplicitSources(build, plan, offered, compiled) : [];
    if (offered.length > 0) {
      wave.sources = plan.entries();
      record.noteTimes(wave, result.times);
    }
    return { ok: true, sources: compiled, dropped, notes: result.notes, observations: result.observations };
  });
}

/** Takes the sources' products out of the output, and what processors generated for them out of sight. */
export function removeProducts({ output, layout }: ModuleBuild, sources: Source[]): void {
  output.remove(sources.flatMap(({ products }) => products.map((product) => product.path)));
  for (const product of sources.flatMap(({ processing }) => processing?.generated ?? [])) {
    fs.rmSync(path.join(layout.generated, product.replace(/\.class$/, '.java')), { force: true });
  }
}

/**
 * `offered` are the unselected sources on javac's source path. Those that it compiled join the plan, and the others
 * leave it. Gives the records of those that left.
 */
function noteImplicitSources(
  { scan, state }: ModuleBuild,
  plan: Plan,
  offered: string[],
  compiled: Source[],
): Source[] {
  const found = new Map(compiled.map((source) => [source.path, source]));
  return offered.flatMap((source) => {
    const implicit = found.get(source);
    if (implicit) {
      plan.fill([
        { source, reason: { kind: 'implicitly-compiled', with: finderOf(implicit, compiled)?.path ?? source } },
      ]);
      return [];
    }
    plan.remove(source);
    scan.drop(source);
    return state.graph.sources.get(source) ?? [];
  });
}

function settledValue<T>(settled: PromiseSettledResult<T>): T {
  if (settled.status === 'rejected') throw settled.reason;
  return settled.value;
}

/** What a job is made from. */
type JobSetting = Omit<ModuleBuild, 'output' | 'reloaded' | 'notices' | 'outputChecked'> & {
  output: Pick<Output, 'path' | 'hashOf'>;
};

export async function jobOf(build: JobSetting, sources: string[], offered: string[]): Promise<CompileJob> {
  const { context, module, toolchain, scan, layout, output, record } = build;
  const { root } = context.project;
  const { classpath, jdk, scalaJdk, processors, workingFolder } = toolchain;
  const filesOf = (some: string[]) => some.map((source) => scan.fileOf(source));
  const scala = sources.filter((source) => languageOf(source) === 'scala');
  const java = sources.filter((source) => languageOf(source) === 'java');
  const job: CompileJob = {
    root,
    staging: layout.staging,
    earlier: output.path,
    classpath: classpath.paths,
    upstreamOutputs: prerequisitesOf(module, context.project).map((each) => context.workspace.outputOf(each)),
    hasScala: module.scala !== undefined,
    lastRecordOf: (source) => build.state.graph.sources.get(source),
    launch: { ...context.launch, workingFolder },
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
    const launch = { ...job.launch, jdk: scalaJdk };
    const jars = await record.timed('resolve', () => context.resolver.compiler(version, launch));
    const plugin = await record.timed('resolve', () => context.resolver.plugin(version, jars, launch));
    const reads = filesOf(javaSourcesFor(scala, java, build));
    job.scalac = {
      jdk: scalaJdk,
      version,
      jars,
      plugin,
      options: toolchain.scalacOptions,
      sources: filesOf(scala),
      reads,
    };
  }
  if (java.length > 0) {
    const modulePath = modulePathOf(build, java);
    const elsewhere = new Set([...toolchain.patches, ...(modulePath ?? []).flatMap(({ paths }) => paths)]);
    // javac keeps jars open, and lists folders afresh.
    const stamp = [output.path, ...classpath.paths, ...toolchain.chained]
      .filter((file) => file.endsWith('.jar'))
      .map(statusAt)
      .join();
    job.javac = {
      jdk,
      options: toolchain.javacOptions,
      sources: filesOf(java),
      classpath: classpath.paths.filter((file) => !elsewhere.has(file)),
      modulePath,
      sourcePath: module.sourcePath?.filter((folder) => fs.existsSync(folder)),
      implicitSources: filesOf(offered),
      processors: processorsFor(java, build),
      resources: processors.names.length > 0 ? Object.fromEntries(build.resources) : {},
      generated: layout.generated,
      stamp,
    };
  }
  return job;
}

/**
 * The entries of `--module-path`, then the module's own `modulePath`. Without that, a module with a descriptor gets
 * every jar of its classpath, and every folder with a `module-info.class`.
 */
function modulePathOf({ module, toolchain, output }: JobSetting, java: string[]): JavaModule[] | undefined {
  const { classpath, javacOptions } = toolchain;
  const isNamed = java.some((source) => DESCRIPTOR.test(source)) || output.hashOf('module-info.class') !== undefined;
  if (!module.modulePath && !isNamed) return undefined;
  const unnamed = classpath.entries.filter((entry) => !entry.path.endsWith('.jar') && !entry.defines('module-info'));
  const neither = new Set([...toolchain.patches, ...unnamed.map((entry) => entry.path)]);
  const asModules = (files: string[]) => files.map((file) => ({ paths: [file] }));
  return [
    ...asModules(splitPaths(valueOf(javacOptions, '--module-path', '-p') ?? '')),
    ...(module.modulePath ?? asModules(classpath.paths.filter((file) => !neither.has(file)))),
  ];
}

/**
 * The source, of the module or upstream, that a compiler means by a bare name. The name itself unless just one fits.
 */
function sourceNamed(name: string, { scan, toolchain }: JobSetting): string {
  const scans = [scan, ...toolchain.classpath.entries.flatMap(({ files }) => files?.scan ?? [])];
  const fitting = scans.flatMap(({ sources }) =>
    [...sources.keys()].filter((source) => `/${source}`.endsWith(`/${name}`)),
  );
  return fitting.length === 1 ? (fitting[0] ?? name) : name;
}
