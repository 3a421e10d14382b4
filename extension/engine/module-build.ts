import type { Diagnostic } from '../model/diagnostic';
import type { Module } from '../model/project';
import { displayPath } from '../store/layout';
import { bringUpToDate } from './bring-up-to-date';
import { builtModulesOf } from './built-modules';
import { filesReadBy, haveOutsideInputsChanged } from './compile-time-inputs';
import type { BuildContext, ModuleBuild } from './context';
import { detect } from './detect';
import { trustIfAllCompiled } from './distrust';
import { rememberResult, reuseResult } from './last-result';
import type { Outcome } from './loop';
import type { ModuleRecord } from './module-record';
import { checkLibrariesAreAsRead } from './replaced-library';
import { copyResources, hasReplacedResources, resourcesOf } from './resources';
import { type SearchPaths, searchPathsOf } from './search-paths';
import { keep, upload } from './snapshots';
import type { Look } from './source-scan';
import { standingDiagnostics } from './standing-diagnostics';
import { digestOfStrays, straysSeenBy, strayWarnings } from './strays';
import { toolchainOf } from './toolchain';
import { learnTimes } from './usual-times';
import { knownIn, type ModuleFiles, prerequisitesOf, upstreamOf } from './workspace';

/**
 * Brings one module up to date, and gives the diagnostics that then stand. It commits at one point. If it fails, is
 * cancelled or throws, the analysis and the output are as they were.
 */
export async function buildModule(module: Module, record: ModuleRecord, context: BuildContext): Promise<Diagnostic[]> {
  if (module.problem !== undefined) {
    record.finish('failed');
    return [{ severity: 'error', path: '', line: 0, message: module.problem }];
  }
  const reuse = await record.timed('detect', () => reuseResult(module, record, context));
  if (reuse.stands) {
    record.finish('succeeded');
    return reuse.diagnostics;
  }
  const { files } = reuse;
  const searchPaths = await record.timed('resolve', () => searchPathsOf(module, context));
  const { build, look } = await record.timed('detect', async () => {
    const look =
      reuse.look ?? files.scan.look(module, searchPaths.sources, context.workspace.outputsOf(context.project));
    return { look, build: await prepare(files, look, searchPaths, record, context) };
  });
  const diagnostics = await detectAndCommit(build);
  if (record.report.outcome === 'succeeded') {
    builtModulesOf(context).add(module, files, build.toolchain.setup.strays ?? '');
    rememberResult(build, look, diagnostics);
  }
  return diagnostics;
}

async function detectAndCommit(build: ModuleBuild): Promise<Diagnostic[]> {
  const { context, record, state, output, toolchain } = build;
  try {
    const detected = await record.timed('detect', () => {
      const found = detect(build);
      copyResources(build);
      return { ...found, inputsChanged: haveOutsideInputsChanged(build) };
    });
    record.report.deleted = detected.deleted.map(({ path }) => path).sort();
    const upToDate =
      state.summary &&
      detected.stale.length + detected.deleted.length === 0 &&
      !detected.classpathChanged &&
      !detected.inputsChanged;
    const mayUncoverResources = !upToDate && hasReplacedResources(build);
    const result: Outcome = upToDate
      ? { ok: true, ...state.summary }
      : await bringUpToDate(build, detected).finally(() => checkLibrariesAreAsRead(build));
    // javac may have found more on the source path, or fewer.
    record.report.sourceCount = build.scan.sources.size;
    if (!result.ok) {
      record.finish('failed');
      return [...result.diagnostics, ...standingDiagnostics(state, result.superseded)];
    }
    await record.timed('commit', () => {
      if (mayUncoverResources) copyResources(build);
      const { setup, classpath } = toolchain;
      // Products may have taken the place of strays, as they do once the state has been deleted.
      const strays = setup.strays && digestOfStrays(straysSeenBy(build, classpath, context));
      const summary = {
        setup: { ...setup, strays },
        classpath: classpath.digest,
        sharedCode: result.sharedCode,
        isUnrepeatable: result.isUnrepeatable,
        notes: result.notes,
      };
      state.updateSummary(summary);
      trustIfAllCompiled(build);
      learnTimes(build);
      if (context.cache) keep(build, summary, context.cache);
      output.flush();
      state.tables.commit();
      output.commit();
    });
    if (context.cache?.remote) upload(build, context.cache.remote);
    const readFiles = filesReadBy(build);
    if (readFiles.length > 0) record.report.readFiles = readFiles;
    record.finish('succeeded');
    if (context.compactJars) output.compact?.();
    return [
      ...build.notices,
      ...(toolchain.setup.strays ? strayWarnings(build, context.project) : []),
      ...standingDiagnostics(state),
    ];
  } finally {
    if (record.report.outcome !== 'succeeded') {
      state.tables.rollback();
      output.rollback();
    }
  }
}

async function prepare(
  files: ModuleFiles,
  look: Look,
  searchPaths: SearchPaths,
  record: ModuleRecord,
  context: BuildContext,
): Promise<ModuleBuild> {
  const { project, workspace } = context;
  const { module } = look;
  const { state, output, scan, reloaded } = files;
  scan.update(look);
  const earlier = (look.onSourcePath.length > 0 ? prerequisitesOf(module, project) : []).filter((each) =>
    searchPaths.classes.includes(workspace.outputOf(each)),
  );
  scan.noteUnselected(
    (source) => state.graph.sources.has(source),
    (source) => earlier.some((each) => workspace.scanOf(each).sources.has(source)),
  );
  const toolchain = await toolchainOf(module, files, searchPaths, context);
  state.graph.upstream = upstreamOf(module, project).map(({ name }) => name);
  record.report.sourceCount = scan.sources.size;
  record.report.classpath = [output.path, ...toolchain.classpath.paths].map((file) => workspace.displayPathOf(file));
  output.open(knownIn(files, project), reloaded);
  toolchain.setup.strays = digestOfStrays(straysSeenBy(files, toolchain.classpath, context));
  workspace.markChecked(module);
  const notices: Diagnostic[] = [];
  const onBrokenLink = (link: string) => {
    const message = `The resource ${displayPath(project.root, link)} is a link that leads nowhere, and is left out.`;
    notices.push({ severity: 'warning', path: '', line: 0, message });
  };
  return {
    ...files,
    context,
    module,
    toolchain,
    record,
    resources: resourcesOf(module, onBrokenLink),
    sharedCode: state.summary?.sharedCode ?? [],
    notices,
    outputChecked: look.reported !== undefined && !reloaded && output.looksUntouched(),
  };
}
