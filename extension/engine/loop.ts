import { neededImplicitSources } from '../invalidate/source-path';
import type { Changes } from '../invalidate/stages';
import { isOutsideInput, type Observation } from '../model/compile-time';
import type { Diagnostic } from '../model/diagnostic';
import type { Invalidation } from '../model/reason';
import type { Source } from '../model/source';
import { checkInputs, mergeSharedCode, type InputCheck } from './compile-time-inputs';
import type { ModuleBuild } from './context';
import { languageOf, type Detected } from './detect';
import { changesOnClasspath } from './externals';
import { classesOnChangedLibraries } from './library-chains';
import { mergeWave, replaceSources } from './merge';
import { forReport } from './module-record';
import type { Reported } from './module-state';
import { Plan } from './plan';
import { runWithSecondOpinion } from './second-opinion';
import { askRules } from './stages';
import { removeProducts } from './wave';

export type Outcome =
  | ({ ok: true } & Reported)
  /** `superseded` are the sources whose earlier warnings no longer stand. */
  | { ok: false; diagnostics: Diagnostic[]; superseded: string[]; isRepeatable: boolean };

/** Compiles wave after wave, until no name hash moves. It changes the analysis and the output, and commits neither. */
export async function compileToFixpoint(build: ModuleBuild, detected: Detected): Promise<Outcome> {
  const { context, state, scan, record } = build;
  const { graph } = state;
  let { isUnrepeatable, notes = {} } = state.summary ?? {};
  let { deleted } = detected;
  const neededBefore = neededImplicitSources(scan.unselected, graph);
  removeProducts(build, deleted);
  let plan = await record.timed('detect', () => firstPlan(build, detected));

  // A deletion is compared together with the first wave, in which its classes may turn up again.
  if (plan.size === 0 && deleted.length > 0) {
    const changes = replaceSources(build, [], deleted);
    record.report.changes.push(...forReport(changes.classes));
    plan.add(affectedBy(changes, build)).add(readersOfChangedInputs(build, { compiled: [], classes: changes.classes }));
    deleted = [];
  }

  while (plan.size > 0) {
    plan.widen(record.report.waves, context.project.settings, graph);
    const since = Date.now();
    const result = await runWithSecondOpinion(build, plan, deleted);
    if (!result.ok) {
      const superseded = [...plan.sources(), ...deleted.map(({ path }) => path)];
      return {
        ok: false,
        diagnostics: result.diagnostics,
        superseded,
        isRepeatable: result.observations.every(isRepeatable),
      };
    }
    const done = plan;
    const ranUnrepeatably = result.observations.some((observation) => observation.isUnrepeatable);
    isUnrepeatable = ranUnrepeatably || (done.isWholeModule ? undefined : isUnrepeatable);
    notes = { ...notes, ...result.notes };
    record.report.deleted.push(...result.dropped.map(({ path }) => path));

    plan = new Plan(scan.sources);
    await record.timed('compare', () => {
      const earlier = new Map(recordsOf(done, build).map((source) => [source.path, source]));
      const { changes, compiled, sharedCode } = mergeWave(build, result, [...deleted, ...result.dropped]);
      const rest = [...scan.sources.keys()].filter((source) => build.sharedCode.length > 0 && !done.has(source));
      const standing = build.sharedCode.filter(({ language }) =>
        rest.some((source) => languageOf(source) === language),
      );
      build.sharedCode = mergeSharedCode(standing, sharedCode);
      const wave = record.report.waves.at(-1);
      if (wave) wave.changes = forReport(changes.classes);
      const stale = [
        ...(done.isWholeModule ? [] : affectedBy(changes, build)),
        ...readersOfChangedInputs(build, { compiled, since, classes: changes.classes }),
      ];
      plan.add(stale.filter(({ source }) => !done.has(source)));
      if (!done.isWholeModule) plan.add(askRules('after-wave', { compiled, earlier, changes }, build));
    });
    deleted = [];
  }
  dropUnneeded(neededBefore, build);
  return { ok: true, sharedCode: build.sharedCode, isUnrepeatable, notes };
}

/** Whether the same sources and classpath are sure to make it do the same. */
function isRepeatable({ isUnrepeatable, inputs }: Observation): boolean {
  return !isUnrepeatable && !inputs.some(isOutsideInput);
}

/** An excluded source that javac compiled for `A.java` loses its products once no selected source needs it. */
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

function firstPlan(build: ModuleBuild, { stale, deleted, classpathChanged, inputsChanged }: Detected): Plan {
  const { state, scan, record, toolchain } = build;
  const plan = new Plan(scan.sources).add(stale);
  record.noteEdited(plan.sources());
  if (plan.isWholeModule && plan.size > 0) return plan;
  const { classpath } = toolchain;
  const library = classpath.entries.find(
    ({ id, digest, files }) => !files && state.tables.table('classpath').get(id)?.digest !== digest,
  );
  const onChangedLibraries = classpathChanged ? classesOnChangedLibraries(state, classpath) : [];
  if (classpathChanged) {
    const changes = changesOnClasspath(state, toolchain);
    const found = affectedBy(changes, build);
    // Of the many classes that come and go on a classpath, the report keeps those that mattered.
    const named = new Set(found.flatMap(({ reason }) => ('className' in reason ? reason.className : [])));
    record.report.changes = forReport(
      changes.classes.filter(({ kind, className }) => kind === 'changed' || named.has(className)),
    );
    plan.add(found);
  }
  if (classpathChanged || inputsChanged)
    plan.add(readersOfChangedInputs(build, { compiled: [], classes: record.report.changes, library: library?.origin }));
  return plan.fill(askRules('start', { deleted, onChangedLibraries }, build));
}

function affectedBy(changes: Changes, { context, state, record }: ModuleBuild): Invalidation[] {
  const found = context.rules.onChange(changes, state.graph);
  record.noteChanges(changes, found, state.graph);
  return found;
}

function readersOfChangedInputs(build: ModuleBuild, check: Omit<InputCheck, 'sharedCode'>): Invalidation[] {
  const event = checkInputs(build, { ...check, sharedCode: build.sharedCode });
  return event.changed.size > 0 ? askRules('input', event, build) : [];
}

function recordsOf(plan: Plan, { state }: ModuleBuild): Source[] {
  return plan.sources().flatMap((source) => state.graph.sources.get(source) ?? []);
}
