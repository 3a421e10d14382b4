import type { Engine } from '../../engine/engine';
import { SpelterError } from '../../model/errors';
import type { Project } from '../../model/project';
import { loadProject } from '../../project/load';
import type { LoadOptions } from '../../project/load-options';
import type { Built } from '../../project/tools/built-module';
import type { CallOptions } from '../engine-protocol';
import type { Use } from './protocol';

/** The command has just built, so this build only gives the classpath. Runs on the engine's thread. */
export async function builtForUse(
  engine: Engine,
  { root, env, strategy }: Use,
  loadOptions: LoadOptions,
  modulesOf: (project: Project) => string[],
  { signal, onProgress: onEvent }: CallOptions,
): Promise<Built> {
  const project = await loadProject(root, loadOptions);
  const modules = modulesOf(project);
  const report = await engine.build({ project, env, modules, strategy, trigger: 'command', signal, onEvent });
  if (!report.ok) {
    const failed = report.modules.find(({ outcome }) => outcome === 'failed')?.name ?? 'The project';
    throw new SpelterError(`${failed} does not build. Mend the errors in the Problems panel first.`);
  }
  const resolve = (dependencies: string[]) => engine.resolve({ dependencies, env, onEvent });
  return { project, report, env, resolve, analysis: await engine.analysis(project) };
}
