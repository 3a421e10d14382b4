// What the rules of each stage are given. They return reasons, and do no I/O.
import type { Origin } from '../model/api';
import type { Input, Observation, SharedCode } from '../model/compile-time';
import type { Declaration } from '../model/declarations';
import type { Diagnostic } from '../model/diagnostic';
import type { Source, Spelling } from '../model/source';
import type { Change } from './class-change';
import type { ClassIndex } from './class-index';
import type { CodeReachability } from './code-reachability';
import type { Graph } from './graph';

export interface ModuleFacts {
  graph: Graph;
  sharedCode: SharedCode[];
  isScala2: boolean;
  /** The excluded sources that javac may find on its source path. */
  unselected: ReadonlySet<string>;
  recompileOnMacroDef: boolean;
}

export interface Changes {
  classes: Change[];
  packages: PackageChange[];
}

/** A package that got its first class, or lost its last. `change` is that class's. */
export interface PackageChange {
  packageName: string;
  kind: 'added' | 'removed';
  change: Pick<Change, 'className' | 'kind' | 'origin'>;
}

export interface Stages {
  /** Before the first wave. */
  start: {
    deleted: Source[];
    /** The classes in use of each Scala library that is as it was, and rests on one that isn't. */
    onChangedLibraries: Change[];
  };
  /** Name hashes have moved, in a wave or on the classpath. */
  change: Changes;
  /** Something that compile-time code read has changed. */
  input: { changed: ReadonlySet<Input>; code: CodeReachability; originOf: (input: Input) => Origin };
  /** A wave is planned. These rules are asked until they add nothing. */
  'before-wave': { planned: string[] };
  /** A wave has succeeded, and was not the whole module. */
  'after-wave': { compiled: Source[]; earlier: ReadonlyMap<string, Source>; changes: Changes };
  /** A wave has failed: the sources that are likely to be to blame. */
  failure: FailedWave;
  /** Those that could be. */
  'repeated-failure': FailedWave;
}

export interface FailedWave {
  /** Its sources, and those deleted with it. */
  touched: ReadonlyMap<string, Spelling>;
  /** Of those that a compiler has typed. */
  declarations: ReadonlyMap<string, Declaration[]>;
  /** Those that are in it for no change but to their own text. */
  onlyEdited: ReadonlySet<string>;
  errors: Diagnostic[];
  observations: Observation[];
  index: ClassIndex;
}
