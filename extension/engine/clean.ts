import fs from 'node:fs';
import path from 'node:path';
import type { Project } from '../model/project';
import { removeIfEmpty } from '../store/lock';
import { statOf } from '../store/stamps';
import { isWithin } from '../store/walk';
import type { Workspace } from './workspace';

/** Removes the products and the analysis of every module, also of those that the project no longer has. */
export function cleanProject(project: Project, workspace: Workspace): void {
  // State of a newer Spelter stops this before anything is removed.
  const modules = project.modules.map((module) => workspace.filesOf(module));
  const states = path.join(workspace.stateFolder, 'modules');
  const current = new Set(modules.map(({ layout }) => path.basename(path.dirname(layout.analysis))));
  const former = (statOf(states) ? fs.readdirSync(states) : []).filter((name) => !current.has(name));
  const blank = {
    sources: [],
    resources: [],
    dependencies: [],
    classpath: [],
    dependsOn: [],
    scalacOptions: [],
    javacOptions: [],
    compilerPlugins: [],
  };
  for (const files of [...modules, ...former.map((name) => workspace.filesOf({ name, ...blank }))]) {
    (workspace.formerOutputOf(files) ?? files.output).clean(files.state.allProducts());
  }
  const out = path.join(workspace.stateFolder, 'out');
  // An output inside another leaves the folders that lead to it.
  for (const { output } of modules) {
    for (let folder = path.dirname(output.path); isWithin(folder, out) && removeIfEmpty(folder);)
      folder = path.dirname(folder);
  }
  fs.rmSync(states, { recursive: true, force: true });
  removeIfEmpty(out);
  workspace.forget();
}
