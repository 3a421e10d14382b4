import type { Jdk } from '../compilers/jdk';
import type { Processors } from '../compilers/protocol';
import type { Resolver } from '../compilers/resolver';
import type { Launch, Workers } from '../compilers/workers';
import type { RuleSet } from '../invalidate/rules';
import type { SharedCode } from '../model/compile-time';
import type { Diagnostic } from '../model/diagnostic';
import type { Module, Project } from '../model/project';
import type { BuildEvent } from '../model/report';
import type { Stopwatch } from '../model/stopwatch';
import type { ResultCache } from './caches';
import { Classpath } from './classpath';
import type { Libraries } from './libraries';
import type { Lookups } from './lookups';
import type { ModuleRecord } from './module-record';
import type { Setup } from './module-state';
import type { ModuleFiles, Workspace } from './workspace';

/** What all modules of one build share. */
export interface BuildContext {
  project: Project;
  workspace: Workspace;
  workers: Workers;
  resolver: Resolver;
  libraries: Libraries;
  rules: RuleSet;
  /** Absent where results must be compiled, and are not to be kept. */
  cache?: ResultCache;
  rebuild: boolean;
  compactJars: boolean;
  launch: Launch;
  stopwatch: Stopwatch;
  emit: (event: BuildEvent) => void;
}

/** One module, while it is built. */
export interface ModuleBuild extends ModuleFiles {
  context: BuildContext;
  module: Module;
  toolchain: Toolchain;
  record: ModuleRecord;
  /** The file of each resource, by its path in the output. */
  resources: ReadonlyMap<string, string>;
  /** As of the last wave. */
  sharedCode: SharedCode[];
  /** Warnings of Spelter's own about the module's files. */
  notices: Diagnostic[];
  /** Whether this build has compared the products with the analysis, or has a watcher's word for them. */
  outputChecked: boolean;
}

/** All that a module's products depend on, beside its sources. */
export interface Toolchain {
  classpath: Classpath;
  /** The one whose javac runs. */
  jdk: Jdk;
  /** The one that scalac runs on. */
  scalaJdk: Jdk;
  workingFolder: string;
  /** Those of the classpath's paths that javac gets only as a patch. */
  patches: string[];
  /** The jars that only another's manifest names. */
  chained: string[];
  /** Whether it is compiled against Java modules, though it may have no descriptor of its own. */
  readsModules: boolean;
  scalacOptions: string[];
  javacOptions: string[];
  processors: Processors;
  setup: Setup;
  /** Whether the setup holds the digest of a module upstream, as of one on the processor path. */
  hashesUpstream: boolean;
  /** All that it took from the machine. Absent if it took more than can be asked again quickly. */
  lookups?: Lookups<BuildContext>;
}
