import { HEADER, type ClassChange } from '../../model/api';
import { groupBy, getOrCreate } from '../../model/collections';
import type { Reason } from '../../model/reason';
import {
  describeReason,
  familyOfReason,
  isChangeReason,
  labelOfReason,
  lineOfReason,
  type ReasonFamily,
} from '../../model/reason-text';
import type { BuildReport, ModuleReport, Wave } from '../../model/report';
import { code, listOf, partOf, shortNameOf } from '../../model/wording';
import { causesOf, chainTo, changesOf, namesInReason, type Cause, type Compilation, type Outside } from '../causes';
import { plainest } from '../change-text';
import { distinct, sum } from '../collections';
import type { QuestionOf } from '../questions';
import { keyOfName } from './blame';
import { rowsOf, type Item, type Mark, type Opening, type Row, type SourceRow } from './wave-rows';

export interface WavesView {
  columns: Column[];
  /** From the row of a cause to the row of its effect. */
  links: { from: string; to: string; family: ReasonFamily; sources: number }[];
}

export interface Column {
  id: string;
  title: string;
  module?: string;
  outcome: ModuleReport['outcome'];
  /** Absent in a column that compiled nothing. */
  wave?: { sources: number; ms: number };
  rows: Row[];
  /** The sources that were looked at for this wave, and left out. */
  spared: Row[];
  sparedCount: number;
}

export function wavesViewOf(build: BuildReport, { open, reveal = '' }: QuestionOf<'waves'>): WavesView {
  const causes = causesOf(build);
  const chain = (causes.byPath.get(reveal) ?? []).flatMap((compilation) => chainTo(compilation, causes));
  const pinned = new Set([
    ...chain.flatMap(({ compilation, cause }) => [idOf(compilation), idOfCause(cause) ?? '']),
    idOfOutside(reveal),
    ...build.modules.map(({ name }) => idOfSpared(name, reveal)),
  ]);
  const opening: Opening = { open, pinned, rowOf: new Map(), groupOf: new Map() };
  const effects = groupBy(causes.causeOf.values(), idOfCause);
  const effectsOf = (id: string) => effects.get(id)?.length ?? 0;
  const byWave = groupBy(causes.compilations, ({ module, wave }) => `${module}/${wave}`);
  const errors = groupBy(
    build.diagnostics.filter(({ severity }) => severity === 'error'),
    ({ path }) => path,
  );

  const waveColumn = (module: ModuleReport, wave: Wave, index: number) => {
    const id = `${module.name}/${index}`;
    const changes = groupBy(wave.changes, ({ origin }) => origin.path);
    const items = (byWave.get(id) ?? []).flatMap((compilation) => {
      const cause = causes.causeOf.get(compilation);
      const failures = wave.outcome === 'failed' ? (errors.get(compilation.path)?.length ?? 0) : 0;
      if (!cause) return [];
      const item = itemOf(compilation, cause.reason, changes.get(compilation.path) ?? [], failures);
      // A source with errors is as much worth seeing as one with effects.
      return [{ ...item, effects: effectsOf(item.id) + failures, after: cause.from?.path ?? '' }];
    });
    const ms = sum(module.phases.filter((phase) => phase.wave === index).map((phase) => phase.ms));
    // Those with one cause stand together, so that their links don't cross.
    const rows = rowsOf(id, [...groupBy(items, ({ after }) => after).values()].flat(), opening);
    return { id, title: `Wave ${index + 1}`, outcome: wave.outcome, wave: { sources: items.length, ms }, rows };
  };

  const outside = outsideItems(build).map((item) => ({ ...item, effects: effectsOf(item.id) }));
  const columns = build.modules.flatMap((module): Column[] => {
    const spared = sparedByWave(module);
    const beside = (index: number) => {
      const items = spared.get(index) ?? [];
      return {
        module: module.name,
        spared: rowsOf(`${module.name}/${index}/spared`, items, opening, 6),
        sparedCount: items.length,
      };
    };
    const own: Column[] = module.waves.map((wave, index) => ({ ...waveColumn(module, wave, index), ...beside(index) }));
    const isBlocked = module.outcome !== 'succeeded' && own.length === 0;
    if (!isBlocked && !spared.has(own.length)) return own;
    const title = isBlocked ? (module.outcome === 'failed' ? 'Failed' : 'Not reached') : 'No wave needed';
    return [...own, { id: `${module.name}/end`, title, outcome: module.outcome, rows: [], ...beside(own.length) }];
  });
  if (outside.length > 0) {
    columns.unshift({
      id: 'outside',
      title: 'Before the waves',
      outcome: 'succeeded',
      rows: rowsOf('outside', outside, opening),
      spared: [],
      sparedCount: 0,
    });
  }
  return { columns, links: linksOf(causes.causeOf, opening) };
}

const idOf = ({ order, path }: Compilation) => `${order}:${path}`;
const idOfOutside = (path: string) => `outside:${path}`;
const idOfSpared = (module: string, path: string) => `spared:${module}:${path}`;

function idOfCause({ from, outside }: Cause): string | undefined {
  return from ? idOf(from) : outside && idOfOutside(outside.path);
}

function linksOf(causeOf: Map<Compilation, Cause>, { rowOf, groupOf, pinned }: Opening): WavesView['links'] {
  const links = new Map<string, WavesView['links'][number]>();
  for (const [compilation, cause] of causeOf) {
    const id = idOf(compilation);
    const from = rowOf.get(idOfCause(cause) ?? '');
    const to = (pinned.has(id) ? undefined : groupOf.get(id)) ?? rowOf.get(id);
    if (from === undefined || to === undefined || from === to) continue;
    const family = familyOfReason(cause.reason.kind);
    getOrCreate(links, [from, to, family].join('\0'), () => ({ from, to, family, sources: 0 })).sources++;
  }
  return [...links.values()];
}

function itemOf(
  compilation: Compilation,
  reason: Reason,
  changes: ClassChange[],
  errors: number,
): Omit<Item, 'effects'> {
  const blamed = () =>
    compilation.reasons
      .filter(isChangeReason)
      .flatMap((blame) => [undefined, ...namesInReason(blame)].map((name) => keyOfName(blame.className, name)));
  return {
    id: idOf(compilation),
    path: compilation.path,
    ms: compilation.ms,
    mark: familyOfReason(reason.kind),
    heading: labelOfReason(reason.kind),
    brief: () => briefOf(reason),
    card: () => ({
      text: describeReason(reason),
      line: lineOfReason(reason),
      errors,
      ...movesOf(changes, blamed()),
    }),
  };
}

function movesOf(changes: ClassChange[], blamed: string[] = []) {
  const moved = changes.flatMap(({ className, kind, names }): SourceRow['moved'] =>
    kind === 'changed'
      ? plainest(names).map(({ name, before, after }) => ({
          name: name === HEADER ? shortNameOf(className) : (partOf(name) ?? name),
          how: !before ? 'added' : !after ? 'removed' : 'changed',
        }))
      : [{ name: shortNameOf(className), how: kind }],
  );
  const own = changes.flatMap(({ className, names }) => [
    className,
    ...names.map(({ name }) => keyOfName(className, name)),
  ]);
  return {
    moved: [...new Map(moved.map((move) => [move.name, move])).values()].slice(0, 100),
    concerns: distinct([...blamed, ...own]).slice(0, 200),
  };
}

/** What fits on a card. */
function briefOf(reason: Reason): string {
  if (reason.kind === 'second-opinion') return 'retried as a suspect';
  if (!isChangeReason(reason)) return labelOfReason(reason.kind);
  const owner = code(shortNameOf(reason.className));
  const spelled = namesInReason(reason).filter((name) => partOf(name) === undefined);
  if (reason.kind === 'inherits') return `extends ${owner}`;
  if (reason.kind === 'uses-changed-name' && spelled.length > 0) return `uses ${listOf(spelled.map(code), 2)}`;
  if (reason.kind === 'uses-changed-name' || reason.kind === 'header-changed' || reason.kind === 'class-removed')
    return `uses ${owner}`;
  if (reason.kind === 'refers-to-changed-class') return `refers to ${owner}`;
  return reason.kind === 'matches-changed-cases' ? `matches on ${owner}` : labelOfReason(reason.kind);
}

const OUTSIDE: Record<Outside['kind'], { mark: Mark; brief: string; text: string }> = {
  library: { mark: 'library', brief: 'changed library', text: 'is a library that changed' },
  deleted: { mark: 'deleted', brief: 'deleted', text: 'was deleted' },
  restored: { mark: 'restored', brief: 'from the cache', text: 'was restored from the cache' },
  earlier: { mark: 'edit', brief: 'built earlier', text: 'changed in an earlier build' },
};

function outsideItems(build: BuildReport): Omit<Item, 'effects'>[] {
  const changes = groupBy(changesOf(build), ({ origin }) => origin.path);
  const kinds = new Map<string, Outside['kind']>();
  for (const { outside } of causesOf(build).causeOf.values()) if (outside) kinds.set(outside.path, outside.kind);
  for (const { origin } of changesOf(build)) if (origin.kind === 'library') kinds.set(origin.path, 'library');
  for (const { deleted, restored } of build.modules) {
    for (const path of deleted) kinds.set(path, 'deleted');
    for (const path of restored) kinds.set(path, 'restored');
  }
  return [...kinds].map(([path, kind]) => {
    const { mark, brief, text } = OUTSIDE[kind];
    return {
      id: idOfOutside(path),
      path,
      mark,
      heading: brief,
      brief: () => brief,
      card: () => ({ text, line: 0, errors: 0, ...movesOf(changes.get(path) ?? []) }),
    };
  });
}

/** Each spared source goes with the wave that it would have joined: the one after the first change that it escaped. */
function sparedByWave({ name, waves, spared }: ModuleReport): Map<number, Item[]> {
  const changedIn = new Map(
    waves.flatMap(({ changes }, index) => changes.map(({ className }) => [className, index] as const)).reverse(),
  );
  const items = spared.map(({ path, classNames }) => {
    const owners = () =>
      listOf(
        classNames.map((className) => code(shortNameOf(className))),
        2,
      );

    return {
      wave: Math.min(...classNames.map((className) => (changedIn.get(className) ?? -1) + 1), waves.length),
      id: idOfSpared(name, path),
      path,
      mark: 'spared' as const,
      heading: 'refers to a changed class',
      effects: 0,
      brief: () => `refers to ${owners()}`,
      card: () => ({
        text: `refers to ${owners()}, but uses nothing that changed`,
        line: 0,
        errors: 0,
        moved: [],
        concerns: classNames,
      }),
    };
  });
  return groupBy(items, ({ wave }) => wave);
}
