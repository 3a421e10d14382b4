import path from 'node:path';
import { SpelterError } from '../model/errors';
import type { Environment, FileSet, Project } from '../model/project';
import { withCaseOnDisk } from '../store/path-case';
import { readConfiguration } from './config';
import { type BuildTool, CONFIG_FILE } from './config-file';
import { detectModule } from './detect';
import { importProject } from './import';
import { asOnDisk } from './spellings';

export interface LoadOptions {
  env: Environment;
  signal?: AbortSignal;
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

export interface LoadedProject extends Project {
  origin: {
    kind: typeof CONFIG_FILE | 'folders' | BuildTool;
    /** When one of these changes, comes or goes, the project may be another. */
    files: string[];
    /** More such files: those that a build tool's generators read. */
    sets?: FileSet[];
    /** Of an import. With another one, generated files may differ. */
    revision?: string;
  };
}

/** The project in `folder`: as its spelter.json describes it, else as its build tool does, else by its folders. */
export async function loadProject(folder: string, options: LoadOptions): Promise<LoadedProject> {
  const root = withCaseOnDisk(path.resolve(folder));
  const configuration = readConfiguration(root);
  const configFile = path.join(root, CONFIG_FILE);
  const base = { root, settings: configuration?.settings ?? { strategy: 'precise' as const }, warnings: [] };
  if (configuration?.modules) {
    const { sets, ...found } = asOnDisk(root, configuration.modules);
    return { ...base, ...found, origin: { kind: CONFIG_FILE, files: [configFile], ...(sets.length > 0 && { sets }) } };
  }

  const imported = await importProject(root, configuration?.import, options);
  if (imported) {
    const { tool, revision, files, sets, ...project } = imported;
    return { ...base, ...project, origin: { kind: tool, files: [configFile, ...files], sets, revision } };
  }

  const module = detectModule(root, configuration);
  if (module) return { ...base, modules: [module], origin: { kind: 'folders', files: [configFile] } };
  throw new SpelterError(
    `There is no project in ${root}: it has no modules in a ${CONFIG_FILE}, no build file and no src folder. ` +
      `Go to the project's folder, or run "spelter init".`,
  );
}
