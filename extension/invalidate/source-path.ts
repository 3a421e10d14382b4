// With a source path, javac also compiles a source that it was not given, once another needs it.
import { closure } from '../model/collections';
import type { Source } from '../model/source';
import type { Graph } from './graph';

/** The unselected sources that a selected one needs, directly or through others. */
export function neededImplicitSources(unselected: ReadonlySet<string>, graph: Graph): string[] {
  return [...unselected].filter((implicit) => {
    const users = closure([implicit], (path) => (unselected.has(path) ? usersOf(path, graph) : []));
    return [...users].some((path) => !unselected.has(path));
  });
}

/** Of the sources of one run, the one for which javac is likeliest to have looked for `implicit`. */
export function finderOf(implicit: Source, run: Source[]): Source | undefined {
  const others = run.filter((source) => source !== implicit);
  return others.find(({ refers }) => implicit.classes.some(({ name }) => refers.includes(name))) ?? others[0];
}

/** The Java sources for which javac would look for this one. */
export function usersOf(path: string, graph: Graph): string[] {
  const source = graph.sources.get(path);
  if (!source) return [];
  const inPackage = ({ scope }: Source) => scope.packages.some((name) => source.scope.packages.includes(name));
  const users = /(^|\/)(module|package)-info\.java$/.test(path)
    ? [...graph.sources.values()].filter((each) => path.endsWith('module-info.java') || inPackage(each))
    : source.classes.flatMap(({ name }) => [...graph.referrersOf(name)]);
  return users.filter((user) => user !== source && user.language === 'java').map((user) => user.path);
}
