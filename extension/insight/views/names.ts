import type { ClassChange, NameChange, NameHash, Origin } from '../../model/api';
import { groupBy } from '../../model/collections';
import { describeReason, lineOfReason } from '../../model/reason-text';
import type { BuildReport } from '../../model/report';
import type { ProjectAnalysis } from '../../model/source';
import { catalogueOf } from '../catalogue';
import { causesOf, changesOf } from '../causes';
import { howItChanged, plainest } from '../change-text';
import type { Citation } from '../declaration';
import type { QuestionOf } from '../questions';
import { blameOf, keyOfName } from './blame';
import { cite, type LinesOf } from './why';

export interface NamesView {
  /** Those that match the filter, in the order of the waves and costliest first within one. */
  classes: ChangedClass[];
  matching: number;
  total: number;
  /** The first of the edited sources in which no hash moved. */
  unmoved: string[];
  unmovedCount: number;
}

export interface ChangedClass {
  className: string;
  kind: ClassChange['kind'];
  origin: Origin;
  /** The index of the wave that found the change, if one did. */
  wave?: number;
  compiled: number;
  spared: number;
  names: ChangedName[];
  /** Names past the limit. */
  omitted: number;
}

export interface ChangedName extends NameChange {
  how: string;
  users: number;
  /** It only mirrors another change, for those who see the class as bytecode or from a macro. */
  echo: boolean;
}

export interface UsersView {
  total: number;
  users: { path: string; text: string; line: number; citation?: Citation }[];
}

export interface Hashes {
  total: number;
  names: (NameHash & { className: string })[];
}

const NAMES_OF_A_CLASS = 60;

export function namesViewOf(build: BuildReport, { filter, limit, reveal }: QuestionOf<'names'>): NamesView {
  const blame = blameOf(build);
  const cost = (className: string, name?: string) => blame.get(keyOfName(className, name))?.size ?? 0;
  const waves = build.modules.flatMap((module) => module.waves.map(({ changes }, wave) => ({ changes, wave })));
  const found = new Map(
    waves.flatMap(({ changes, wave }, order) => changes.map((change) => [change, { wave, order }])),
  );
  const spared = groupBy(
    build.modules.flatMap((module) => module.spared.flatMap(({ classNames }) => classNames)),
    (name) => name,
  );
  const wanted = filter.trim().toLowerCase();
  const matches = (className: string, name = '') => `${className}.${name}`.toLowerCase().includes(wanted);

  const all = changesOf(build);
  const matching = all
    .filter(({ className, names }) => matches(className) || names.some(({ name }) => matches(className, name)))
    .sort((a, b) => (found.get(a)?.order ?? -1) - (found.get(b)?.order ?? -1) || cost(b.className) - cost(a.className));
  const classes = matching
    .filter(
      ({ className, origin }, index) =>
        index < limit || className === reveal || (origin.kind === 'source' && origin.path === reveal),
    )
    .map((change): ChangedClass => {
      const { className, kind, origin } = change;
      const plain = new Set(plainest(change.names));
      const names = change.names
        .filter(({ name }) => matches(className, name))
        .map((name) => ({
          ...name,
          how: howItChanged(name),
          users: cost(className, name.name),
          echo: !plain.has(name) && name.scope !== 'pattern',
        }))
        .sort((a, b) => Number(a.echo) - Number(b.echo) || b.users - a.users);
      return {
        className,
        kind,
        origin,
        wave: found.get(change)?.wave,
        compiled: cost(className),
        spared: spared.get(className)?.length ?? 0,
        names: names.slice(0, NAMES_OF_A_CLASS),
        omitted: Math.max(0, names.length - NAMES_OF_A_CLASS),
      };
    });
  const unmoved = unmovedIn(build);
  return {
    classes,
    matching: matching.length,
    total: all.length,
    unmoved: unmoved.slice(0, limit),
    unmovedCount: unmoved.length,
  };
}

export function usersOf(
  build: BuildReport,
  { className, name, limit }: QuestionOf<'users'>,
  lines: LinesOf,
): UsersView {
  const users = [...(blameOf(build).get(keyOfName(className, name)) ?? [])];
  return {
    total: users.length,
    users: users.slice(0, limit).map(([path, reason]) => ({
      path,
      text: describeReason(reason),
      line: lineOfReason(reason),
      citation: cite(path, reason, lines),
    })),
  };
}

/** The name hashes of a source as they are now. */
export function hashesOf(analysis: ProjectAnalysis, { path, limit }: QuestionOf<'hashes'>): Hashes {
  const classes = catalogueOf(analysis).entryAt(path)?.source.classes ?? [];
  const names = classes.flatMap((api) =>
    api.names
      .filter(({ scope }) => scope !== 'bytecode' && scope !== 'macro')
      .map((name) => ({ ...name, className: api.name })),
  );
  return { total: names.length, names: names.slice(0, limit) };
}

/** A wave that failed compared nothing, and so can't tell that nothing moved. */
function unmovedIn(build: BuildReport): string[] {
  const moved = new Set(changesOf(build).map(({ origin }) => origin.path));
  const outcomes = build.modules.flatMap(({ waves }) => waves.map(({ outcome }) => outcome));
  return [...causesOf(build).byPath]
    .filter(
      ([path, compilations]) => !moved.has(path) && compilations.some(({ order }) => outcomes[order] === 'succeeded'),
    )
    .filter(([, [first]]) => first?.reasons.every(({ kind }) => kind === 'edited'))
    .map(([path]) => path);
}
