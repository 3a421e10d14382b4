import path from 'node:path';
import * as vscode from 'vscode';
import { contains } from '../project/paths';

/** Files that describe a project, by Spelter's own means or a build tool's. */
export const BUILD_FILES = [
  'spelter.json',
  'build.sbt',
  'pom.xml',
  'build.gradle',
  'build.gradle.kts',
  'settings.gradle',
  'settings.gradle.kts',
  'build.mill',
  'build.sc',
  'project.scala',
];
const MARKERS = new Set([...BUILD_FILES, '.bsp', '.bloop', '.spelter']);
const NOT_SEARCHED = '**/{node_modules,target,.spelter,.git}/**';
const MAX_NESTED_PROJECTS = 100;

/** The workspace's folders that look like projects, and the folders inside them that have a spelter.json. */
export async function findProjects(): Promise<vscode.Uri[]> {
  const folders = (vscode.workspace.workspaceFolders ?? []).filter(({ uri }) => uri.scheme === 'file');
  const found = (await Promise.all(folders.map(({ uri }) => projectsIn(uri)))).flat();
  return [...new Map(found.map((uri) => [uri.fsPath, uri])).values()];
}

/** The path of `file` from `folder`, with forward slashes, if it lies inside. */
export function pathInside(folder: string, file: string): string | undefined {
  return contains(folder, file) ? path.relative(folder, file).replaceAll(path.sep, '/') : undefined;
}

async function projectsIn(folder: vscode.Uri): Promise<vscode.Uri[]> {
  const [own, configs] = await Promise.all([isProject(folder), find(folder, '*/**/spelter.json', MAX_NESTED_PROJECTS)]);
  const nested = configs.map((file) => vscode.Uri.joinPath(file, '..')).sort((a, b) => a.path.localeCompare(b.path));
  return own ? [folder, ...nested] : nested;
}

async function isProject(folder: vscode.Uri): Promise<boolean> {
  const entries = await vscode.workspace.fs.readDirectory(folder).then(undefined, () => []);
  const names = entries.map(([name]) => name);
  if (names.some((name) => MARKERS.has(name))) return true;
  return names.includes('src') && (await find(folder, 'src/**/*.{java,scala}', 1)).length > 0;
}

function find(folder: vscode.Uri, glob: string, limit: number): Thenable<vscode.Uri[]> {
  return vscode.workspace.findFiles(new vscode.RelativePattern(folder, glob), NOT_SEARCHED, limit);
}
