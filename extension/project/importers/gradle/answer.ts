// What the init script writes, a record to a line. All paths are absolute.
import type { TestSettings } from '../../../model/project';
import type { Access } from '../importer';

export type GradleRecord =
  | GradleProject
  | CompileTask
  | LastActions
  | ResourcesTask
  | OtherTask
  /** What Gradle did until the build was configured. */
  | { kind: 'configuration'; accesses: Access[] | null }
  /** Why a source set can't be completed. */
  | { kind: 'obstacle'; project: string; set: string; problem: string }
  | { kind: 'end' };

export interface GradleProject {
  kind: 'project';
  /** Its path, after the name of its build if that is an included one. */
  id: string;
  name: string;
  folder: string;
  buildFolder: string;
  isAndroid: boolean;
  /** Those whose files are all libraries, as with `fileTree('libs')`. */
  libraryFolders: string[];
  /** Those that just package source sets, and the entries of other `archives`. */
  jars: { file: string; sets: string[]; moduleName: string | null; archives: string[] }[];
  sets: { name: string; outputs: string[]; resourcesFolder: string | null }[];
}

export interface CompileTask {
  kind: 'compile';
  project: string;
  task: string;
  set: string | null;
  isScala: boolean;
  destination: string;
  roots: Root[];
  files: string[];
  processorOutput: string | null;
  sourcePath: string[];
  classpath: string[];
  /** Those of `classpath` that are modules as they lie there now, if the task infers a module path. */
  javaModules: string[] | null;
  processorPath: string[] | null;
  runtimeClasspath?: string[];
  runtimeProblem?: string;
  test: TestSettings | null;
  javacOptions: string[];
  scalacOptions: string[];
  javaHome: string | null;
  problem: string | null;
}

/** What the actions that a build has added after a compile task's own did. The lists are of files in its destination. */
export interface LastActions {
  kind: 'last-actions';
  project: string;
  task: string;
  title: string;
  accesses: Access[] | null;
  compiled: string[];
  written: string[];
  deleted: string[];
}

export interface ResourcesTask {
  kind: 'resources';
  project: string;
  set: string;
  title: string;
  destination: string;
  specs: { prefix: string; roots: Root[] }[];
  /** Each file that was copied, if the task may change any. */
  files: { file: string; target: string; isFiltered: boolean }[] | null;
  accesses: Access[] | null;
  doesMore: boolean;
  /** Whether a task that ran, such as a generator, was given these resources. */
  isVital: boolean;
}

export interface OtherTask {
  kind: 'step';
  title: string;
  startedAt?: number;
  ms?: number;
  folder: string;
  inputs: Root[];
  outputs: string[];
  accesses: Access[] | null;
  /** Its inputs count whatever it made: it is build logic, a compiler, or a task that failed. */
  isVital: boolean;
  hasFailed?: boolean;
  /** A compiler or a jar that ran only so that a compile task's last actions could. */
  isOnlyForLastActions?: boolean;
}

/** A part of a file collection. A `file` may be a folder too. */
export type Root = { file: string; isArchive?: boolean } | { folder: string; patterns: Patterns[] };

/** A file has to match each of a root's. */
export interface Patterns {
  includes: string[];
  excludes: string[];
  hasClosures: boolean;
}
