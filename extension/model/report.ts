import type { ClassChange } from './api';
import type { Diagnostic } from './diagnostic';
import type { Strategy } from './project';
import type { Reason } from './reason';

export type Trigger = 'command' | 'save' | 'task' | 'terminal' | 'watch';

/**
 * The one record of a build: `build --json` prints it, the history keeps it and the explorer draws it.
 * Paths are relative to the project where they lie inside it, with forward slashes.
 */
export interface BuildReport {
  /** Grows with each build of a project. It is 0 for a build with nothing to do, which the history leaves out. */
  id: number;
  /** ISO 8601. */
  startedAt: string;
  /** All that the user waited for, from the moment of asking. */
  ms: number;
  trigger: Trigger;
  strategy: Strategy;
  ok: boolean;
  outcome: 'succeeded' | 'failed' | 'cancelled';
  modules: ModuleReport[];
  /** The rest of its time, beside and within the modules' phases. Absent, like the times of sources, in older records. */
  waits?: Wait[];
  /** All that stand now, including warnings of sources that this build skipped. */
  diagnostics: Diagnostic[];
  /** Set if this is not a record but was worked out from another tool's analysis: a sentence on what is inferred. */
  inferred?: string;
}

export interface ModuleReport {
  name: string;
  /** A module is `blocked` when one upstream of it failed, or the build was cancelled first. */
  outcome: 'succeeded' | 'failed' | 'cancelled' | 'blocked';
  /** Its direct dependencies. */
  dependsOn?: string[];
  output: string;
  /** Enough to run the module, its own output first. The history leaves it empty. */
  classpath: string[];
  /** The files and folders that its macros, processors and plugins read or looked for, if any. */
  readFiles?: string[];
  sourceCount: number;
  deleted: string[];
  /** Changes that no wave of this module made: in libraries, in upstream modules, by deletion or by restoring. */
  changes: ClassChange[];
  /** Every compiler run, retries too. */
  waves: Wave[];
  /** Sources whose results came from a cache. */
  restored: string[];
  /** Sources that refer to a changed class, and were not compiled. */
  spared: Spared[];
  /** How many sources each other strategy would have compiled for the same changes. Estimates. */
  estimates: Partial<Record<Strategy, number>>;
  phases: Phase[];
}

export interface Wave {
  sources: ({ path: string; reasons: Reason[] } & Partial<SourceTime>)[];
  /** Set if its compiler had only just started, and so was slow, most of all on the first source. */
  isCold?: true;
  /** The annotation processors that ran, with all their time. */
  processors?: { name: string; ms: number }[];
  outcome: 'succeeded' | 'failed' | 'cancelled';
  /** The name hashes that it moved. Empty after an edit to bodies only, and when the whole module is new. */
  changes: ClassChange[];
}

export interface SourceTime {
  /** Its share of the compiler's time. What the compiler does for all at once, such as to start, is no source's. */
  ms: number;
  /** What took 10 ms or more of that, slowest first. They don't overlap. */
  spots?: SlowSpot[];
}

/** One expansion, search or processor. With a `count` above 1, all the quicker ones of its kind, with no name or line. */
export interface SlowSpot {
  kind: 'macro' | 'inline' | 'implicit' | 'processor';
  /** A macro or an inline method as `p.Owner.name`, the type that was sought, or a processor's class. */
  name: string;
  line: number;
  ms: number;
  count: number;
}

export interface Spared {
  path: string;
  /** The changed classes that it refers to, or whose subclasses it refers to, without using a changed name. */
  classNames: string[];
}

/** A stretch of a build's time. `scalac` and `javac` are the compilers' share, and the rest is Spelter's. */
export interface Phase {
  name: 'resolve' | 'detect' | 'restore' | 'scalac' | 'javac' | 'analyse' | 'compare' | 'commit';
  /** An index into `waves`. */
  wave?: number;
  /** Since the start of the build. */
  startMs: number;
  ms: number;
}

/** A stretch of a build's time that is no phase of a module. One may lie within another, or within a phase. */
export interface Wait {
  name: 'start' | 'load' | 'import' | 'generate' | 'lock' | 'download' | 'plugin' | 'jvm' | 'prepare' | 'cache';
  /** The build tool, its step, the libraries, or the version of Scala. */
  subject?: string;
  /** Why it was needed, as a clause. */
  cause?: string;
  startMs: number;
  ms: number;
}

/** A line of the history. */
export interface BuildSummary extends Pick<BuildReport, 'id' | 'startedAt' | 'ms' | 'trigger' | 'outcome'> {
  /** Distinct sources. */
  compiled: number;
  restored: number;
  sourceCount: number;
  waves: number;
  errors: number;
  warnings: number;
}

/** What a running build tells its caller. */
export type BuildEvent =
  | { kind: 'waiting-for-lock' }
  | { kind: 'downloading'; file: string }
  | { kind: 'wave'; module: string; wave: number; sources: number }
  /** The errors of a wave, sent at once. A second opinion may yet withdraw them: the report has the last word. */
  | { kind: 'errors'; module: string; diagnostics: Diagnostic[] }
  /** A method of a processor, a macro or a plugin has kept the compiler waiting. */
  | { kind: 'stalled'; code: string; seconds: number }
  /** For the log: what a compiler printed, or the trace of its crash. */
  | { kind: 'log'; text: string };

export interface VerifyReport {
  ok: boolean;
  /** The incremental build that brought the outputs up to date first. */
  build: BuildReport;
  differences: Difference[];
  /** If the project's own tool made the other build. `compared` counts classes and resources. */
  against?: { tool: string; title: string; compared: number };
}

export interface Difference {
  module: string;
  kind: 'verdict' | 'missing-product' | 'surplus-product' | 'different-product' | 'missing-warning' | 'stale-warning';
  /** The product, or the text of the warning or the error. */
  subject: string;
  source?: string;
  /** The build that should have compiled `source`, if the history still has it. */
  missedBy?: number;
}
