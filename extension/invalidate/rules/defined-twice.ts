import { CONSTRUCTOR, HEADER, type ClassApi } from '../../model/api';
import { qualify, simpleNameOf } from '../../model/class-names';
import type { Invalidation } from '../../model/reason';
import type { Source } from '../../model/source';
import { withEnclosing, type Graph } from '../graph';
import type { ModuleFacts, Stages } from '../stages';
import { together } from '../together';

/**
 * A compiler objects to two definitions of one name only if it sees both in source. So the sources that share a
 * product, a top-level name, or the name of a package are compiled together, and the compiler has its say.
 */
export function sourcesThatDefineTheSame(
  { compiled, changes }: Stages['after-wave'],
  { graph }: ModuleFacts,
): Invalidation[] {
  const added = new Set(changes.classes.filter(({ kind }) => kind === 'added').map(({ className }) => className));
  const isNew = (className: string) => added.has(className);
  const wave = new Set(compiled);
  let packages: Set<string> | undefined;
  return compiled.flatMap((source) => {
    const clashes = new Map<Source, string>();
    const clash = (name: string, others: Iterable<Source>) => {
      for (const other of others) if (!wave.has(other) && !clashes.has(other)) clashes.set(other, name);
    };
    for (const api of source.classes) {
      if (api.placement === 'nested') continue;
      clash(api.name, graph.definersOf(api.name));
      for (const [name, rival] of rivalsInPackage(api, isNew(api.name), graph)) clash(name, graph.definersOf(rival));
      if (!isNew(api.name)) continue;
      for (const name of withEnclosing([api.packageName])) clash(name, graph.definersOf(name));
      if ((packages ??= withEnclosing(graph.packages())).has(api.name))
        clash(api.name, oneSourceUnder(api.name, graph));
    }
    for (const { path } of source.products) clash(path, graph.producersOf(path));
    return [...clashes].flatMap(([other, name]) =>
      together(other, source, (path) => ({ kind: 'defined-twice', name, with: path })),
    );
  });
}

/** Top-level definitions clash with each other and with classes, though each file's sit in a class of their own. */
function rivalsInPackage(api: ClassApi, isNew: boolean, graph: Graph): [name: string, className: string][] {
  if (api.language === 'java' || (api.placement === 'top-level' && !isNew)) return [];
  const names = new Set(topLevelNamesOf(api));
  return [...graph.classesIn(api.packageName)]
    .filter((other) => other !== api && (other.placement === 'package-members' || api.placement === 'package-members'))
    .flatMap((other) =>
      topLevelNamesOf(other)
        .filter((name) => names.has(name))
        .map((name): [string, string] => [qualify(api.packageName, name), other.name]),
    );
}

function topLevelNamesOf(api: ClassApi): string[] {
  if (api.placement !== 'package-members') return api.placement === 'top-level' ? [simpleNameOf(api.name)] : [];
  return api.names
    .filter(
      ({ name, scope }) => (scope === 'regular' || scope === 'implicit') && name !== HEADER && name !== CONSTRUCTOR,
    )
    .map(({ name }) => name);
}

function oneSourceUnder(packageName: string, graph: Graph): Iterable<Source> {
  const inner = graph.packages().find((name) => `${name}.`.startsWith(`${packageName}.`)) ?? '';
  const [api] = graph.classesIn(inner);
  return api ? graph.definersOf(api.name) : [];
}
