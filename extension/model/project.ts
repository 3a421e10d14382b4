export const STRATEGIES = ['precise', 'name-hashing', 'class-level', 'changed-only'] as const;
export type Strategy = (typeof STRATEGIES)[number];

export type Environment = Record<string, string | undefined>;

/** What to build, however it was described. All paths are absolute. */
export interface Project {
  root: string;
  /** Each module comes after those that it depends on. */
  modules: Module[];
  settings: Settings;
  /** What the description holds that Spelter can't reproduce. Each is shown as a warning of every build. */
  warnings: string[];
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
  /** Its lists are whole, as a build tool has settled them: nothing comes along with a module or a library. */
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
  /** The JDK whose javac compiles this module, if not the one that Spelter runs on. */
  javaHome?: string;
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
