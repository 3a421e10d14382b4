// Compiles other texts of some sources on the side, to see what they would change. It writes only to a scratch folder.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { remove } from '../archive/sharing';
import { readClass } from '../classfile/class-file';
import { shortDigest } from '../classfile/digest';
import { methodCodeOf } from '../classfile/method-code';
import { compile } from '../compilers/compile';
import type { Made } from '../compilers/facts/class-files';
import type { CompileResult } from '../compilers/job';
import { withoutOtherOutputs } from '../compilers/options';
import { diffClass } from '../invalidate/class-change';
import type { ClassApi, ClassChange } from '../model/api';
import { groupBy } from '../model/collections';
import { parseInput } from '../model/compile-time';
import type { Module } from '../model/project';
import type { Texts, Trial } from '../model/trial';
import { code, count, fileNameOf } from '../model/wording';
import { selectorOf } from '../store/file-set';
import { moduleLayout, storedPath } from '../store/layout';
import { readIfPresent } from '../store/sealed-file';
import { statOf } from '../store/stamps';
import { isWithin } from '../store/walk';
import type { BuildContext } from './context';
import { ModuleRecord } from './module-record';
import { searchPathsOf } from './search-paths';
import { SOURCE, SourceScan } from './source-scan';
import { toolchainOf } from './toolchain';
import { jobOf } from './wave';
import { type ModuleFiles, upstreamOf } from './workspace';

export interface TrialRequest {
  /** In place of what is on disk. */
  texts: Texts;
  /** They come before the last build, as those of an earlier commit do. By default they follow it. */
  areEarlier?: boolean;
  /** With more sources than this, none is compiled. */
  limit?: number;
}

interface Differing {
  module: Module;
  files: ModuleFiles;
  scan: ScanWithCopies;
  present: string[];
  absent: string[];
}

class ScanWithCopies extends SourceScan {
  readonly copies = new Map<string, string>();

  override fileOf(source: string): string {
    return this.copies.get(source) ?? super.fileOf(source);
  }
}

/** `built` are the project's modules that have been built, in order. */
export async function runTrial(
  built: Map<Module, ModuleFiles>,
  request: TrialRequest,
  context: BuildContext,
): Promise<Trial> {
  const all = [...built].flatMap(([module, files]) => differingIn(module, files, request.texts, context) ?? []);
  const [added, deleted] = request.areEarlier ? (['deleted', 'added'] as const) : (['added', 'deleted'] as const);
  const sources = all.flatMap(({ module: { name: module }, files, present, absent }): Trial['sources'] => [
    ...present.map((path) => ({
      module,
      path,
      how: files.state.graph.sources.has(path) ? ('edited' as const) : added,
    })),
    ...absent.map((path) => ({ module, path, how: deleted })),
  ]);
  const trial: Trial = { sources, changes: [], changedCode: [] };
  const { limit = Infinity } = request;
  if (sources.length > limit) return { ...trial, gap: `more than ${count(limit, 'source')} are too many to try ahead` };
  if (sources.length === 0) return trial;

  const ran = new Set(
    [...built.values()]
      .flatMap(({ state }) => [...state.graph.expandingSources()].flatMap(({ expansions = [] }) => expansions))
      .flatMap(({ inputs }) => inputs.map(parseInput).flatMap(({ kind, subject }) => (kind === 'run' ? subject : []))),
  );
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'spelter-estimate-')));
  try {
    for (const differing of all) {
      const result = await compileCopies(differing, request.texts, scratch, context);
      if (!result.ok) {
        const source = result.diagnostics.find(({ severity }) => severity === 'error')?.path;
        trial.gap ??= `${source ? code(fileNameOf(source)) : 'a source'} ${request.areEarlier ? "doesn't compile as it was" : "doesn't compile yet"}`;
        continue;
      }
      const made = result.compiled.flatMap((each) => each.made);
      for (const { path: product, bytes } of made)
        write(path.join(classesOf(differing.module, scratch), product), bytes);
      const tried = result.compiled.map(({ source }) => source);
      trial.changes.push(...changesBetween(differing, tried, request.areEarlier ?? false));
      if (ran.size > 0) trial.changedCode.push(...changedCodeOf(made, ran, differing, context));
    }
    return trial;
  } finally {
    remove(scratch, { recursive: true });
  }
}

/** It takes a scan of its own, as the module's would tell the next build that nothing is new. */
function differingIn(
  module: Module,
  files: ModuleFiles,
  texts: Texts,
  { project, workspace }: BuildContext,
): Differing | undefined {
  const known = files.state.graph.sources;
  const scan = new ScanWithCopies(project.root, workspace.stamps);
  scan.update(scan.look(module, [], workspace.outputsOf(project)));
  const isSelected = selectorOf(module);
  const belongs = (file: string) =>
    SOURCE.test(file) && module.sources.some((top) => isWithin(file, top)) && isSelected(file);
  const hashes = new Map(scan.sources);
  for (const [source, text] of texts) {
    if (text === null) hashes.delete(source);
    else if (belongs(scan.fileOf(source))) hashes.set(source, shortDigest(text));
  }
  const present = [...hashes].flatMap(([source, hash]) => (known.get(source)?.hash === hash ? [] : source)).sort();
  const isGone = (source: string) => texts.get(source) === null || !statOf(scan.fileOf(source));
  const absent = [...known.keys()].filter((source) => !hashes.has(source) && isGone(source)).sort();
  return present.length + absent.length > 0 ? { module, files, scan, present, absent } : undefined;
}

async function compileCopies(
  { module, files, scan, present, absent }: Differing,
  texts: Texts,
  scratch: string,
  context: BuildContext,
): Promise<CompileResult> {
  if (present.length === 0) return { ok: true, compiled: [], notes: {}, observations: [] };
  const { project, workspace, rules, stopwatch } = context;
  const root = path.join(scratch, 'sources');
  const sourcesOfCopies = new Map<string, string>();
  for (const source of absent) scan.drop(source);
  for (const source of present) {
    const copy = path.join(root, source.replace(/^(\.\.\/)+|^\w:/, 'outside/'));
    write(copy, texts.get(source) ?? readIfPresent(scan.fileOf(source)) ?? '');
    sourcesOfCopies.set(copy, source);
    scan.copies.set(source, copy);
    scan.refresh(source);
    workspace.stamps.forget(copy);
  }
  const found = await toolchainOf(module, { ...files, scan }, await searchPathsOf(module, context), context);
  const [scalacOptions, javacOptions] = [found.scalacOptions, found.javacOptions].map(withoutOtherOutputs) as [
    string[],
    string[],
  ];
  const job = await jobOf(
    {
      context,
      module,
      scan,
      state: files.state,
      toolchain: { ...found, scalacOptions, javacOptions },
      layout: moduleLayout(scratch, module.name),
      output: { path: files.output.path, hashOf: (product) => files.state.hashOf(product) },
      record: new ModuleRecord(module, '', rules.strategy, stopwatch),
      resources: new Map(),
      sharedCode: files.state.summary?.sharedCode ?? [],
    },
    present,
    [],
  );
  const upstream = upstreamOf(module, project)
    .map((each) => classesOf(each, scratch))
    .filter((folder) => statOf(folder));
  return compile(context.workers, {
    ...job,
    root,
    classpath: [...upstream, ...job.classpath],
    javac: job.javac && { ...job.javac, classpath: [...upstream, ...job.javac.classpath] },
    pathOf: (file) => sourcesOfCopies.get(file) ?? storedPath(project.root, path.resolve(project.root, file)),
  });
}

function changesBetween(
  { module, files, present, absent }: Differing,
  tried: { path: string; classes: ClassApi[] }[],
  areEarlier: boolean,
): ClassChange[] {
  const built = [...present, ...absent].flatMap((source) => files.state.graph.sources.get(source) ?? []);
  const [before, after] = (areEarlier ? [tried, built] : [built, tried]).map(
    (sources) => new Map(sources.flatMap(({ path, classes }) => classes.map((api) => [api.name, { api, path }]))),
  );
  return [...new Map([...(before ?? []), ...(after ?? [])])].flatMap(
    ([name, { path }]) =>
      diffClass(before?.get(name)?.api, after?.get(name)?.api, { kind: 'source', module: module.name, path }) ?? [],
  );
}

function changedCodeOf(
  made: Made[],
  ran: ReadonlySet<string>,
  { files }: Differing,
  { libraries }: BuildContext,
): string[] {
  const byClass = groupBy(ran, (method) => `${method.slice(0, method.indexOf('#'))}.class`);
  return made.flatMap(({ path: product, bytes }) => {
    const methods = byClass.get(product) ?? [];
    const built = methods.length > 0 ? libraries.at(files.output.path).read(product) : undefined;
    if (!built) return [];
    const [was, now] = [built, bytes].map((each) => methodCodeOf(readClass(each, product)));
    const codeOf = (all: typeof was, method: string) =>
      all?.flatMap(({ name, fingerprint }) => (method.endsWith(`#${name}`) ? fingerprint : [])).join();
    return methods.filter((method) => codeOf(was, method) !== codeOf(now, method));
  });
}

function classesOf({ name }: Module, scratch: string): string {
  return moduleLayout(scratch, name).output;
}

function write(file: string, content: Uint8Array | string): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
}
