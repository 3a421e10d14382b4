import type { Environment } from '../../model/project';

/** Asks one build tool about its build. It fails with a `SpelterError` that holds the tool's own words. */
export type Importer = (request: ImportRequest) => Promise<ToolAnswer>;

export interface ImportRequest {
  root: string;
  /** An empty folder under the project's state, removed afterwards. */
  scratch: string;
  env: Environment;
  signal?: AbortSignal;
  onProgress: (text: string) => void;
  resolve?: (dependencies: string[]) => Promise<string[]>;
}

export interface ToolAnswer {
  targets: Target[];
  /** Further folders with build files, such as that of a parent which has no sources. */
  folders?: string[];
  warnings: string[];
}

/** A set of sources that the tool compiles together, in the tool's terms. All paths are absolute. */
export interface Target {
  /** What `dependsOn` calls it. */
  id: string;
  name: string;
  folder: string;
  sources: string[];
  /** Those of `sources` that the tool fills. `isDeclared` if it is known that something is meant to. */
  generated: { folder: string; isDeclared: boolean }[];
  resources: string[];
  /** May hold the `outputs` of other targets, which then count as dependencies. */
  classpath: string[];
  runtimeClasspath?: string[];
  /** Where the tool puts this target's classes and resources. Spelter neither reads nor writes there. */
  outputs: string[];
  /** Beside those on `classpath`. What these depend on comes along, but for what they keep to themselves. */
  dependsOn: string[];
  /** Those of `dependsOn` that it keeps to itself, as sbt does with `provided` ones. */
  unexported?: string[];
  scala?: string;
  scalacOptions: string[];
  javacOptions: string[];
  compilerPlugins?: string[];
  javaHome?: string;
}
