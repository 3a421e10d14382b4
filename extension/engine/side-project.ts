import { absoluteJavacOptions, absoluteScalacOptions } from '../compilers/options';
import { literally } from '../model/patterns';
import type { Module, Project } from '../model/project';
import { prerequisitesOf, type Workspace } from './workspace';

/**
 * The same project with its outputs in `side`, wherever a module names its own or that of one that is built before it.
 */
export function sideProjectOf(project: Project, workspace: Workspace, side: Workspace): Project {
  const modules = project.modules.map((module): Module => {
    const moves = new Map(
      [module, ...prerequisitesOf(module, project)].map((each) => [
        workspace.outputOf(each),
        side.outputOf({ ...each, output: undefined }),
      ]),
    );
    const moved = (file: string) => moves.get(file) ?? file;
    const movedIn = (option: string) => [...moves].reduce((text, [from, to]) => withMoved(text, from, to), option);
    const folder = module.workingFolder ?? project.root;
    return {
      ...module,
      output: undefined,
      classpath: module.classpath.map(moved),
      searchOrder: module.searchOrder?.map(moved),
      modulePath: module.modulePath?.map(({ name, paths }) => ({ name, paths: paths.map(moved) })),
      javacOptions: absoluteJavacOptions(module.javacOptions, folder).map(movedIn),
      scalacOptions: absoluteScalacOptions(module.scalacOptions, folder).map(movedIn),
    };
  });
  return { ...project, modules };
}

/** A whole path in an option, as in `-Xplugin:OUT`, `OUT:a.jar` and `name=OUT`. */
function withMoved(option: string, from: string, to: string): string {
  const escaped = literally(from);
  return option.replace(new RegExp(`(?<=^|[:;,=])${escaped}(?=$|[:;,])`, 'g'), () => to);
}
