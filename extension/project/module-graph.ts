import type { Module } from '../model/project';

/** Puts each module after those that it depends on, and otherwise keeps their order. */
export function inBuildOrder<M extends Pick<Module, 'name' | 'dependsOn'>>(
  modules: M[],
  cycleError: (cycle: string[]) => Error,
): M[] {
  const byName = new Map(modules.map((module) => [module.name, module]));
  const ordered = new Set<M>();
  const trail: string[] = [];
  const visit = (name: string) => {
    const module = byName.get(name);
    if (!module || ordered.has(module)) return;
    if (trail.includes(name)) throw cycleError([...trail.slice(trail.indexOf(name)), name]);
    trail.push(name);
    module.dependsOn.forEach(visit);
    trail.pop();
    ordered.add(module);
  };
  for (const { name } of modules) visit(name);
  return [...ordered];
}

/** The named modules and all that they depend on, in build order. */
export function withUpstream<M extends Pick<Module, 'name' | 'dependsOn'>>(modules: M[], names: string[]): M[] {
  const wanted = new Set(names);
  for (const module of modules.toReversed()) {
    if (wanted.has(module.name)) module.dependsOn.forEach((name) => wanted.add(name));
  }
  return modules.filter(({ name }) => wanted.has(name));
}
