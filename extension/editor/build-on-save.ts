import path from 'node:path';
import * as vscode from 'vscode';
import { BUILD_FILES, pathInside } from './discovery';
import type { Jobs } from './jobs';
import type { OpenProject } from './open-project';
import type { Projects } from './projects';

/** Lets "Save All", or a rename that moves several files, make one build. */
const DEBOUNCE_MS = 100;

export function buildOnSave(projects: Projects, jobs: Jobs): vscode.Disposable {
  const timers = new Map<OpenProject, NodeJS.Timeout>();

  async function touched(file: vscode.Uri): Promise<void> {
    const project = projects.containing(file);
    if (!project?.settings.buildOnSave || !vscode.workspace.isTrusted || !(await isInput(project, file))) return;
    clearTimeout(timers.get(project));
    const build = () => {
      timers.delete(project);
      if (!jobs.hasQueuedBuild(project)) void jobs.run(project, { kind: 'build', trigger: 'save' });
    };
    timers.set(project, setTimeout(build, DEBOUNCE_MS));
  }

  return vscode.Disposable.from(
    vscode.workspace.onDidSaveTextDocument(({ uri }) => touched(uri)),
    vscode.workspace.onDidDeleteFiles(({ files }) => files.map(touched)),
    vscode.workspace.onDidRenameFiles(({ files }) => files.flatMap((file) => [file.oldUri, file.newUri]).map(touched)),
    { dispose: () => timers.forEach(clearTimeout) },
  );
}

async function isInput(project: OpenProject, { fsPath }: vscode.Uri): Promise<boolean> {
  if (/\.(java|scala)$/.test(fsPath) || BUILD_FILES.includes(path.basename(fsPath))) return true;
  const structure = await project.structure().catch(() => undefined);
  const inputs = structure ? [...structure.buildFiles, ...structure.modules.flatMap(({ folders }) => folders)] : [];
  return inputs.some((input) => pathInside(input, fsPath) !== undefined);
}
