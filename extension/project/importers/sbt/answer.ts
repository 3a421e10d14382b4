// What `Importer.scala` sends. All paths are absolute.
import type { TestSettings } from '../../../model/project';
import type { CompileOrder } from '../compile-order';
import type { Access } from '../importer';

export interface SbtAnswer {
  /** The root folders of the build, and of those that it refers to. */
  builds: string[];
  /** What sbt did until the build was loaded. */
  loading: Access[] | null;
  projects: { folder: string; target: string; usualTarget: string }[];
  targets: SbtTarget[];
  steps: {
    title: string;
    folder: string;
    startedAt: number;
    ms: number;
    accesses: Access[] | null;
    outputs: string[];
  }[];
  /** Whether all projects' libraries were found. */
  isResolved: boolean;
  /** The names of the configurations whose sources are all generated from compiled classes, as JMH's are. */
  onDemand: string[];
}

/** One configuration of one project. */
export interface SbtTarget {
  name: string;
  isOnDemand: boolean;
  folder: string;
  classes: string;
  jar: string;
  scalaVersion: string;
  autoScalaLibrary: boolean;
  compileOrder: CompileOrder;
  javaHome: string | null;
  sources: SbtFiles;
  resources: SbtFiles;
  scalacOptions: string[];
  javacOptions: string[];
  classpath: string[];
  runtimeClasspath: string[];
  /** Whether sbt has filled `classes`, where `compiled` then are the compiler's own files. */
  isProcessed: boolean;
  compiled: string[];
  /** Whether a task needed its classes, so that sbt compiled it or tried to. */
  wasCompiled: boolean;
  test: TestSettings | null;
  problem: string | null;
}

export interface SbtFiles {
  files: string[];
  folders: string[];
  managedFolders: string[];
  /** Whether the build filters or edits the list, so that a new file in `folders` may not count. */
  isPicked: boolean;
}
