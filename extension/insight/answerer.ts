import type { Advice } from '../model/advice';
import { getOrCreate } from '../model/collections';
import { SpelterError } from '../model/errors';
import type { Records } from '../model/records';
import type { BuildReport } from '../model/report';
import type { ProjectAnalysis } from '../model/source';
import { capitalised, code } from '../model/wording';
import { adviceOnRecords } from './advice/advice';
import type { Answers, Ask } from './answers';
import { catalogueOf } from './catalogue';
import { causesOf } from './causes';
import { cyclesOf } from './cycles';
import { declarationLine } from './declaration';
import { causeOfBuild, headlineOf } from './headline';
import { observedHotSpots, predictedHotSpots } from './hot-spots';
import { impactOf } from './impact';
import type { QuestionOf, Selection } from './questions';
import { encodeSnapshot } from './snapshot';
import { comparisonOf } from './times/comparison';
import { traceOf } from './times/trace';
import { graphViewOf } from './views/graph';
import { hashesOf, namesViewOf, usersOf } from './views/names';
import { overviewOf } from './views/overview';
import { search } from './views/search';
import { timelineOf } from './views/timeline';
import { wavesViewOf } from './views/waves';
import { summaryOf, whyViewOf } from './views/why';

/**
 * Answers the explorer's questions. It reads each record once, and the analysis only for a question that needs it, so
 * make a new one when the records change.
 */
export function answererOf(records: Records): Ask {
  let loading: Promise<ProjectAnalysis> | undefined;
  const analysis = () =>
    (loading ??= records.analysis().catch((error: unknown) => {
      loading = undefined;
      throw error;
    }));
  let advice: Promise<Advice[]> | undefined;
  const builds = new Map<number, BuildReport | undefined>();
  const find = (id: number) => getOrCreate(builds, id, () => records.build(id));
  const history = () => records.builds().flatMap(({ id }) => find(id) ?? []);
  const build = (id: number) => {
    const found = find(id);
    if (!found) throw new SpelterError(`Build ${id} is no longer in the history. Choose a later one.`);
    return found;
  };
  const lines = (path: string) => records.lines(path) ?? [];

  const handlers: Handlers = {
    history: () => records.builds(),
    caption: (asked) => capitalised(causeOfBuild(build(asked.build)) ?? headlineOf(build(asked.build))),
    overview: (asked) => overviewOf(build(asked.build), lines),
    waves: (asked) => wavesViewOf(build(asked.build), asked),
    names: (asked) => namesViewOf(build(asked.build), asked),
    users: (asked) => usersOf(build(asked.build), asked, lines),
    hashes: async (asked) => hashesOf(await analysis(), asked),
    why: async (asked) => whyViewOf(build(asked.build), asked.path, await analysis(), lines),
    'last-compiled': (asked) =>
      records.builds().find(({ id }) => id < asked.build && causesOf(build(id)).byPath.has(asked.path))?.id ?? null,
    summary: async (asked) => summaryOf(build(asked.build), asked.selection, await analysis()),
    impact: async ({ selection, limit }) => {
      const catalogue = catalogueOf(await analysis());
      if (
        selection.kind === 'source' ? !catalogue.entryAt(selection.path) : !catalogue.classes.has(selection.className)
      )
        return null;
      const impact = impactOf(catalogue.analysis, selection);
      return { ...impact, sources: impact.sources.slice(0, limit), total: impact.sources.length };
    },
    search: async (asked) => search(await analysis(), asked),
    graph: async (asked) =>
      graphViewOf(await analysis(), asked.build === undefined ? undefined : build(asked.build), asked),
    predicted: async () => predictedHotSpots(await analysis()),
    observed: () => observedHotSpots(history(), 'time'),
    cycles: async ({ level }) =>
      cyclesOf(await analysis(), level).map((cycle) => ({
        ...cycle,
        size: cycle.members.length,
        members: cycle.members.slice(0, 12),
      })),
    advice: () =>
      (advice ??= adviceOnRecords({ ...records, analysis, build: find }).catch((error: unknown) => {
        advice = undefined;
        throw error;
      })),
    timeline: (asked) => timelineOf(build(asked.build), asked.limit),
    comparison: (asked) => comparisonOf(build(asked.build), build(asked.other), asked.limit),
    trace: (asked) => traceOf(build(asked.build)),
    snapshot: ({ root }) => encodeSnapshot({ ...records, analysis, build: find }, root),
    locate: async ({ selection }) => {
      const path = sourceOf(selection, await analysis(), history);
      if (selection.kind === 'source') return { path, line: 0 };
      const [text, { className }] = [lines(path), selection];
      const member = selection.kind === 'name' ? declarationLine(text, className, selection.name) : 0;
      return { path, line: member || declarationLine(text, className) };
    },
  };
  // The compiler can't see that a question's type picks the handler which takes that question.
  return (question) => Promise.resolve(question).then(handlers[question.type] as (asked: unknown) => never);
}

type Handlers = { [T in keyof Answers]: (question: QuestionOf<T>) => Answers[T] | Promise<Answers[T]> };

/** Only a path that is on record, since the editor opens what this gives. */
function sourceOf(selection: Selection, analysis: ProjectAnalysis, history: () => BuildReport[]): string {
  const catalogue = catalogueOf(analysis);
  const { path } = selection;
  if (catalogue.entryAt(path)) return path;
  const moved =
    selection.kind === 'source' ? undefined : catalogue.definitionOf(selection.className)?.entry.source.path;
  if (moved !== undefined) return moved;
  const isIn = (build: BuildReport) =>
    causesOf(build).byPath.has(path) || build.diagnostics.some((found) => found.path === path);
  if (path !== '' && history().some(isIn)) return path;
  throw new SpelterError(
    `${code(selection.kind === 'source' ? path : selection.className)} has no source in this project.`,
  );
}
