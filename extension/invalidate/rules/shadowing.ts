import { CONSTRUCTOR, HEADER, type NameChange } from '../../model/api';
import { qualify, simpleNameOf } from '../../model/class-names';
import { closure, groupBy } from '../../model/collections';
import type { Invalidation } from '../../model/reason';
import { usesName } from '../../model/source';
import { usesOn } from '../../model/uses';
import type { Change } from '../class-change';
import type { Graph } from '../graph';
import type { Changes } from '../stages';
import { causeOf, holdersOf, lineOfLookupIn, seesPackage } from '../visibility';

interface PackageName {
  packageName: string;
  name: string;
  change: Change;
}

/**
 * A new `shop.Math` changes what `Math` means in `shop`, though no source refers to it yet. So a name that enters or
 * leaves a package takes the sources that spell it and can see the package.
 */
export function usersOfShadowedNames({ classes }: Changes, graph: Graph): Invalidation[] {
  const moved = classes.flatMap((change) => packageNamesOf(change, graph));
  return [...groupBy(moved, ({ packageName }) => packageName)].flatMap(([packageName, names]) =>
    [...graph.sources.values()]
      .filter((source) => seesPackage(source, packageName) || usesOn(source, packageName).length > 0)
      .flatMap((source) =>
        names.flatMap(({ name, change }) => {
          const line = usesName(source, name) ? lineOfLookupIn(source, packageName, name) : undefined;
          const isMember = change.shape.language === 'scala' && change.shape.placement !== 'top-level';
          if (line === undefined || (isMember && source.language === 'java')) return [];
          return [
            { source: source.path, reason: { kind: 'shadowed', ...causeOf(change), packageName, name, line } } as const,
          ];
        }),
      ),
  );
}

/** The names that a change adds to packages or takes from them, through package objects and their parents too. */
function packageNamesOf(change: Change, graph: Graph): PackageName[] {
  const { className, shape, kind } = change;
  const comesOrGoes = kind !== 'changed' || change.names.some(changesWhoSeesIt);
  // A class in a package may have a `$` in its name, which makes it look nested.
  const name = className.slice(qualify(shape.packageName, '').length).replaceAll('.', '$');
  const own = comesOrGoes && (shape.placement === 'top-level' || shape.language === 'java');
  const members = change.names.filter(
    ({ name, scope }) => name !== HEADER && name !== CONSTRUCTOR && scope !== 'pattern',
  );
  const inherited = members.length > 0 && kind === 'changed' ? graph.subtypesOf(className) : [];
  const holders = [...new Set([className, ...inherited.map((member) => member.className)])].filter(
    (name) => simpleNameOf(name) === 'package',
  );
  return [
    ...(own ? [{ packageName: shape.packageName, name, change }] : []),
    ...holders.flatMap((holder) => {
      const packageName = graph.lookUp(holder)?.api.packageName ?? shape.packageName;
      const held = members.filter((name) => holdersOf(change, name, graph).some((side) => side.className === holder));
      const names = [...held.map(({ name }) => name), ...(holder === className ? inheritedNames(change, graph) : [])];
      return [...new Set(names)].map((name) => ({ packageName, name, change }));
    }),
  ];
}

/** A class or its companion has come or gone, or has another access. */
function changesWhoSeesIt({ name, before, after }: NameChange): boolean {
  const [was, now] = [before, after].map((header) => header && (header.access ?? ''));
  return name === HEADER && was !== now;
}

/** A package object with a new header may have new parents, and so their members. */
function inheritedNames(change: Change, graph: Graph): string[] {
  if (!change.names.some(({ name }) => name === HEADER)) return [];
  const api = graph.lookUp(change.className)?.api;
  const parents = closure(api?.objectParents ?? [], (name) => graph.lookUp(name)?.api.parents ?? []);
  return [...parents].flatMap((parent) => graph.lookUp(parent)?.api.names.map(({ name }) => name) ?? []);
}
