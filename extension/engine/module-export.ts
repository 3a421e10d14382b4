import fs from 'node:fs';
import { constants, gunzipSync, gzipSync } from 'node:zlib';
import { SpelterError } from '../model/errors';
import type { Module, Project } from '../model/project';
import { storedPath } from '../store/layout';
import { upToDateShapeOf } from '../store/older-facts';
import { fitTogether, joinParts, pack, splitParts, unpack, type Unpacked } from '../store/pack';
import { FORMAT_VERSION } from '../store/sealed-file';
import { takeBackFormerOutputs } from './former-outputs';
import { FACTS_VERSION, type ModuleState, type Schema, type Summary } from './module-state';
import { checkOutputs } from './output-checks';
import { knownIn, type Workspace } from './workspace';

type Rows<T extends keyof Schema> = [string, Schema[T]][];

/**
 * A module's analysis but for its sources, whose records are in their packs. Resources are copied by the next build.
 */
interface Exported {
  module: string;
  summary: Summary;
  externals: Rows<'externals'>;
  classpath: Rows<'classpath'>;
  observed: Rows<'observed'>;
}

const KIND = 'spelter module';
const HEADER = `${KIND} ${FORMAT_VERSION}.${FACTS_VERSION}`;
const MAX_BYTES = 2 ** 31 - 1;

/** One gzip stream of parts: a header, the analysis, and each source's pack. */
export function exportModule(project: Project, workspace: Workspace, name: string): Buffer {
  const { state, output } = workspace.filesOf(moduleNamed(name, project));
  const { summary, tables, graph } = state;
  const packs = [...graph.sources.values()].flatMap((source) => pack(source, output) ?? []);
  if (!summary || packs.length < graph.sources.size) {
    throw new SpelterError(`The module ${name} has not been built, or its output has changed since. Build it first.`);
  }
  const rowsOf = <T extends keyof Schema>(table: T): Rows<T> => [...tables.table(table)];
  const exported: Exported = {
    module: name,
    summary,
    externals: rowsOf('externals'),
    classpath: rowsOf('classpath'),
    observed: rowsOf('observed'),
  };
  return gzipSync(joinParts([Buffer.from(HEADER), Buffer.from(JSON.stringify(exported)), ...packs]));
}

/** Whether a file is an export, of any version. */
export function isExport(file: string): boolean {
  try {
    const start = gunzipSync(fs.readFileSync(file).subarray(0, 1024), { finishFlush: constants.Z_SYNC_FLUSH });
    return start.subarray(0, 64).includes(KIND);
  } catch {
    return false;
  }
}

/**
 * Nothing is changed unless every file is sound. The sources needn't be those that were exported, nor the modules of
 * one build: each module knows what it was compiled against, so the next build compiles what differs.
 */
export async function importModules(
  project: Project,
  workspace: Workspace,
  files: { name: string; bytes: Buffer }[],
): Promise<string[]> {
  const read = await Promise.all(files.map(({ name, bytes }) => readExport(name, bytes)));
  const modules = read.map((each) => ({ ...each, module: moduleNamed(each.exported.module, project) }));
  const located = workspace.locateAll(project);
  checkOutputs(project, workspace, located);
  takeBackFormerOutputs(located, workspace);
  for (const { module, exported, packs } of modules) install(project, workspace, module, exported, packs);
  return modules.map(({ module }) => module.name);
}

async function readExport(name: string, bytes: Buffer): Promise<{ exported: Exported; packs: Unpacked[] }> {
  const shapes = await import('../store/shapes');
  try {
    const [header = '', analysis = '', ...blobs] = splitParts(gunzipSync(bytes, { maxOutputLength: MAX_BYTES }));
    // Older facts are taken in. The summary tells of them, so the next build compiles the module again.
    const [, format, facts] = /^spelter module (\d+)\.(\d+)$/.exec(header.toString()) ?? [];
    const isReadable = Number(format) === FORMAT_VERSION && Number(facts) <= FACTS_VERSION;
    if (header.toString().startsWith(KIND) && !isReadable) {
      throw new SpelterError(`${name} was exported by another version of Spelter. Export it again with this one.`);
    }
    const exported = JSON.parse(analysis.toString()) as Exported;
    const packs = blobs.flatMap((blob) => unpack(blob) ?? []);
    shapes.exportedModule.parse(exported);
    for (const each of packs) shapes.source.parse((each.source = upToDateShapeOf(each.source)));
    const products = packs.flatMap(({ source }) => source.products.map(({ path }) => path));
    if (isReadable && packs.length === blobs.length && fitTogether(products)) return { exported, packs };
  } catch (error) {
    if (error instanceof SpelterError) throw error;
  }
  throw new SpelterError(`${name} is damaged, or is not a file that "spelter state export" wrote. Export it again.`);
}

function install(project: Project, workspace: Workspace, module: Module, exported: Exported, packs: Unpacked[]): void {
  const files = workspace.filesOf(module);
  const { state, output } = files;
  output.open(knownIn(files, project), true);
  try {
    const before = [...state.graph.sources.values()];
    output.remove(before.flatMap(({ products }) => products.map(({ path }) => path)));
    output.add(packs.flatMap(({ products }) => products));
    for (const { path } of before) state.setSource(path, undefined);
    for (const { source } of packs) state.setSource(source.path, source);
    replaceRows(state, 'externals', exported.externals);
    replaceRows(state, 'classpath', exported.classpath);
    replaceRows(state, 'observed', exported.observed);
    const setup = { ...exported.summary.setup, output: storedPath(workspace.root, output.path) };
    state.updateSummary({ ...exported.summary, setup });
    output.flush();
    state.tables.commit();
    output.commit();
  } catch (error) {
    state.tables.rollback();
    output.rollback();
    throw error;
  } finally {
    workspace.forget();
  }
}

function replaceRows<T extends keyof Schema>({ tables }: ModuleState, table: T, rows: Rows<T>): void {
  for (const key of [...tables.table(table).keys()]) tables.set(table, key, undefined);
  for (const [key, value] of rows) tables.set(table, key, value);
}

function moduleNamed(name: string, { modules }: Project): Module {
  const module = modules.find((each) => each.name === name);
  if (module) return module;
  throw new SpelterError(
    `There is no module "${name}". The modules are: ${modules.map((each) => each.name).join(', ')}.`,
  );
}
