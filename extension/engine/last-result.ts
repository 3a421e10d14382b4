// Most modules of a build are as they were, and finding that out must not cost a pass over their classpaths. So what a
// module's last build worked out stays in memory, with all that it rests on.
import { getOrCreate } from '../model/collections';
import type { Diagnostic } from '../model/diagnostic';
import { variablesBeyondTheShell } from '../model/environment';
import type { Module } from '../model/project';
import { type BuiltModules, builtModulesOf, type ChangedAt } from './built-modules';
import { haveOutsideInputsChanged } from './compile-time-inputs';
import type { BuildContext, ModuleBuild } from './context';
import { damageOf } from './detect';
import type { ModuleRecord } from './module-record';
import type { ModuleState } from './module-state';
import { areResourcesInPlace, resourcesOf } from './resources';
import { keep } from './snapshots';
import type { Look } from './source-scan';
import { knownIn, type ModuleFiles } from './workspace';

interface LastResult extends Pick<ModuleBuild, 'module' | 'output' | 'toolchain' | 'sharedCode'> {
  modules: Module[];
  settings: string;
  sourcePath: string[];
  upstream: ChangedAt;
  classpath: string[];
  readFiles?: string[];
  diagnostics: Diagnostic[];
  /** Set once bodies upstream have changed: the modules that it has since been found to fit, and is not cached for. */
  uncachedFor?: BuiltModules;
}

/** If the result does not stand, the sources may have been looked at already. */
export type Reuse = { stands: true; diagnostics: Diagnostic[] } | { stands: false; files: ModuleFiles; look?: Look };

/** Another process's commit gives the module another state, and so ends the result. */
const results = new WeakMap<ModuleState, LastResult>();
/** The modules whose outputs a build has found intact ahead of their turn. */
const intact = new WeakMap<BuildContext, Map<Module, ModuleFiles>>();
const settings = new WeakMap<BuildContext, string>();

/** For a module that has succeeded and committed. */
export function rememberResult(build: ModuleBuild, look: Look, diagnostics: Diagnostic[]): void {
  const { context, module, state, scan, output, toolchain, sharedCode, record } = build;
  const isPlain = !toolchain.setup.strays && look.onSourcePath.length + build.notices.length === 0;
  // A source that was saved while it was compiled is stale still.
  if (!isPlain || state.sourcesDigestWith() !== scan.digest) return;
  results.set(state, {
    module,
    output,
    toolchain,
    sharedCode,
    diagnostics,
    modules: context.project.modules,
    settings: settingsOf(context),
    sourcePath: look.sourcePath,
    upstream: builtModulesOf(context).upstreamChangedAt(module),
    classpath: record.report.classpath,
    readFiles: record.report.readFiles,
  });
}

/** Ends the module's build with its last result, if nothing has changed that this rests on. */
export function reuseResult(module: Module, record: ModuleRecord, context: BuildContext): Reuse {
  const checked = intact.get(context)?.get(module);
  const files = checked ?? context.workspace.filesOf(module);
  const { layout, state, output, scan, reloaded } = files;
  const last = results.get(state);
  results.delete(state);
  if (!last || context.rebuild) return { stands: false, files };
  const { toolchain, sharedCode } = last;
  const build: ModuleBuild = {
    layout,
    state,
    output,
    scan,
    reloaded,
    context,
    module: last.module,
    toolchain,
    record,
    resources: new Map(),
    sharedCode,
    notices: [],
    outputChecked: false,
  };
  const built = builtModulesOf(context);
  const upstream = built.upstreamChangedAt(module);
  const look =
    module === last.module && hasSameSurroundings(last, upstream, build)
      ? scan.look(module, last.sourcePath, context.workspace.outputsOf(context.project))
      : undefined;
  const stands =
    look?.changed.size === 0 &&
    look.onSourcePath.length === 0 &&
    (checked !== undefined || isOutputIntact(files, context)) &&
    hasSameOtherFiles(build);
  if (!stands) {
    if (last.uncachedFor) keepFor(last.uncachedFor, build);
    return { stands: false, files, look };
  }

  scan.update(look);
  if (upstream.products > last.upstream.products) last.uncachedFor = built;
  last.upstream = upstream;
  results.set(state, last);
  built.add(module, files, '');
  record.report.sourceCount = scan.sources.size;
  record.report.classpath = last.classpath;
  if (last.readFiles) record.report.readFiles = last.readFiles;
  return { stands: true, diagnostics: last.diagnostics };
}

/** Does the part of `reuseResult` that no module upstream bears on, for a build that is waiting for a compiler. */
export function checkOutputAhead(module: Module, context: BuildContext): void {
  try {
    const files = context.workspace.filesOf(module);
    const last = results.get(files.state);
    if (last?.output === files.output && isOutputIntact(files, context))
      getOrCreate(intact, context, () => new Map<Module, ModuleFiles>()).set(module, files);
  } catch {
    // The module's own turn meets the same trouble, and reports it.
  }
}

function hasSameSurroundings(last: LastResult, upstream: ChangedAt, build: ModuleBuild): boolean {
  const { context, state, output, toolchain } = build;
  const seen = toolchain.hashesUpstream || state.tables.table('observed').size > 0 ? 'products' : 'api';
  return (
    !context.compactJars &&
    !context.cache?.remote?.writes &&
    context.project.modules === last.modules &&
    output === last.output &&
    upstream[seen] <= last.upstream[seen] &&
    settingsOf(context) === last.settings &&
    (toolchain.lookups?.haveSameAnswers(context) ?? false)
  );
}

function isOutputIntact(files: ModuleFiles, { project }: BuildContext): boolean {
  const { state, output, scan } = files;
  const known = knownIn(files, project);
  output.open(known, false);
  if (output.strays(known).length > 0) return false;
  if (scan.isWatched && output.looksUntouched()) return true;
  for (const source of state.graph.sources.values()) if (damageOf(source, files)) return false;
  // So that the quick look can tell of it next time.
  output.commit();
  return true;
}

/** The resources, and what compile-time code has read. */
function hasSameOtherFiles(build: ModuleBuild): boolean {
  const brokenLinks: string[] = [];
  build.resources = resourcesOf(build.module, (link) => brokenLinks.push(link));
  return brokenLinks.length === 0 && areResourcesInPlace(build) && !haveOutsideInputsChanged(build);
}

/**
 * A cache's key holds the bodies upstream, so each edit there would cost every module downstream an entry. A module
 * writes only the last of those, when it is about to change, which is enough for a way back to this moment.
 */
function keepFor(upstream: BuiltModules, build: ModuleBuild): void {
  const { context, state, toolchain } = build;
  if (!context.cache || !state.summary) return;
  const classpath = toolchain.classpath.withModules(upstream.entryAt);
  const summary = { ...state.summary, classpath: classpath.digest };
  keep({ ...build, toolchain: { ...toolchain, classpath } }, summary, context.cache);
  // It may have packed sources again, and the build that follows starts from a commit.
  state.tables.commit();
}

/** What all modules of a build have in common. Once a cache has lost entries, each module must see to its own. */
function settingsOf(context: BuildContext): string {
  return getOrCreate(settings, context, () => {
    const { launch, rules, cache } = context;
    // Compile-time code that reads one of the shell's has it among its inputs.
    const variables = variablesBeyondTheShell(launch.env);
    return JSON.stringify([variables, rules.strategy, cache?.local?.epoch]);
  });
}
