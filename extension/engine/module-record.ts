import type { WaveTimes } from '../compilers/times';
import type { Change } from '../invalidate/class-change';
import type { Graph } from '../invalidate/graph';
import { coarseRules, RuleSet } from '../invalidate/rules';
import type { Changes } from '../invalidate/stages';
import type { ClassChange } from '../model/api';
import { getOrCreate } from '../model/collections';
import { type Module, STRATEGIES, type Strategy } from '../model/project';
import type { Invalidation } from '../model/reason';
import type { ModuleReport, Phase, Wave } from '../model/report';
import { type Stopwatch, tenths } from '../model/stopwatch';
import type { Plan } from './plan';

const COLD_BELOW = 0.8;

/** A module's report, written as its build goes. */
export class ModuleRecord {
  readonly report: ModuleReport;
  private readonly exposed = new Map<string, Set<string>>();
  private readonly warmths = new Map<Wave, number>();
  private readonly wouldCompile = new Map<Strategy, Set<string>>();

  constructor(
    { name, dependsOn }: Module,
    output: string,
    private readonly strategy: Strategy,
    private readonly stopwatch: Stopwatch,
  ) {
    const nothing = { deleted: [], changes: [], waves: [], restored: [], spared: [], estimates: {}, phases: [] };
    this.report = { name, outcome: 'blocked', dependsOn, output, classpath: [], sourceCount: 0, ...nothing };
  }

  readonly timed = async <T>(name: Phase['name'], work: () => T | Promise<T>): Promise<T> => {
    const startMs = this.stopwatch.ms;
    const inWave = ['scalac', 'javac', 'analyse', 'compare'].includes(name) && this.report.waves.length > 0;
    const wave = inWave ? { wave: this.report.waves.length - 1 } : {};
    try {
      return await work();
    } finally {
      this.report.phases.push({ name, ...wave, startMs, ms: tenths(this.stopwatch.ms - startMs) });
    }
  };

  /** The wave counts as cancelled until it is known to have ended otherwise. */
  startWave(plan: Plan): Wave {
    const wave: Wave = { sources: plan.entries(), outcome: 'cancelled', changes: [] };
    this.report.waves.push(wave);
    return wave;
  }

  noteTimes(wave: Wave, { sources, processors, warmth }: WaveTimes): void {
    for (const source of wave.sources) Object.assign(source, sources.get(source.path) ?? { ms: 0 });
    if (processors.length > 0) wave.processors = processors;
    if (warmth < COLD_BELOW) wave.isCold = true;
    this.warmths.set(wave, warmth);
  }

  /** The part of a wave's time that a warm compiler would have taken. */
  warmthOf(wave: Wave): number {
    return this.warmths.get(wave) ?? 1;
  }

  /** Sources that every strategy compiles. */
  noteEdited(sources: Iterable<string>): void {
    for (const source of sources) for (const strategy of STRATEGIES) this.setOf(strategy).add(source);
  }

  /** Notes who was exposed to the changes, and whom the other strategies would have taken. */
  noteChanges(changes: Changes, found: Invalidation[], graph: Graph): void {
    for (const { className } of changes.classes.filter(({ kind }) => kind === 'changed')) {
      for (const member of graph.subtypesOf(className)) {
        for (const { path } of graph.referrersOf(member.className))
          getOrCreate(this.exposed, path, () => new Set<string>()).add(className);
      }
    }
    const precise = this.strategy === 'precise' ? found : new RuleSet('precise').onChange(changes, graph);
    for (const strategy of STRATEGIES.filter((each) => each !== 'changed-only')) {
      const coarse = coarseRules(strategy).flatMap((rule) => rule(changes, graph));
      for (const { source } of [...precise, ...coarse]) this.setOf(strategy).add(source);
    }
  }

  /** Sources that every sound strategy compiles, for reasons other than name hashes. */
  noteOthers(found: Invalidation[]): void {
    for (const strategy of STRATEGIES.filter((each) => each !== 'changed-only')) {
      for (const { source } of found) this.setOf(strategy).add(source);
    }
  }

  finish(outcome: ModuleReport['outcome']): void {
    const { report } = this;
    report.outcome = outcome;
    if (report.waves.length + this.exposed.size === 0) return;
    const gone = new Set([
      ...report.waves.flatMap(({ sources }) => sources.map(({ path }) => path)),
      ...report.deleted,
      ...report.restored,
    ]);
    if (outcome === 'succeeded') {
      report.spared = [...this.exposed]
        .filter(([path]) => !gone.has(path))
        .map(([path, classNames]) => ({ path, classNames: [...classNames].sort() }))
        .sort((a, b) => (a.path < b.path ? -1 : 1));
    }
    if (report.waves.length === 0 && report.spared.length === 0) return;
    for (const strategy of STRATEGIES.filter((each) => each !== this.strategy)) {
      report.estimates[strategy] = [...this.setOf(strategy)].filter(
        (source) => !report.deleted.includes(source),
      ).length;
    }
  }

  private setOf(strategy: Strategy): Set<string> {
    return getOrCreate(this.wouldCompile, strategy, () => new Set<string>());
  }
}

export function forReport(changes: Change[]): ClassChange[] {
  const shown = changes.filter(({ names, duties = [] }) => names.length > 0 || duties.length === 0);
  return shown.map(({ className, kind, origin, names }) => ({ className, kind, origin, names }));
}
