import path from 'node:path';
import { SpelterError } from '../model/errors';
import type { FileSet, Project } from '../model/project';
import { waitingFor } from '../model/stopwatch';
import { withCaseOnDisk } from '../store/path-case';
import { readConfiguration } from './config';
import { type BuildTool, CONFIG_FILE } from './config-file';
import { detectModule } from './detect';
import { importProject } from './import';
import type { LoadOptions } from './load-options';
import { asOnDisk } from './spellings';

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
export function loadProject(folder: string, options: LoadOptions): Promise<LoadedProject> {
  return waitingFor(options.stopwatch, { name: 'load' }, () => read(folder, options));
}

async function read(folder: string, options: LoadOptions): Promise<LoadedProject> {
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
