import type { Origin } from './api';

/** Why a source is in a wave. The rule that puts it there builds the reason. */
export type Reason = EditReason | ChangeReason | JointReason;

/** The source itself, or the way that it is compiled, is not as it was. A chain of reasons starts at one of these. */
export type EditReason =
  | { kind: 'first-build' }
  | { kind: 'added' }
  | { kind: 'edited' }
  /** A step of the build tool wrote the source anew, as the files in `changed` had changed. */
  | { kind: 'regenerated'; by: string; changed: string[] }
  | { kind: 'rebuild-requested' }
  | { kind: 'project-moved' }
  /** The build started from the cache's nearest entry, which lacks the source or has it with another text or folder. */
  | { kind: 'differs-from-cache'; how: 'absent' | 'text' | 'folder' }
  | { kind: 'state-unreadable'; detail: string }
  | { kind: 'setup-changed'; changes: SetupChange[] }
  | { kind: 'product-changed'; product: string; missing: boolean }
  /** `by` is the macro, the processor or the plugin that read it. */
  | { kind: 'processed-resource-changed'; resource: string; by?: string; line?: number }
  | { kind: 'read-changed-input'; what: 'file' | 'folder' | 'variable'; name: string; by: string; line: number };

/** Something that the source depends on changed. `origin` says where, and so links the chain. */
export type ChangeReason = { className: string; origin: Origin } & (
  | { kind: 'uses-changed-name'; names: string[]; line: number; via?: string }
  | { kind: 'inherits'; names: string[]; line: number; via?: string }
  | { kind: 'header-changed'; line: number; via?: string }
  | { kind: 'class-removed'; line: number }
  /** The signature of `via`'s member `name`, which the source uses, mentions a type of `className` that changed. */
  | { kind: 'uses-changed-type'; via: string; name: string; line: number }
  | { kind: 'matches-changed-cases'; names: string[]; line: number }
  | { kind: 'sees-changed-implicit'; names: string[]; through: 'import' | 'self-type' | 'package' | 'implicit-scope' }
  | { kind: 'shadowed'; packageName: string; name: string; line: number }
  | { kind: 'package-removed'; packageName: string; line: number }
  | { kind: 'links-changed-member'; names: string[] }
  | { kind: 'module-descriptor-changed' }
  /** The library of `className` is as it was, and rests on the one that `origin` names. */
  | { kind: 'library-beneath-changed'; line: number }
  /** `by` is the macro or the annotation processor; `method` is absent when a whole library changed. */
  | { kind: 'ran-changed-code'; by: string; method?: string; line?: number }
  | { kind: 'inspected-changed-class'; by: string; line?: number }
  | { kind: 'copied-changed-body'; method?: string }
  /** A coarser strategy, or `recompileOnMacroDef`, takes every referrer. */
  | { kind: 'refers-to-changed-class'; because: 'class-level' | 'java-user' | 'implicit' | 'macro' }
);

/** The source must be compiled together with others. `with` names the one that brought it in. */
export type JointReason =
  | { kind: 'defined-twice'; name: string; with: string }
  | { kind: 'inference-cycle'; name: string; with: string }
  | { kind: 'processor-input'; with: string }
  | { kind: 'generated-class-in-scala'; className: string; with: string }
  | { kind: 'macro-in-same-module'; with: string }
  /** While `with` is compiled, `by` asks of `className` what its class file doesn't say. */
  | { kind: 'read-as-source'; className: string; by: string; with: string }
  /** The same, seen from the other source, which was compiled without it. */
  | { kind: 'needs-source'; className: string; by: string; with: string }
  /** The source is not selected, and javac found it on the source path for `with`. */
  | { kind: 'implicitly-compiled'; with: string }
  | { kind: 'needs-implicit-source'; with: string }
  /** `with` failed to compile, and this source's class files could be to blame. */
  | { kind: 'second-opinion'; suspicion: 'stale' | 'reads-differently'; with: string }
  | { kind: 'unsettled'; waves: number }
  /** Only in a report that was worked out from another tool's analysis. */
  | { kind: 'unrecorded' }
  | { kind: 'transitive-step'; step: number; with: string }
  | { kind: 'recompile-all-fraction'; fraction: number };

export interface SetupChange {
  what:
    | 'facts'
    | 'scala'
    | 'jdk'
    | 'jvm-options'
    | 'strays'
    | 'scalac-options'
    | 'javac-options'
    | 'plugins'
    | 'processors'
    | 'chained-jars'
    | 'module-path'
    | 'source-path'
    | 'working-folder'
    | 'output'
    | 'strategy';
  before: string;
  after: string;
}

export interface Invalidation {
  source: string;
  reason: Reason;
}
