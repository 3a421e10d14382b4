import path from 'node:path';
import { inputsOfOptions } from '../compilers/options';
import { SpelterError } from '../model/errors';
import type { Module } from '../model/project';
import { moduleLayout, STATE_FOLDER } from '../store/layout';
import { realPathOf } from '../store/own-files';
import { CONFIG_FILE } from './config-file';
import { inBuildOrder } from './module-graph';

export function outputOf(root: string, { name, output }: Module): string {
  return output ?? moduleLayout(path.join(root, STATE_FOLDER), name).output;
}

/** A module that names another's output, on a classpath or in an option, needs that module. Gives them in build order. */
export function withSiblingsNeeded(root: string, modules: Module[]): Module[] {
  const readBy = (module: Module) => [...module.classpath, ...inputsOfOptions(module, root)];
  if (modules.every((module) => readBy(module).length === 0 && !module.runtimeClasspath)) return modules;
  const makers = new Map(modules.map((module) => [realPathOf(outputOf(root, module)), module]));
  const linked = modules.map((module): Module => {
    const makerOf = (entry: string) => [makers.get(realPathOf(entry)) ?? []].flat().filter((each) => each !== module);
    const namesOf = (entries: string[]) => entries.flatMap(makerOf).map(({ name }) => name);
    const [needed, neededToRun] = [namesOf(readBy(module)), namesOf(module.runtimeClasspath ?? [])];
    if (needed.length + neededToRun.length === 0) return module;
    return {
      ...module,
      classpath: module.classpath.map((entry) => makerOf(entry).map((maker) => outputOf(root, maker))[0] ?? entry),
      dependsOn: [...new Set([...module.dependsOn, ...needed])],
      runtimeModules: [...new Set([...(module.runtimeModules ?? []), ...neededToRun])],
    };
  });
  return inBuildOrder(
    linked,
    (cycle) =>
      new SpelterError(
        `${CONFIG_FILE}: modules need each other's outputs in a cycle: ${cycle.join(' -> ')}. ` +
          'Take one output off its classpath, or merge the modules.',
      ),
  );
}
