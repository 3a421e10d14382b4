import { ownerOf, simpleNameOf } from '../../model/class-names';
import type { Invalidation } from '../../model/reason';
import { lineOfName, type Source } from '../../model/source';
import { IN_SCOPE, usesOn } from '../../model/uses';
import type { Change } from '../class-change';
import { withEnclosing, type Graph } from '../graph';
import type { Changes, PackageChange } from '../stages';
import { causeOf, lineOfLookupIn } from '../visibility';

type Cause = PackageChange['change'];

const DESCRIPTOR = 'module-info';

/** `before` and `after` are the packages that hold a class directly. To Scala, those that enclose them exist too. */
export function packageChangesOf(before: string[], after: string[], changes: Cause[]): PackageChange[] {
  const onlyIn = (some: string[], others: string[]) => {
    const [direct, enclosing] = [new Set(others), withEnclosing(others)];
    return new Set([
      ...some.filter((name) => !direct.has(name)),
      ...[...withEnclosing(some)].filter((name) => !enclosing.has(name)),
    ]);
  };
  const as = (kind: PackageChange['kind']) => (packageName: string) => {
    const change = changes.find((each) => each.kind === kind && each.className.startsWith(`${packageName}.`));
    return change ? [{ packageName, kind, change }] : [];
  };
  return [...[...onlyIn(after, before)].flatMap(as('added')), ...[...onlyIn(before, after)].flatMap(as('removed'))];
}

/**
 * `import legacy.*` fails once that package is gone, even if nothing of it was used. And in Scala, a new package
 * `shop.util` changes what `util` means in `shop`.
 */
export function usersOfChangedPackages({ packages }: Changes, graph: Graph): Invalidation[] {
  return packages.flatMap(({ packageName, kind, change }) =>
    [...graph.sources.values()].flatMap((source): Invalidation[] => {
      const [owner, name] = [ownerOf(packageName), simpleNameOf(packageName)];
      const spelled = lineOfName(source, name);
      if (kind === 'removed') {
        const imports = source.scope.wildcards.includes(packageName) && spelled !== undefined;
        const names = isDescriptor(source)
          ? spelled !== undefined
          : source.language === 'scala' && looksFor(source, owner, name);
        const reason = { kind: 'package-removed', ...causeOf(change), packageName, line: spelled ?? 0 } as const;
        return imports || names ? [{ source: source.path, reason }] : [];
      }
      // A new root package loses to every other definition of its name.
      const looked = source.language === 'scala' && owner !== '' ? lineOfLookupIn(source, owner, name) : undefined;
      const line = isDescriptor(source) ? spelled : looked;
      if (line === undefined) return [];
      return [
        { source: source.path, reason: { kind: 'shadowed', ...causeOf(change), packageName: owner, name, line } },
      ];
    }),
  );
}

/** A module's descriptor, and those of the modules that it reads, decide what every one of its Java sources can see. */
export function readersOfChangedDescriptor(change: Change, graph: Graph): Invalidation[] {
  if (change.className !== DESCRIPTOR) return [];
  return [...graph.sources.values()]
    .filter(({ language }) => language === 'java')
    .map(({ path }) => ({ source: path, reason: { kind: 'module-descriptor-changed', ...causeOf(change) } }));
}

function looksFor(source: Source, owner: string, name: string): boolean {
  return [IN_SCOPE, owner].some((each) => usesOn(source, each).some(([used]) => used === name));
}

function isDescriptor(source: Source): boolean {
  return source.path.endsWith(`${DESCRIPTOR}.java`);
}
