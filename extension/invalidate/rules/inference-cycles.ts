import { simpleNameOf } from '../../model/class-names';
import { closure, getOrCreate } from '../../model/collections';
import type { Invalidation } from '../../model/reason';
import type { Source } from '../../model/source';
import type { Graph } from '../graph';
import type { ModuleFacts, Stages } from '../stages';

type Member = Source['inferred'][number];

/**
 * `val a = B.b` and `val b = A.a` are an error in a clean build. Compiled apart, each finds the other's type in a class
 * file and passes. So the sources of what may be a new cycle of types, or of constants, are compiled together.
 */
export function sourcesInNewCycles(
  { compiled, earlier }: Stages['after-wave'],
  { graph }: ModuleFacts,
): Invalidation[] {
  const wave = new Set(compiled);
  const owners = new Map<Member, Source>();
  const edges = new Map<Member, Member[]>();
  const neighbours = new Map<Source, Source[]>();
  const next = (member: Member) =>
    getOrCreate(edges, member, () => {
      const source = owners.get(member);
      const reachable = source ? getOrCreate(neighbours, source, () => sourcesInReach(source, graph)) : [];
      return reachable.flatMap((other) => {
        const applied = other.classes.some(({ name }) => member.bodyNames.includes(simpleNameOf(name)));
        const isUsed = ({ name }: Member) => member.bodyNames.includes(name) || (applied && name === 'apply');
        const used = other.inferred.filter((each) => each !== member && isUsed(each));
        for (const each of used) owners.set(each, other);
        return used;
      });
    });
  return compiled.flatMap((source) => {
    const known = new Set(earlier.get(source.path)?.inferred.map(fingerprint));
    return source.inferred
      .filter((member) => !known.has(fingerprint(member)))
      .flatMap((member) => {
        owners.set(member, source);
        const reached = closure(next(member), next);
        if (!reached.has(member)) return [];
        const cycle = [...reached].filter((each) => closure([each], next).has(member));
        const sources = [...new Set(cycle.flatMap((each) => owners.get(each) ?? []))];
        const outside = sources.find((each) => !wave.has(each));
        if (!outside) return [];
        return sources.map((each): Invalidation => ({
          source: each.path,
          reason: { kind: 'inference-cycle', name: member.name, with: (each === source ? outside : source).path },
        }));
      });
  });
}

/** The source itself, and those of its language that define what it refers to, or a parent of that. */
function sourcesInReach(source: Source, graph: Graph): Source[] {
  const classes = closure(source.refers, (name) => graph.parentsOf(name));
  const others = [...classes].flatMap((name) => [...graph.definersOf(name)]);
  return [...new Set([source, ...others])].filter(
    ({ language, inferred }) => language === source.language && inferred.length > 0,
  );
}

function fingerprint({ name, bodyNames }: Member): string {
  return `${name} ${bodyNames.join(' ')}`;
}
