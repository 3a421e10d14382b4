import type { Graph } from '../invalidate/graph';
import { closure, groupBy, getOrCreate } from '../model/collections';
import type { Settings } from '../model/project';
import type { Invalidation, Reason } from '../model/reason';
import type { Wave } from '../model/report';

/** Enough to explain a source, when a change to hundreds of classes would give it one each. */
const MAX_REASONS = 8;
/** A source that is due again after this many compilations in one build is going round in a circle with others. */
const MAX_COMPILATIONS = 3;

/** The sources of the next wave. None gets in without a reason, or unless it exists. */
export class Plan {
  private readonly reasons = new Map<string, Reason[]>();

  constructor(private readonly existing: ReadonlyMap<string, unknown>) {}

  get size(): number {
    return this.reasons.size;
  }

  get isWholeModule(): boolean {
    return this.size === this.existing.size;
  }

  has(source: string): boolean {
    return this.reasons.has(source);
  }

  sources(): string[] {
    return [...this.reasons.keys()].sort();
  }

  entries(): Wave['sources'] {
    return this.sources().map((path) => ({ path, reasons: [...(this.reasons.get(path) ?? [])] }));
  }

  add(invalidations: Iterable<Invalidation>): this {
    for (const { source, reason } of invalidations) {
      if (!this.existing.has(source)) continue;
      const reasons = getOrCreate(this.reasons, source, () => []);
      if (reasons.length < MAX_REASONS) reasons.push(reason);
    }
    return this;
  }

  remove(source: string): void {
    this.reasons.delete(source);
  }

  /** Adds only the sources that have no reason yet. */
  fill(invalidations: Invalidation[]): this {
    return this.add(invalidations.filter(({ source }) => !this.has(source)));
  }

  /** Applies the settings that widen a wave, and makes sure that the loop ends. */
  widen(earlier: Wave[], { transitiveStep, recompileAllFraction }: Settings, graph: Graph): this {
    if (this.size === 0) return this;
    const done = earlier.filter(({ outcome }) => outcome === 'succeeded');
    if (transitiveStep !== undefined && done.length >= transitiveStep)
      this.fill(dependentsOf(this.sources(), transitiveStep, graph));
    // Sources of one wave never invalidate each other. So once each wave holds all before it, waves grow or stop.
    const compiled = done.flatMap(({ sources }) => sources.map(({ path }) => path));
    const counts = groupBy(compiled, (path) => path);
    if (this.sources().some((source) => (counts.get(source)?.length ?? 0) + 1 > MAX_COMPILATIONS)) {
      this.fill([...counts.keys()].map((source) => ({ source, reason: { kind: 'unsettled', waves: done.length } })));
    }
    if (recompileAllFraction !== undefined && this.size > recompileAllFraction * this.existing.size) {
      const reason = { kind: 'recompile-all-fraction', fraction: recompileAllFraction } as const;
      this.fill([...this.existing.keys()].map((source) => ({ source, reason })));
    }
    return this;
  }
}

function dependentsOf(sources: string[], step: number, graph: Graph): Invalidation[] {
  const found = new Map<string, Invalidation>();
  closure(sources, (path) => {
    const referrers = (graph.sources.get(path)?.classes ?? []).flatMap(({ name }) =>
      [...graph.referrersOf(name)].map((each) => each.path),
    );
    for (const source of referrers)
      getOrCreate(found, source, () => ({ source, reason: { kind: 'transitive-step', step, with: path } }) as const);
    return referrers;
  });
  return [...found.values()];
}
