import { HEADER, type ClassApi } from '../../model/api';
import { obtain } from '../../model/collections';
import type { Invalidation } from '../../model/reason';
import type { Source } from '../../model/source';
import type { Change } from '../class-change';
import type { Graph } from '../graph';
import { causeOf, exposures, namesOf } from '../visibility';

const DECLARED = /(?:[{;] |\) )(?:\w+ )*?(?:def|val|var|type) ([^\s([:]+)/g;

const refined = new WeakMap<ClassApi, Set<string>>();

/** A value that is passed as a structural type has its members looked up, and the source spells none of them. */
export function passersOfChangedMembers(change: Change, graph: Graph): Invalidation[] {
  const members = change.names.filter(({ name, scope }) => name !== HEADER && scope === 'regular');
  const exposed = exposures(change, members, graph).filter(({ source }) => source.language === 'scala');
  if (exposed.length === 0) return [];
  const holders = [...graph.allClasses()].filter((api) => members.some(({ name }) => refinedBy(api).has(name)));
  return holders.flatMap((holder) => {
    const near = sourcesNear(holder, graph);
    return exposed.flatMap(({ source, names, via }): Invalidation[] => {
      const asked = namesOf(names.filter(({ name }) => refinedBy(holder).has(name)));
      if (asked.length === 0 || !near.has(source)) return [];
      return [
        { source: source.path, reason: { kind: 'uses-changed-name', ...causeOf(change), names: asked, line: 0, via } },
      ];
    });
  });
}

/** The names that the refinements in its signatures declare. */
function refinedBy(api: ClassApi): Set<string> {
  return obtain(refined, api, () => {
    const signatures =
      api.language === 'scala' ? api.names.flatMap((name) => (name.scope === 'macro' ? [] : name.signatures)) : [];
    const bodies = signatures.filter((text) => text.includes(' { ')).map((text) => text.slice(text.indexOf(' { ')));
    return new Set(bodies.flatMap((text) => [...text.matchAll(DECLARED)].map(([, name = '']) => name)));
  });
}

/** Those that refer to the class, or to one whose signatures may use its aliases. */
function sourcesNear({ name }: ClassApi, graph: Graph): Set<Source> {
  const classNames = [name, ...[...graph.classesThatMayMention(name)].map((api) => api.name)];
  const family = [...new Set(classNames)].flatMap((className) => graph.familyOf(className));
  return new Set(family.flatMap(({ className }) => [...graph.referrersOf(className), ...graph.definersOf(className)]));
}
