import type { Module } from '../model/project';

/** Puts each module after those that it depends on, and otherwise keeps their order. */
export function inBuildOrder<M extends Pick<Module, 'name' | 'dependsOn'>>(
  modules: M[],
  cycleError: (cycle: string[]) => Error,
): M[] {
  const byName = new Map(modules.map((module) => [module.name, module]));
  const ordered = new Set<M>();
  // The trail is a list and not the call stack, which a long chain would overflow.
  const trail: { module: M; next: Iterator<string, undefined> }[] = [];
  const entered = new Set<M>();
  const enter = (name: string) => {
    const module = byName.get(name);
    if (!module || ordered.has(module)) return;
    if (entered.has(module)) {
      const names = trail.map((step) => step.module.name);
      throw cycleError([...names.slice(names.indexOf(name)), name]);
    }
    entered.add(module);
    trail.push({ module, next: module.dependsOn.values() });
  };
  for (const { name } of modules) {
    enter(name);
    for (let step = trail.at(-1); step; step = trail.at(-1)) {
      const dependency = step.next.next().value;
      if (dependency !== undefined) enter(dependency);
      else {
        ordered.add(step.module);
        trail.pop();
      }
    }
  }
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
