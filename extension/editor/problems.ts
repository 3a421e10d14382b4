import fs from 'node:fs';
import * as vscode from 'vscode';
import type { Diagnostic, SourcePosition, QuickFix } from '../model/diagnostic';
import { BUILD_FILES } from './discovery';
import type { OpenProject } from './open-project';
import type { Projects } from './projects';
import { editorRange, stillApplies, workspaceEditOf } from './quick-fix';

const SEVERITIES = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  info: vscode.DiagnosticSeverity.Information,
};
/** The editor cuts a range down to the line's length. */
const END_OF_LINE = 10_000;

interface Shown {
  project: OpenProject;
  diagnostic: vscode.Diagnostic;
  fixes: QuickFix[];
}

/** Keeps the Problems panel equal to the projects' diagnostics, and offers the compilers' quick fixes. */
export class Problems implements vscode.CodeActionProvider, vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection('spelter');
  private readonly resources: vscode.Disposable;
  private shown = new Map<string, Shown[]>();

  constructor(private readonly projects: Projects) {
    this.resources = vscode.Disposable.from(
      this.collection,
      projects.onDidChange(({ aspect }) => (aspect === 'problems' || aspect === 'projects') && this.publish()),
      vscode.languages.registerCodeActionsProvider({ scheme: 'file', pattern: '**/*.{java,scala}' }, this, {
        providedCodeActionKinds: [vscode.CodeActionKind.QuickFix],
      }),
    );
  }

  provideCodeActions(document: vscode.TextDocument, range: vscode.Range): vscode.CodeAction[] {
    return (this.shown.get(document.uri.toString()) ?? [])
      .filter(({ diagnostic }) => diagnostic.range.start.line <= range.end.line)
      .filter(({ diagnostic }) => diagnostic.range.end.line >= range.start.line)
      .flatMap((shown) =>
        shown.fixes.filter((fix) => stillApplies(fix, shown.project)).map((fix) => actionOf(fix, shown)),
      );
  }

  dispose(): void {
    this.resources.dispose();
  }

  private publish(): void {
    this.shown = new Map();
    for (const project of this.projects.all) {
      for (const diagnostic of project.problems.diagnostics) {
        const key = uriOf(diagnostic, project).toString();
        const ofFile = this.shown.get(key) ?? [];
        ofFile.push({ project, diagnostic: converted(diagnostic, project), fixes: diagnostic.fixes ?? [] });
        this.shown.set(key, ofFile);
      }
    }
    this.collection.clear();
    this.collection.set([...this.shown].map(([key, all]) => [vscode.Uri.parse(key), all.map((one) => one.diagnostic)]));
  }
}

function converted(diagnostic: Diagnostic, project: OpenProject): vscode.Diagnostic {
  const { message, explanation, severity, code, related = [] } = diagnostic;
  const text = explanation ? `${message}\n\n${explanation}` : message;
  const result = new vscode.Diagnostic(rangeOf(diagnostic), text.trim() || severity, SEVERITIES[severity]);
  result.source = 'Spelter';
  result.code = code;
  result.relatedInformation = related.map(
    (place) =>
      new vscode.DiagnosticRelatedInformation(
        new vscode.Location(uriOf(place, project), rangeOf(place)),
        place.message,
      ),
  );
  return result;
}

/** The panel needs a file, so a message about none goes to the file that describes the project. */
function uriOf({ path }: SourcePosition, project: OpenProject): vscode.Uri {
  if (path !== '') return project.uriOf(path);
  return BUILD_FILES.map((name) => project.uriOf(name)).find(({ fsPath }) => fs.existsSync(fsPath)) ?? project.uri;
}

function rangeOf({ range, line }: SourcePosition): vscode.Range {
  if (range) return editorRange(range);
  return line > 0 ? new vscode.Range(line - 1, 0, line - 1, END_OF_LINE) : new vscode.Range(0, 0, 0, 0);
}

function actionOf(fix: QuickFix, { project, diagnostic, fixes }: Shown): vscode.CodeAction {
  const action = new vscode.CodeAction(fix.title, vscode.CodeActionKind.QuickFix);
  action.diagnostics = [diagnostic];
  action.isPreferred = fixes.length === 1;
  action.edit = workspaceEditOf(fix, project);
  return action;
}
