import path from 'node:path';
import { remove } from '../archive/sharing';
import type { Project } from '../model/project';
import { TESTS_FOLDER } from '../store/layout';
import { removeIfEmpty } from '../store/lock';
import { isWithin } from '../store/walk';
import { distrust } from './distrust';
import { takeBackFormerOutputs } from './former-outputs';
import { knownIn, type Workspace } from './workspace';

/** Removes the products and the analysis of every module, also of those that the project no longer has. */
export function cleanProject(project: Project, workspace: Workspace): void {
  // State of a newer Spelter stops this before anything is removed.
  for (const module of project.modules) workspace.filesOf(module);
  takeBackFormerOutputs(workspace.locateAll(project), workspace, { all: true });
  const modules = project.modules.map((module) => workspace.filesOf(module));
  for (const files of modules) {
    distrust(files, 'clean');
    files.output.clean(knownIn(files, project));
  }
  const out = path.join(workspace.stateFolder, 'out');
  // An output inside another leaves the folders that lead to it.
  for (const { output } of modules) {
    for (let folder = path.dirname(output.path); isWithin(folder, out) && removeIfEmpty(folder);)
      folder = path.dirname(folder);
  }
  remove(path.join(workspace.stateFolder, 'modules'), { recursive: true });
  remove(path.join(workspace.stateFolder, TESTS_FOLDER), { recursive: true });
  removeIfEmpty(out);
  workspace.forget();
}
