import type { Environment } from '../model/project';
import type { Stopwatch } from '../model/stopwatch';
import type { BuildTool } from './config-file';

export interface LoadOptions {
  env: Environment;
  signal?: AbortSignal;
  /** That of the build which is waiting. */
  stopwatch?: Stopwatch;
  onProgress?: (text: string) => void;
  /** Told when a build tool is about to be asked, which takes seconds. */
  onImporting?: () => void;
  /** Told, in a sentence, when a build tool had to be asked. */
  onImported?: (text: string) => void;
  /** Fetches jars. With it, an sbt build can be imported on a machine without sbt. */
  resolve?: (dependencies: string[]) => Promise<string[]>;
  /** The folder of the jars that go into a build tool's JVM. */
  toolJars?: string;
  /** Whether this process lives on, so that a build tool may be left running for the next import. */
  staysWarm?: boolean;
  /** For a view, not a build: the last import will do, however old, and its warnings wait for a build. */
  isForView?: boolean;
  /** Those that the user has named for a build, if this is for one. Some modules are imported only on demand. */
  modules?: string[];
  /** Ask the build tool even if its files are unchanged. A tool named here is remembered as the user's choice. */
  reimport?: true | BuildTool;
}
