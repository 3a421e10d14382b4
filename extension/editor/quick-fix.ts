import fs from 'node:fs';
import * as vscode from 'vscode';
import type { QuickFix, Range } from '../model/diagnostic';
import type { OpenProject } from './open-project';

/** A fix is a list of positions, which would damage a text other than the one that the compiler saw. */
export function stillApplies({ edits }: QuickFix, project: OpenProject): boolean {
  return edits.every(({ path }) => {
    const { fsPath } = project.uriOf(path);
    const unsaved = vscode.workspace.textDocuments.some(({ uri, isDirty }) => isDirty && uri.fsPath === fsPath);
    const savedAt = fs.statSync(fsPath, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    return !unsaved && Math.floor(savedAt) <= project.problems.asOf;
  });
}

export function workspaceEditOf({ edits }: QuickFix, project: OpenProject): vscode.WorkspaceEdit {
  const edit = new vscode.WorkspaceEdit();
  for (const { path, range, text } of edits) edit.replace(project.uriOf(path), editorRange(range), text);
  return edit;
}

export function editorRange({ startLine, startColumn, endLine, endColumn }: Range): vscode.Range {
  const fromZero = (position: number) => Math.max(0, position - 1);
  return new vscode.Range(fromZero(startLine), fromZero(startColumn), fromZero(endLine), fromZero(endColumn));
}
