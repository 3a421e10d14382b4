import { hasMark } from '../model/api';
import { simpleNameOf } from '../model/class-names';
import { BROKEN, summarise, type Declared } from '../model/declarations';
import type { Source } from '../model/source';
import type { Graph } from './graph';
import type { FailedWave } from './stages';

/** How the declarations of a source in a failed wave differ from those that it last compiled with. */
export interface DeclaredChange {
  /** All the names that have come, gone or changed. */
  names: Set<string>;
  /** Those of classes and type members that have come or gone. */
  renamed: string[];
  /** Those of classes and type members that have changed or gone. */
  reshaped: string[];
  /** Those of members that have gone. */
  lost: string[];
  hasImplicits: boolean;
}

export function declaredChangesOf(wave: FailedWave, graph: Graph): Map<string, DeclaredChange> {
  return new Map([...wave.touched.keys()].map((path) => [path, changeOf(path, wave, graph.sources.get(path))]));
}

function changeOf(path: string, wave: FailedWave, source: Source | undefined): DeclaredChange {
  const [saved, typed] = [source ? source.declared : [], wave.declarations.get(path)];
  if (!saved || !typed) return anyChange(wave.touched.get(path), source);
  // A class file can be stale only through another declaration than one that it breaks. Else the two form a cycle.
  const broken = new Set(typed.filter(({ hash }) => hash === BROKEN).map(({ name }) => name));
  const byKey = (all: Declared[]) =>
    new Map(all.filter(([name]) => !broken.has(name)).map((each) => [`${each[1]} ${each[0]}`, each]));
  const [before, after] = [byKey(saved), byKey(summarise(typed))];
  const differing = (some: typeof before, others: typeof before) =>
    [...some].flatMap(([key, [name, kind, hash]]) =>
      others.get(key)?.[2] === hash ? [] : { name, kind, isOnlyHere: !others.has(key) },
    );
  const [old, fresh] = [differing(before, after), differing(after, before)];
  const all = [...old, ...fresh];
  const namesOf = (some: typeof all) => some.map(({ name }) => name);
  return {
    names: new Set(namesOf(all)),
    renamed: namesOf(all.filter(({ kind, isOnlyHere }) => kind === 'type' && isOnlyHere)),
    reshaped: namesOf(old.filter(({ kind }) => kind === 'type')),
    lost: namesOf(old.filter(({ isOnlyHere }) => isOnlyHere)),
    hasImplicits: all.some(({ kind }) => kind === 'implicit'),
  };
}

/** Where no compiler got as far as its types, all that a source declared or now spells out may have changed. */
function anyChange(
  { types, defined }: { types: readonly string[]; defined: readonly string[] } = { types: [], defined: [] },
  source: Source | undefined,
): DeclaredChange {
  const old = source?.classes.map(({ name }) => simpleNameOf(name)) ?? [];
  const members = source?.classes.flatMap(({ names }) => names) ?? [];
  const renamed = [...types.filter((name) => !old.includes(name)), ...old.filter((name) => !types.includes(name))];
  return {
    names: new Set([...old, ...members.map(({ name }) => name), ...defined]),
    renamed: renamed.filter((name) => /^\p{Lu}/u.test(name)),
    reshaped: [...old, ...members.filter((name) => hasMark(name, 'type')).map(({ name }) => name)],
    lost: [],
    hasImplicits: members.some(({ scope }) => scope === 'implicit'),
  };
}
