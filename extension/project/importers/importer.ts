// What every importer is asked, and what it answers. All paths are absolute, and are the tool's own.
import type { Environment, FileSet, ResourceSet, TestSettings } from '../../model/project';
import type { Stopwatch } from '../../model/stopwatch';
import type { Input } from '../imports/inputs';

/** Asks one build tool about its build. It fails with a `SpelterError` that holds the tool's own words. */
export type Importer = (request: ImportRequest) => Promise<ToolAnswer>;

export interface ImportRequest {
  root: string;
  /** An empty folder under the project's state, removed once all that the tool made there has been kept. */
  scratch: string;
  /** The folder of `spelter-agent.jar` and `spelter-maven.jar`, which go into a tool's JVM. */
  toolJars: string;
  env: Environment;
  /** `root` is a copy. The tool builds it whole, as it would for its user, and the answer tells where the results are. */
  isRealBuild: boolean;
  /** Whether this process lives on, so that a tool may be left running for the next import. */
  staysWarm: boolean;
  /** The user has asked for this import, so nothing that was kept from an earlier one may be trusted. */
  isForced: boolean;
  /** The modules that the user has named. */
  named: string[];
  /** For a real build, the `onDemand` of the import that it is compared with. */
  onDemand?: string[];
  /** The `memo` of the last answer. */
  memo: string[];
  signal?: AbortSignal;
  stopwatch?: Stopwatch;
  onProgress: (text: string) => void;
  resolve?: (dependencies: string[]) => Promise<string[]>;
}

export interface ToolAnswer {
  /** In the order in which the tool would make them. */
  calls: CompilerCall[];
  steps: Step[];
  /** Where the tool writes. Of what lies there, Spelter keeps a copy of all that a call names. */
  buildFolders: BuildFolder[];
  /** The folders of all projects, also of those without a call. They are searched for build files. */
  folders: string[];
  /** What else the answer rests on, such as a parent POM outside those folders. */
  inputs: Input[];
  /** The files among those that the tool itself may have fetched in this run. A new date on one is no edit. */
  downloads?: string[];
  /** Modules that every edit would have to start the tool for. Only those that are `named` have calls. */
  onDemand?: string[];
  /** Shown once, by the build that asked. */
  warnings: string[];
  /** Whether only an edit can mend the calls' problems, as with an error in a template. They are compile errors then. */
  areProblemsInSources?: boolean;
  /** What would have made this import quicker, had the importer known it. */
  memo?: string[];
}

export interface BuildFolder {
  folder: string;
  /** The tool's usual one, such as `target`, if it was made to write elsewhere. */
  standsFor?: string;
}

/** Sources that the tool compiles together: by javac, or by scalac and then javac. It becomes one module. */
export interface CompilerCall {
  /** For the module. A name that is taken gets a number. */
  name: string;
  /** Of calls with one destination, that with the most sources gets the first's name. This then tells the first apart. */
  label?: string;
  /** It comes and goes, so it takes no other call's name. */
  isOnDemand?: boolean;
  /** Its project's. Relative paths in the lists below start here. */
  folder: string;
  sources: FileSet[];
  /** Where javac finds a source that is not among `sources`, once one of those needs it. */
  sourcePath?: string[];
  /** What the tool copies unchanged. The first set wins over later ones. */
  resources: ResourceSet[];
  /**
   * The folder in which the tool has put the resources, if it has filtered, moved or generated any. Whatever
   * differs there from `resources` is taken from there.
   */
  processedResources?: string;
  /** The folder of its classes, if that is another and a step has gone over it. What the step added is taken too. */
  processedClasses?: string;
  /** Files in those folders that a compiler wrote. One that a step then rewrote, as by weaving, is kept. */
  compiled?: string[];
  /** In order. The `destination` or an alias of another call stands for that call's classes, here and inside options. */
  classpath: string[];
  modulePath?: string[];
  runtimeClasspath?: string[];
  /**
   * The class folder. Of several calls with one destination, each sees the classes of those before it, and a source
   * that two of them compile belongs to the later. One that lies inside another's is part of that, as in a multi-release jar.
   */
  destination: string;
  /** Other paths by which the tool hands these classes and resources on, such as a jar. */
  aliases: string[];
  /** The name that it has on a module path once it is packaged, if no `module-info.java` gives it one. */
  javaModule?: string;
  /** A folder with the `module-info.class` that it gets when it is packaged. */
  descriptor?: string;
  scala?: string;
  scalacOptions: string[];
  javacOptions: string[];
  /** Coordinates. */
  compilerPlugins?: string[];
  /** Only where it is not the JDK that the tool was started with. */
  javaHome?: string;
  /** The compiler's. By default, the root. */
  workingFolder?: string;
  /** Set if the sources are tests. */
  test?: TestSettings;
  /** Why the tool can't make this call, in its own words. It stops this module and those that depend on it. */
  problem?: string;
}

/** A task or a goal that the tool ran on the way: a generator, say, or the filtering of resources. */
export interface Step {
  /** As the tool's user knows it, such as `antlr4:antlr4` or `generateProto`. */
  title: string;
  /** Its project's. */
  folder: string;
  /** In milliseconds since 1970. */
  startedAt?: number;
  ms?: number;
  /** What the agent saw it do. */
  accesses?: Access[];
  /** What it is known to read. With neither these nor `accesses`, that is all files in `folder` but the sources. */
  inputs?: Input[];
  /** The files and folders that it is known to write. */
  outputs?: string[];
  /** Then all that it read counts, since mending any of it may mend the step. */
  hasFailed?: boolean;
  /** It makes a jar or the like. What it read counts only if another step, or a call, uses that. */
  isPackaging?: boolean;
}

/** As `spelter.agent.Recorder` reports it. A `probe` asks whether a path exists, and a `stat` for its time or size. */
export type Access =
  [kind: 'read' | 'stat' | 'probe' | 'list' | 'write', path: string] | [kind: 'run', ...argv: string[]];
