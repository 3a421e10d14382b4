import path from 'node:path';
import { SpelterError } from '../model/errors';
import type { Environment, Project } from '../model/project';
import { readConfiguration } from './config';
import { CONFIG_FILE } from './config-schema';
import { detectModule } from './detect';

export interface LoadOptions {
  env: Environment;
  signal?: AbortSignal;
  onProgress?: (text: string) => void;
}

/** The project in `folder`: as its spelter.json describes it, or else as its folders suggest. */
export async function loadProject(folder: string, options: LoadOptions): Promise<Project> {
  options.signal?.throwIfAborted();
  const root = path.resolve(folder);
  const configuration = readConfiguration(root);
  const settings = configuration?.settings ?? { strategy: 'precise' };
  if (configuration?.modules) return { root, modules: configuration.modules, settings, warnings: [] };

  const module = await Promise.resolve(detectModule(root, configuration));
  if (module) return { root, modules: [module], settings, warnings: [] };
  throw new SpelterError(
    `There is no project in ${root}: it has no modules in a ${CONFIG_FILE}, no build file and no src folder. ` +
      `Go to the project's folder, or run "spelter init".`,
  );
}
