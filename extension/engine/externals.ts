import { diffClass, type Change } from '../invalidate/class-change';
import { holdsPackageMembers, searchedBy } from '../invalidate/graph';
import { classMentioned, namesMentionedBy } from '../invalidate/mentions';
import { packageChangesOf } from '../invalidate/rules/packages';
import type { Changes } from '../invalidate/stages';
import { hasMark, HEADER, type NameHash, type Origin } from '../model/api';
import { ownerOf } from '../model/class-names';
import { closure } from '../model/collections';
import { usesName, type Source } from '../model/source';
import type { Classpath, Entry } from './classpath';
import type { Toolchain } from './context';
import type { ClasspathListing, ModuleState } from './module-state';

const DESCRIPTOR = 'module-info';

/**
 * Compares the classpath with what the module last saw of it, and takes note of what it sees now. A module keeps its
 * own copy of the API that it depends on, so it needs no record of what happened upstream in between.
 */
export function changesOnClasspath(state: ModuleState, { classpath, readsModules }: Toolchain): Changes {
  const { graph, tables } = state;
  const classes = new Map<string, Change>();
  for (const [className, before] of [...graph.externals]) {
    const after = classpath.lookUp(className);
    const change = diffClass(before.api, after?.api, (after ?? before).origin);
    if (change && graph.definersOf(className).size === 0) classes.set(className, change);
    if (change || after?.origin.path !== before.origin.path) tables.set('externals', className, after);
  }
  const before = new Map(tables.table('classpath'));
  const listedAnew = noteListings(state, classpath);
  track(state, classpath, [], [...classes.keys()]);
  if (!listedAnew) return { classes: [...classes.values()], packages: [] };

  const [was, now] = [namesIn(before), namesIn(tables.table('classpath'))];
  for (const className of now.keys()) if (!was.has(className)) classes.set(className, arrival(className, classpath));
  for (const [className, id] of was) {
    if (!now.has(className) && !classes.has(className))
      classes.set(className, bare(className, 'removed', { kind: 'library', path: id }));
  }
  const descriptors = (listings: ReadonlyMap<string, ClasspathListing>) =>
    [...listings.values()]
      .map(({ descriptor }) => descriptor)
      .sort()
      .join('');
  classes.delete(DESCRIPTOR);
  if ((readsModules || graph.own(DESCRIPTOR)) && descriptors(before) !== descriptors(tables.table('classpath'))) {
    const entry = classpath.entries.find(
      ({ id }) => before.get(id)?.descriptor !== tables.table('classpath').get(id)?.descriptor,
    );
    classes.set(
      DESCRIPTOR,
      bare(DESCRIPTOR, 'changed', entry?.lookUp(DESCRIPTOR)?.origin ?? { kind: 'library', path: 'the module path' }),
    );
  }
  const packagesOf = (names: Map<string, string>) => [...names.keys()].map(ownerOf);
  return {
    classes: [...classes.values()],
    packages: packageChangesOf(packagesOf(was), packagesOf(now), [...classes.values()]),
  };
}

/** Forgets the externals that are no longer needed, as after everything was compiled or restored. */
export function trackAfresh(state: ModuleState, classpath: Classpath): void {
  for (const className of [...state.graph.externals.keys()]) state.tables.set('externals', className, undefined);
  noteListings(state, classpath);
  track(state, classpath, [...state.graph.sources.values()]);
}

/**
 * Keeps a copy of each class on the classpath that the sources depend on: those that they refer to, their ancestors,
 * and upstream, the types in the signatures that they use.
 */
export function track(state: ModuleState, classpath: Classpath, sources: Source[], revisit: string[] = []): void {
  const { graph, tables } = state;
  const isExternal = (className: string) =>
    graph.definersOf(className).size === 0 && classpath.entryOf(className) !== undefined;
  const mentioned = (names: NameHash[]) =>
    names.flatMap(namesMentionedBy).flatMap((mention) => classMentioned(mention, isExternal) ?? []);
  const usedBy = (source: Source) =>
    closure(
      [...source.refers, ...searchedBy(source)].filter(isExternal),
      (className) => classpath.entryOf(className)?.files?.state.graph.own(className)?.api.parents ?? [],
    );
  const seeds = sources.flatMap((source) =>
    [...usedBy(source)].flatMap((className) => {
      const upstream = classpath.entryOf(className)?.files?.state.graph.own(className);
      return [className, ...mentioned(upstream?.api.names.filter(({ name }) => usesName(source, name)) ?? [])];
    }),
  );
  const again = new Set(revisit);
  closure(
    [...seeds, ...revisit, ...(classpath.entries.length > 0 ? sources.flatMap(outrankedFor).filter(isExternal) : [])],
    (className) => {
      if (graph.externals.has(className) && !again.has(className)) return [];
      const external = isExternal(className) ? classpath.lookUp(className) : undefined;
      if (!external) return [];
      if (!graph.externals.has(className)) tables.set('externals', className, external);
      const { parents, objectParents, names } = external.api;
      const shaping = names.filter(
        (name) =>
          name.name === HEADER || name.scope === 'pattern' || name.scope === 'implicit' || hasMark(name, 'type'),
      );
      const implicitObjects = names.flatMap(({ name, scope }) => (scope === 'implicit' ? `${className}.${name}` : []));
      return [...parents, ...objectParents, ...mentioned(shaping), ...implicitObjects];
    },
  );
}

/** For `import a.*` and the name `List`, gives `a.List`: if that is package-private now, it may become public. */
function outrankedFor({ names, scope }: Source): string[] {
  const wildcards = scope.wildcards.filter((wildcard) => !/^(java|scala)\b/.test(wildcard));
  const capitalised = wildcards.length > 0 ? names.filter((name) => /^\p{Lu}[^.]*$/u.test(name)) : [];
  return wildcards.flatMap((wildcard) => capitalised.map((name) => `${wildcard}.${name}`));
}

/** Gives whether any entry now has other classes, or another descriptor. */
function noteListings(state: ModuleState, classpath: Classpath): boolean {
  const { tables } = state;
  const gone = new Set(tables.table('classpath').keys());
  let differs = false;
  for (const entry of classpath.entries) {
    gone.delete(entry.id);
    const before = tables.table('classpath').get(entry.id);
    if (!entry.files && before?.digest === entry.digest) continue;
    const listing = listingOf(entry);
    const same =
      before?.descriptor === listing.descriptor && sameNames(before.topLevelClasses, listing.topLevelClasses);
    if (!same || before.digest !== listing.digest) tables.set('classpath', entry.id, listing);
    differs ||= !same;
  }
  for (const id of gone) tables.set('classpath', id, undefined);
  // `package object shop` may gain a name that a source already spells, though that source doesn't refer to it.
  // So package objects are always tracked.
  if (state.summary?.setup.scala !== '') {
    const holders = [...tables.table('classpath').values()].flatMap(({ topLevelClasses }) =>
      topLevelClasses.filter(holdsPackageMembers),
    );
    track(
      state,
      classpath,
      [],
      holders.filter((className) => !state.graph.externals.has(className)),
    );
  }
  return differs || gone.size > 0;
}

/** A module's listing carries no digest, so that an edit upstream doesn't make it be saved again. */
function listingOf(entry: Entry): ClasspathListing {
  const descriptor = entry.lookUp(DESCRIPTOR)?.api.names.find(({ name }) => name === HEADER)?.hash ?? '';
  return { digest: entry.files ? '' : entry.digest, topLevelClasses: entry.topLevelClasses(), descriptor };
}

function sameNames(some: string[], others: string[]): boolean {
  return some === others || (some.length === others.length && some.every((name, index) => name === others[index]));
}

function namesIn(listings: ReadonlyMap<string, ClasspathListing>): Map<string, string> {
  return new Map(
    [...listings].flatMap(([id, { topLevelClasses }]) => topLevelClasses.map((name) => [name, id] as const)),
  );
}

/** A new jar may bring thousands of classes. Only their names matter, so they aren't read. */
function arrival(className: string, classpath: Classpath): Change {
  const entry = classpath.entryOf(className);
  const mayHaveDollar = /(^|\.)\p{Lu}[^.]*\./u.test(className);
  const external =
    entry?.files || mayHaveDollar || holdsPackageMembers(className) ? entry?.lookUp(className) : undefined;
  const change = external && diffClass(undefined, external.api, external.origin);
  return change ?? bare(className, 'added', entry?.origin ?? { kind: 'library', path: '' });
}

function bare(className: string, kind: Change['kind'], origin: Origin): Change {
  return {
    className,
    kind,
    origin,
    names: [],
    shape: { packageName: ownerOf(className), language: 'java', placement: 'top-level' },
  };
}
