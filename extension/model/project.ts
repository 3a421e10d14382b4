export const STRATEGIES = ['precise', 'name-hashing', 'class-level', 'changed-only'] as const;
export type Strategy = (typeof STRATEGIES)[number];

export type Environment = Record<string, string | undefined>;

/** What to build, however it was described. All paths are absolute. */
export interface Project {
  root: string;
  /** Each module comes after those that it depends on. */
  modules: Module[];
  settings: Settings;
  /** Each is shown as a warning of the build. */
  warnings: string[];
  generated?: Generated[];
}

/** The sources that one step of a build tool made. Paths are spelled as in reports. */
export interface Generated {
  by: string;
  /** Those of its inputs, and of the build files, whose change made it run last. */
  changed: string[];
  sources: string[];
}

export interface Module {
  name: string;
  /** Absent in a module of Java only. */
  scala?: string;
  /** Folders, or single files. One that doesn't exist holds no sources. */
  sources: string[];
  /** Folders whose files are copied to the output. */
  resources: string[];
  /** Coordinates, such as `org.typelevel::cats-core:2.13.0`. */
  dependencies: string[];
  /** Jars and class folders. */
  classpath: string[];
  /** Its lists are whole, as a build tool has resolved them: nothing comes along with a module or a library. */
  transitive?: false;
  /** Jars and class folders that only a running program needs. */
  runtimeClasspath?: string[];
  /** Modules that only a running program needs. */
  runtimeModules?: string[];
  /** Direct dependencies. Theirs, and their libraries, come along. */
  dependsOn: string[];
  scalacOptions: string[];
  javacOptions: string[];
  /** Coordinates of scalac plugins. */
  compilerPlugins: string[];
  /** A folder, or a file whose name ends in `.jar`. Absent for the default folder under `.spelter/`. */
  output?: string;
  /** Attributes for `META-INF/MANIFEST.MF`, on top of any such resource. */
  manifest?: Record<string, string>;
  /** The JDK that compiles and runs this module, if not the default one. */
  javaHome?: string;
  /** Set for a module of tests. */
  test?: TestSettings;

  // Only a build tool gives what follows.

  /** Where not all in `sources` count: a source is in one of `sets`, and in none of `except`. */
  selection?: { sets: FileSet[]; except: FileSet[] };
  /** Folders in which javac finds a source that is not selected, and compiles it, once another source needs it. */
  sourcePath?: string[];
  /** Resources that are picked by pattern, or moved. Those of `resources` win over these, and the first over later ones. */
  resourceSets?: ResourceSet[];
  /**
   * The libraries and the outputs of modules upstream, in the order in which the compilers search them. A module of
   * `dependsOn` that is not among them is only built first, as is one that an option names as a plugin or a processor.
   */
  searchOrder?: string[];
  /** Those of `searchOrder` that javac gets on its module path. Without it, a `module-info` decides. */
  modulePath?: JavaModule[];
  /** A folder of classes that the tool makes from this module's, as by weaving. A program finds them first. */
  overlay?: string;
  /** Where a macro, a processor or an option finds a relative path, if not in the project's root. */
  workingFolder?: string;
  /** Why the tool can't build this module. It fails with this as its error. */
  problem?: string;
}

/** How a module's suites are found and run. */
export interface TestSettings {
  jvmOptions?: string[];
  /** Variables beside those of the caller. */
  environment?: Record<string, string>;
  /** By default, the project's root. */
  workingFolder?: string;
  /** For the JUnit Platform: Ant's patterns for a class's name with slashes, or `%regex[…]` for its file's. */
  includes?: string[];
  excludes?: string[];
  /** For the JUnit Platform: expressions of tags. */
  tags?: string[];
  excludedTags?: string[];
  /** Qualified names. */
  excludedSuites?: string[];
  /** The classes of sbt's test-interface, if only these are to run suites. */
  frameworks?: string[];
  /** By a framework's class, or `*` for all. */
  frameworkArguments?: Record<string, string[]>;
}

/** The files under a folder that match one of `includes`, if there are any, and none of `excludes`. Patterns are Ant's. */
export interface FileSet {
  folder: string;
  includes?: string[];
  excludes?: string[];
}

export interface ResourceSet extends FileSet {
  /** The folder of the output that they are copied to, with forward slashes. */
  prefix?: string;
}

/** One jar or folder that tells its own name, or folders that together are the module `name`, with or without a descriptor. */
export interface JavaModule {
  name?: string;
  paths: string[];
}

export interface Settings {
  strategy: Strategy;
  /** After this many waves, a wave takes in everything that depends on it. */
  transitiveStep?: number;
  /** A wave of more than this share of a module's sources takes in the whole module. */
  recompileAllFraction?: number;
  /** Whether any edit to a source that defines a macro invalidates all that refer to it. */
  recompileOnMacroDef?: boolean;
}
