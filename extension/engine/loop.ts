import { isScala3 } from '../compilers/coordinates';
import type { Change } from '../invalidate/class-change';
import { sourcesThatDefineTheSame } from '../invalidate/rules/defined-twice';
import { referrersOfMacros } from '../invalidate/rules/coarse';
import { neededImplicitSources } from '../invalidate/rules/implicit-sources';
import { sourcesInNewCycles } from '../invalidate/rules/inference-cycles';
import { callersOfOwnMacros } from '../invalidate/rules/own-macros';
import { fellowInputs, scalaUsersOfGeneratedClasses } from '../invalidate/rules/processor-inputs';
import type { Changes } from '../invalidate/rules';
import { lineOfClass } from '../invalidate/visibility';
import type { Origin } from '../model/api';
import { sortedSet } from '../model/collections';
import type { Diagnostic } from '../model/diagnostic';
import type { Invalidation } from '../model/reason';
import type { Source } from '../model/source';
import type { ModuleBuild } from './context';
import type { Detected } from './detect';
import { changesOnClasspath } from './externals';
import { classesOnMovedLibraries } from './library-chains';
import { mergeWave, replaceSources } from './merge';
import { forReport } from './module-record';
import type { Reported } from './module-state';
import { checkObserved } from './observed';
import { Plan } from './plan';
import { runWithSecondOpinion } from './second-opinion';
import { removeProducts } from './wave';

export type Settled =
  | ({ ok: true } & Reported)
  /** `superseded` are the sources whose earlier warnings no longer stand. */
  | { ok: false; diagnostics: Diagnostic[]; superseded: string[] };

/** Compiles wave after wave, until no name hash moves. It changes the analysis and the output, and commits neither. */
export async function settle(build: ModuleBuild, detected: Detected): Promise<Settled> {
  const { context, state, scan, record } = build;
  const { graph } = state;
  let { watched = [], processedResources = [], readOutside, notes = {} } = state.summary ?? {};
  let { deleted } = detected;
  const neededBefore = neededImplicitSources(scan.unselected, graph);
  removeProducts(build, deleted);
  let plan = await record.timed('detect', () => firstPlan(build, detected, watched));

  // A deletion is compared together with the first wave, in which its classes may turn up again.
  if (plan.size === 0 && deleted.length > 0) {
    const changes = replaceSources(build, [], deleted);
    record.report.changes.push(...forReport(changes.classes));
    plan.add(affectedBy(changes, build)).add(reachedBy([], build));
    deleted = [];
  }

  while (plan.size > 0) {
    if (context.rules.has('processor-inputs')) plan.fill(fellowInputs(recordsOf(plan, build), watched, graph));
    plan.widen(record.report.waves, context.project.settings, graph);
    const result = await runWithSecondOpinion(build, plan, deleted);
    if (!result.ok) {
      return {
        ok: false,
        diagnostics: result.diagnostics,
        superseded: [...plan.sources(), ...deleted.map(({ path }) => path)],
      };
    }
    watched = sortedSet([...(plan.isWholeModule ? [] : watched), ...result.watched]);
    processedResources = sortedSet([...(plan.isWholeModule ? [] : processedResources), ...result.processedResources]);
    readOutside = result.readOutside || (plan.isWholeModule ? undefined : readOutside);
    notes = { ...notes, ...result.notes };
    record.report.deleted.push(...result.dropped.map(({ path }) => path));

    const done = plan;
    plan = new Plan(scan.sources);
    await record.timed('compare', () => {
      const earlier = new Map(recordsOf(done, build).map((source) => [source.path, source]));
      const { changes, sources } = mergeWave(build, result.sources, [...deleted, ...result.dropped]);
      const wave = record.report.waves.at(-1);
      if (wave) wave.changes = forReport(changes.classes);
      const stale = [...(done.isWholeModule ? [] : affectedBy(changes, build)), ...reachedBy(sources, build)];
      plan.add(stale.filter(({ source }) => !done.has(source)));
      if (!done.isWholeModule) plan.add(needJointCompile(sources, earlier, changes, watched, build));
    });
    deleted = [];
  }
  dropUnneeded(neededBefore, build);
  return { ok: true, watched, processedResources, readOutside, notes };
}

/** An unselected source goes with its last user. */
function dropUnneeded(neededBefore: string[], build: ModuleBuild): void {
  const { scan, state, record } = build;
  if (neededBefore.length === 0) return;
  const needed = new Set(neededImplicitSources(scan.unselected, state.graph));
  const unneeded = neededBefore.flatMap((path) => (needed.has(path) ? [] : (state.graph.sources.get(path) ?? [])));
  removeProducts(build, unneeded);
  replaceSources(build, [], unneeded);
  for (const { path } of unneeded) {
    scan.drop(path);
    record.report.deleted.push(path);
  }
}

function firstPlan(build: ModuleBuild, { stale, deleted, classpathChanged }: Detected, watched: string[]): Plan {
  const { context, state, scan, record, toolchain } = build;
  const plan = new Plan(scan.sources).add(stale);
  record.noteEdited(plan.sources());
  if (classpathChanged && !(plan.isWholeModule && plan.size > 0)) {
    const { classpath } = toolchain;
    const library = classpath.entries.find(
      ({ id, digest, files }) => !files && state.tables.table('classpath').get(id)?.digest !== digest,
    );
    const unsteady = classesOnMovedLibraries(state, classpath);
    const changes = changesOnClasspath(state, toolchain);
    const found = affectedBy(changes, build);
    // Of the many classes that come and go on a classpath, the report keeps those that mattered.
    const named = new Set(found.flatMap(({ reason }) => ('className' in reason ? reason.className : [])));
    record.report.changes = forReport(
      changes.classes.filter(({ kind, className }) => kind === 'changed' || named.has(className)),
    );
    plan.add(found).add(reachedBy([], build, library?.origin));
    plan.add(usersOfUnsteady(unsteady, build).filter(({ source }) => !plan.has(source)));
  }
  if (context.rules.has('processor-inputs')) plan.fill(fellowInputs(deleted, watched, state.graph));
  return plan;
}

function affectedBy(changes: Changes, { context, state, record }: ModuleBuild): Invalidation[] {
  const found = context.rules.apply(changes, state.graph);
  record.noteChanges(changes, found, state.graph);
  return found;
}

/** Nothing of these classes has changed but what they rest on, which only Scala's lookups can tell. */
function usersOfUnsteady(classes: Change[], { context, state: { graph }, record }: ModuleBuild): Invalidation[] {
  const found = context.rules.apply({ classes, packages: [] }, graph).flatMap(({ source, reason }): Invalidation[] => {
    const user = graph.sources.get(source);
    if (user?.language !== 'scala' || !('origin' in reason)) return [];
    const { className, origin } = reason;
    return [
      { source, reason: { kind: 'library-beneath-changed', className, origin, line: lineOfClass(user, className) } },
    ];
  });
  record.noteOthers(found);
  return found;
}

function reachedBy(compiled: Source[], build: ModuleBuild, library?: Origin): Invalidation[] {
  const { context, state, record } = build;
  const reached = checkObserved(build, compiled, library);
  const found = [
    ...(context.rules.has('reach') ? reached : []),
    ...(context.project.settings.recompileOnMacroDef
      ? compiled.flatMap((source) => referrersOfMacros(source, state.graph))
      : []),
  ];
  record.noteOthers(found);
  return found;
}

/** What a compiler or a processor gets right only when it sees certain sources together, and just now did not. */
function needJointCompile(
  compiled: Source[],
  earlier: ReadonlyMap<string, Source>,
  changes: Changes,
  watched: string[],
  { context: { rules }, module, state: { graph }, record }: ModuleBuild,
): Invalidation[] {
  const added = new Set(changes.classes.filter(({ kind }) => kind === 'added').map(({ className }) => className));
  const found = [
    ...(rules.has('defined-twice')
      ? sourcesThatDefineTheSame(compiled, (className) => added.has(className), graph)
      : []),
    ...(rules.has('own-macros') && !isScala3(module.scala ?? '') ? callersOfOwnMacros(compiled, graph) : []),
    ...(rules.has('inference-cycles') ? sourcesInNewCycles(compiled, (path) => earlier.get(path), graph) : []),
    ...(rules.has('processor-inputs')
      ? [...fellowInputs(compiled, watched, graph), ...scalaUsersOfGeneratedClasses(compiled, graph)]
      : []),
  ];
  record.noteOthers(found);
  return found;
}

function recordsOf(plan: Plan, { state }: ModuleBuild): Source[] {
  return plan.sources().flatMap((source) => state.graph.sources.get(source) ?? []);
}
