// Zinc keeps no record of why it compiled a source. This works the reasons out, by its rules, from two analyses.
import type { ClassApi, ClassChange, NameChange, Origin } from '../../model/api';
import { sortedSet } from '../../model/collections';
import type { Reason, SetupChange } from '../../model/reason';
import type { ModuleReport, Wave } from '../../model/report';
import { type ModuleAnalysis, type Source, usesName } from '../../model/source';
import { libraryClassOf, sourcePathOf } from './to-analysis';
import type { ZincAnalysis } from './zinc-analysis';

export interface Snapshot {
  zinc: ZincAnalysis;
  analysis: ModuleAnalysis;
}

const CONSISTENT_DATE = Date.UTC(2010, 0, 1, 0, 0, 42);

/** Whether the file tells which sources were compiled. A reproducible analysis gives every class the same date. */
export function tellsWhatWasCompiled({ format, internal }: ZincAnalysis): boolean {
  return format === 'protobuf' || [...internal.values()].some(({ compiledAt }) => compiledAt !== CONSISTENT_DATE);
}

export function compareModule(root: string, before: Snapshot | undefined, after: Snapshot): ModuleReport {
  const { name: module, sources } = after.analysis;
  const earlier = before?.analysis.sources ?? new Map<string, Source>();
  const deleted = [...earlier.keys()].filter((path) => !sources.has(path));
  const changesIn = (path: string) =>
    before ? diffClasses(earlier.get(path)?.classes, sources.get(path)?.classes, { kind: 'source', module, path }) : [];
  const outside = [...deleted.flatMap(changesIn), ...(before ? changesOutside(before, after) : [])];
  const known = before && tellsWhatWasCompiled(after.zinc) ? compiledSince(root, before.zinc, after.zinc) : undefined;

  const left = new Map(sources);
  const waves: Wave[] = [];
  const take = (reasonsOf: (source: Source) => Reason[]) => {
    const taken = [...left.values()].map((source) => ({ path: source.path, reasons: reasonsOf(source) }));
    const wave = taken.filter(({ reasons }) => reasons.length > 0);
    for (const { path } of wave) left.delete(path);
    if (wave.length > 0)
      waves.push({ sources: wave, outcome: 'succeeded', changes: wave.flatMap(({ path }) => changesIn(path)) });
    return wave.length > 0;
  };
  const affectedBy = (changes: ClassChange[]) => (source: Source) =>
    known?.has(source.path) === false ? [] : changes.flatMap((change) => reasonFor(source, change, after) ?? []);

  const setup = before ? setupChanges(before.zinc, after.zinc) : [];
  const fromOutside = affectedBy(outside);
  take((source) => [...editOf(source, before, setup), ...fromOutside(source)]);
  while (take(affectedBy(waves.at(-1)?.changes ?? [])));
  const isWhole = known?.size === sources.size;
  const unexplained: Reason = !isWhole
    ? { kind: 'unrecorded' }
    : waves.length > 0
      ? { kind: 'recompile-all-fraction', fraction: 0.5 }
      : { kind: 'rebuild-requested' };
  take(({ path }) => ((known?.has(path) ?? changesIn(path).length > 0) ? [unexplained] : []));

  const changed = new Set([...outside, ...waves.flatMap(({ changes }) => changes)].map(({ className }) => className));
  const spared = [...left.values()].map(({ path, refers }) => ({
    path,
    classNames: refers.filter((name) => changed.has(name)),
  }));
  return {
    name: module,
    outcome: 'succeeded',
    output: '',
    classpath: [],
    sourceCount: sources.size,
    deleted,
    changes: outside,
    waves,
    restored: [],
    spared: spared.filter(({ classNames }) => classNames.length > 0),
    estimates: {},
    phases: [],
  };
}

function compiledSince(root: string, before: ZincAnalysis, after: ZincAnalysis): Set<string> {
  const isNew = (name: string) => after.internal.get(name)?.compiledAt !== before.internal.get(name)?.compiledAt;
  return new Set([...after.classes].filter(([, classes]) => classes.some(isNew)).map(([id]) => sourcePathOf(root, id)));
}

function editOf({ path, hash }: Source, before: Snapshot | undefined, setup: SetupChange[]): Reason[] {
  if (!before) return [{ kind: 'first-build' }];
  const old = before.analysis.sources.get(path);
  if (!old) return [{ kind: 'added' }];
  if (setup.length > 0) return [{ kind: 'setup-changed', changes: setup }];
  return old.hash === hash ? [] : [{ kind: 'edited' }];
}

function setupChanges(before: ZincAnalysis, after: ZincAnalysis): SetupChange[] {
  const all: SetupChange[] = [
    { what: 'scala', before: before.scalaVersion, after: after.scalaVersion },
    { what: 'scalac-options', before: before.scalacOptions.join(' '), after: after.scalacOptions.join(' ') },
    { what: 'javac-options', before: before.javacOptions.join(' '), after: after.javacOptions.join(' ') },
  ];
  return all.filter((change) => change.before !== change.after);
}

/** In modules upstream, and in jars, of which Zinc knows only that they changed. */
function changesOutside(before: Snapshot, after: Snapshot): ClassChange[] {
  const upstream = [...after.analysis.externals].flatMap(([name, { api, origin }]) => {
    const old = before.analysis.externals.get(name);
    return old ? diffClasses([old.api], [api], origin) : [];
  });
  const jars = [...after.zinc.stamps.libraries]
    .filter(([library, stamp]) => before.zinc.stamps.libraries.get(library) !== stamp)
    .flatMap(([library]) => after.analysis.externals.get(libraryClassOf(library)) ?? [])
    .map(({ api, origin }): ClassChange => ({ className: api.name, kind: 'changed', origin, names: [] }));
  // A jar that an edit has only now begun to use has not changed.
  const isReplaced = [...before.zinc.stamps.libraries].some(
    ([library, stamp]) => after.zinc.stamps.libraries.get(library) !== stamp,
  );
  return [...upstream, ...(isReplaced ? jars : [])];
}

function diffClasses(before: ClassApi[] = [], after: ClassApi[] = [], origin: Origin): ClassChange[] {
  return sortedSet([...before, ...after].map(({ name }) => name)).flatMap((className) => {
    const [old, now] = [before, after].map((classes) => classes.find(({ name }) => name === className));
    const [oldNames, newNames] = [old, now].map(
      (api) => new Map(api?.names.map((name) => [`${name.scope} ${name.name}`, name])),
    );
    const names = [...new Map([...(oldNames ?? []), ...(newNames ?? [])])]
      .map(([key, { name, scope }]): NameChange => ({
        name,
        scope,
        before: oldNames?.get(key),
        after: newNames?.get(key),
      }))
      .filter((change) => change.before?.hash !== change.after?.hash);
    const kind = !old ? 'added' : !now ? 'removed' : 'changed';
    return kind === 'changed' && names.length === 0 ? [] : [{ className, kind, origin, names }];
  });
}

function reasonFor(source: Source, change: ClassChange, { zinc }: Snapshot): Reason | undefined {
  const { className, origin } = change;
  if (!source.refers.includes(className)) return undefined;
  const about = { className, origin };
  const names = sortedSet(change.names.map(({ name }) => name));
  if (change.kind === 'removed') return { kind: 'class-removed', ...about, line: 0 };
  if (names.length === 0) return { kind: 'header-changed', ...about, line: 0 };
  if (source.inherits.includes(className)) return { kind: 'inherits', ...about, names, line: 0 };
  if (source.language === 'java') return { kind: 'refers-to-changed-class', ...about, because: 'java-user' };
  const used = names.filter((name) => usesName(source, name));
  if (used.length > 0) return { kind: 'uses-changed-name', ...about, names: used, line: 0 };
  const hasMacro = (zinc.internal.get(className) ?? zinc.external.get(className))?.hasMacro;
  const because = hasMacro ? 'macro' : change.names.some(({ scope }) => scope === 'implicit') ? 'implicit' : undefined;
  return because && { kind: 'refers-to-changed-class', ...about, because };
}
