import type { BuildTool } from '../config-file';
import type { Importer } from './importer';

const LOADERS: Record<BuildTool, () => Promise<Importer>> = {
  sbt: async () => (await import('./sbt')).importSbt,
  maven: async () => (await import('./maven/maven')).importMaven,
  gradle: async () => (await import('./gradle')).importGradle,
  bsp: async () => (await import('./bsp')).importBsp,
  bloop: async () => (await import('./bloop')).importBloop,
};

/** Most builds ask no tool, and so load no importer. */
export function importerOf(tool: BuildTool): Promise<Importer> {
  return LOADERS[tool]();
}
