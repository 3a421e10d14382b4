import fs from 'node:fs';
import path from 'node:path';
import type { ClassApi } from '../model/api';
import type { EntryLocation } from '../model/bytecode';
import type { Environment, Project } from '../model/project';
import type { ProjectAnalysis, Source } from '../model/source';
import { STATE_FOLDER } from '../store/layout';

/** The project in which a class is looked at. Without one, links and names reach only as far as its own container. */
export interface Surroundings {
  root: string;
  analysis: ProjectAnalysis;
  /** For each module that has been built: absolute paths, its own output first. */
  classpaths: ReadonlyMap<string, string[]>;
}

/** What the engine knows of a project's last builds. */
interface Knowledge {
  analysis(project: Project): Promise<ProjectAnalysis>;
  classpaths(project: Project, modules: string[], env: Environment): Promise<Map<string, string[]>>;
}

/** Looking at a class never starts a build, or the import of one: a project that was never built counts as none. */
export async function surroundingsAt(
  root: string,
  env: Environment,
  load: () => Promise<[Project, Knowledge]>,
): Promise<Surroundings | undefined> {
  if (!fs.existsSync(path.join(root, STATE_FOLDER, 'modules'))) return undefined;
  const [project, engine] = await load();
  const analysis = await engine.analysis(project);
  const built = analysis.modules.map(({ name }) => name);
  return built.length === 0
    ? undefined
    : { root: project.root, analysis, classpaths: await engine.classpaths(project, built, env) };
}

/** Where the references of a container's classes lead: along the first module's class path that has it. */
export function classpathFrom(container: string | undefined, around: Surroundings | undefined): string[] {
  const all = [...(around?.classpaths.values() ?? [])];
  if (container === undefined) return [...new Set(all.flat())];
  const own = all.find(([output]) => output === container) ?? all.find((entries) => entries.includes(container));
  return [...new Set([container, ...(own ?? all.flat())])];
}

/** The source that a class file was compiled from, if the project built it. */
export function sourceOf({ container, entry }: EntryLocation, around: Surroundings): Source | undefined {
  const module = around.analysis.modules.find(({ name }) => around.classpaths.get(name)?.[0] === container);
  return [...(module?.sources.values() ?? [])].find(({ products }) =>
    products.some((product) => product.path === entry),
  );
}

export function findSource(file: string, around: Surroundings): { source: Source; output: string } | undefined {
  for (const { name, sources } of around.analysis.modules) {
    const source = [...sources.values()].find((each) => path.resolve(around.root, each.path) === file);
    const output = around.classpaths.get(name)?.[0];
    if (source && output !== undefined) return { source, output };
  }
  return undefined;
}

export function recordedApi(place: EntryLocation, className: string, around: Surroundings): ClassApi | undefined {
  return sourceOf(place, around)?.classes.find(({ name }) => name === className);
}
