// What Spelter's extension for Maven writes. All paths are absolute.
import type { Access } from '../importer';

export interface MavenAnswer {
  /** Of the JVM that Maven ran on. */
  javaHome: string;
  localRepository: string;
  /** The POMs with all their parents, and the user's settings and toolchains. */
  buildFiles: string[];
  /** Those whose presence decides whether a profile is active. */
  activatingFiles: string[];
  /** The usual folder that each stands for. */
  buildFolders: Record<string, string>;
  /** All that Maven itself reported, those of projects too. */
  failures: string[];
  /** In Maven's order. */
  projects: MavenProject[];
}

export interface MavenProject {
  artifact: string;
  folder: string;
  /** Whether Maven runs its code in this same build, and so has compiled it. */
  isPlugin: boolean;
  /** Its jar's. */
  javaModule?: string;
  /** A folder with the `module-info.class` that ModiTect added to the jar, and the file that it made that from. */
  descriptor?: string;
  descriptorSource?: string;
  /** Why Maven gave it up, outside any goal: a library that can't be resolved, say. */
  failure?: string;
  main: Part;
  test: Part;
  /** Absent if the project runs no tests with it. */
  surefire?: Parameter[];
  /** Jars that hold other things beside its classes, such as shaded libraries. The classes have been taken out. */
  bundles: string[];
  goals: Goal[];
}

export interface Part {
  destination: string;
  roots: string[];
  runtimeClasspath: string[];
  /** The destinations of the projects that its POM names, known also where Maven could resolve nothing. */
  siblings: string[];
  aliases: string[];
}

/** An element of a plugin's configuration. */
export interface Parameter {
  name: string;
  value: string;
  children: Parameter[];
}

export interface Goal {
  title: string;
  execution: string;
  startedAt: number;
  ms: number;
  isForTests: boolean;
  isPackaging: boolean;
  /** Whether a compiler really ran. */
  hasCompiled: boolean;
  /** The files that its compiler wrote, or the stubs for them. */
  compiled: string[];
  failure?: string;
  /** Absent if the agent was not there. */
  accesses?: Access[];
  /** Only of a compiler plugin. Maven's makes none without a source. */
  calls?: MavenCall[];
  /** Only of the resources plugin, with the files that hold the values for filtering. */
  resources?: MavenResource[];
  filters?: string[];
}

export interface MavenCall {
  /** `scalac`, or the compiler plugin's `compilerId`. */
  compiler: string;
  roots: string[];
  includes: string[];
  excludes: string[];
  /** The sources that it was given this time. */
  files: string[];
  /** javac's, without the sources. */
  arguments: string[];
  /** Where Maven 4 compiles several Java modules of one project at once, each has a call of its own. */
  module?: string;
  /** The javac of a forked compiler or of a toolchain. */
  executable?: string;
  /** Whether the plugin then writes a `package-info.class` wherever javac wrote none. */
  addsPackageInfo: boolean;
  /** Absent if scala-maven-plugin found no source. */
  scala?: string;
  scalacOptions?: string[];
  compileOrder?: string;
  /** Whether scala-maven-plugin also runs javac. */
  compilesJava: boolean;
}

export interface MavenResource {
  folder: string;
  /** The folder that it is copied to. */
  target: string;
  includes: string[];
  excludes: string[];
  isFiltered: boolean;
}
