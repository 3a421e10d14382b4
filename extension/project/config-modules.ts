import type { Module, TestSettings } from '../model/project';
import { findOutputClash, type PlacedOutput } from '../store/output-clashes';
import { LIMITS, UNFIT_FOR_NAME } from './config-file';
import type { Config, ModuleConfig } from './config-schema';
import type { ConfigDocument } from './config-syntax';
import { inBuildOrder } from './module-graph';
import { portablePath, resolvePath } from './paths';
import { suggest } from './suggest';

type Fault = ConfigDocument['fault'];

/** The modules that a spelter.json describes, checked against each other and in build order. */
export function modulesOf(root: string, config: Config, fault: Fault): Module[] {
  const entries = Object.entries(config.modules ?? {});
  if (entries.length === 0) throw fault(['modules'], '"modules" is empty. Add one: "main": { "sources": ["src"] }.');
  if (entries.length > LIMITS.modules) {
    throw fault(['modules'], `there are more than ${LIMITS.modules} modules. Split the project.`);
  }
  const modules = entries.map(([name, module]) => moduleOf(root, name, module, config));
  checkNames(modules, fault);
  for (const module of modules) checkScalaIsSet(module, fault);
  checkOutputs(root, modules, fault);
  return inBuildOrder(modules, (cycle) =>
    fault(
      ['modules', cycle[0] ?? '', 'dependsOn'],
      `modules depend on each other in a cycle: ${cycle.join(' -> ')}. Remove one "dependsOn", or merge the modules.`,
    ),
  );
}

export function moduleOf(root: string, name: string, module: ModuleConfig, defaults: Config = {}): Module {
  const resolve = (spelled: string) => resolvePath(root, spelled);
  const resolveAll = (spelled: string[] = []) => [...new Set(spelled.map(resolve))];
  const scala = module.scala === undefined ? defaults.scala : module.scala;
  const javaHome = module.javaHome ?? defaults.javaHome;
  const test: TestSettings | false | undefined = module.test === true ? {} : module.test;
  return {
    name,
    ...(scala && { scala }),
    sources: resolveAll(module.sources),
    resources: resolveAll(module.resources),
    dependencies: module.dependencies ?? [],
    classpath: resolveAll(module.classpath),
    ...(module.runtimeClasspath && { runtimeClasspath: resolveAll(module.runtimeClasspath) }),
    ...(module.runtimeModules && { runtimeModules: [...new Set(module.runtimeModules)] }),
    ...(module.transitive === false && { transitive: false }),
    dependsOn: [...new Set(module.dependsOn)],
    scalacOptions: module.scalacOptions ?? [],
    javacOptions: module.javacOptions ?? [],
    compilerPlugins: module.compilerPlugins ?? [],
    ...(module.output && { output: resolve(module.output) }),
    ...(module.manifest && { manifest: module.manifest }),
    ...(javaHome && { javaHome: resolve(javaHome) }),
    ...(test && { test: { ...test, workingFolder: resolve(test.workingFolder ?? '.') } }),
  };
}

function checkNames(modules: Module[], fault: Fault): void {
  const names = new Set(modules.map(({ name }) => name));
  const folded = new Map<string, string>();
  for (const { name, dependsOn, runtimeModules = [] } of modules) {
    if (name === '' || name.length > LIMITS.nameLength || name.search(UNFIT_FOR_NAME) >= 0) {
      const cure = `Use up to ${LIMITS.nameLength} letters, digits, "-" and "_", starting with a letter.`;
      throw fault(['modules', name], `"${name}" can't name a module, as it must also name a folder. ${cure}`);
    }
    const twin = folded.get(name.toLowerCase());
    if (twin) throw fault(['modules', name], `modules "${twin}" and "${name}" differ only in case. Rename one.`);
    folded.set(name.toLowerCase(), name);

    const unknown = [...dependsOn, ...runtimeModules].find((other) => !names.has(other));
    if (unknown === undefined) continue;
    const hint = suggest(
      unknown,
      [...names].filter((other) => other !== name),
    );
    const key = dependsOn.includes(unknown) ? 'dependsOn' : 'runtimeModules';
    throw fault(['modules', name, key], `"${name}" depends on "${unknown}", which is not a module. ${hint}`);
  }
}

function checkScalaIsSet(module: Module, fault: Fault): void {
  if (module.scala) return;
  const library = [...module.compilerPlugins, ...module.dependencies.filter((found) => /^[^:]+::/.test(found))][0];
  if (library === undefined) return;
  throw fault(
    ['modules', module.name, module.compilerPlugins.length > 0 ? 'compilerPlugins' : 'dependencies'],
    `"${library}" needs a Scala version, and module "${module.name}" has none. Add one, such as "scala": "2.13.18".`,
  );
}

function checkOutputs(root: string, modules: Module[], fault: Fault): void {
  const outputs = modules.flatMap((module) => (module.output === undefined ? [] : { module, place: module.output }));
  const refuse = ({ module: { name }, place }: PlacedOutput, clash: string) =>
    fault(
      ['modules', name, 'output'],
      `the output of "${name}", ${portablePath(root, place)}, ${clash}. Give it a place of its own, such as "out/${name}".`,
    );
  const found = findOutputClash({ root, modules }, outputs, (folder) => folder);
  if (found) throw refuse(found, found.clash);
  const circular = outputs.find(({ module, place }) => module.classpath.includes(place));
  if (circular) throw refuse(circular, 'is on its own classpath');
}
