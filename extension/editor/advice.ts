import * as vscode from 'vscode';
import type { Advice } from '../model/advice';
import { SpelterError } from '../model/errors';
import { duration, fileNameOf } from '../model/wording';
import { pathInside } from './discovery';
import { inert } from './messages';
import type { OpenProject } from './open-project';
import { showLine } from './pages/show-line';
import type { Projects } from './projects';
import { stillApplies, workspaceEditOf } from './quick-fix';

/** The editor asks at each move of the cursor, and working advice out after every build would hold up the next. */
const KEPT_MS = 5 * 60_000;

/** Offers the cure of a piece of advice as a quick fix, on its line. */
export function adviceActions(projects: Projects): vscode.Disposable {
  const known = new WeakMap<OpenProject, { advice: Promise<Advice[]>; until: number }>();
  const provider: vscode.CodeActionProvider = {
    async provideCodeActions(document, range, { triggerKind }) {
      const project = projects.containing(document.uri);
      if (!project?.latest || project.activity !== undefined || document.isDirty) return [];
      if (triggerKind === vscode.CodeActionTriggerKind.Invoke || Date.now() > (known.get(project)?.until ?? 0)) {
        // A project that can't be read says so when it is built.
        known.set(project, { advice: project.ask({ type: 'advice' }).catch(() => []), until: Date.now() + KEPT_MS });
      }
      const source = pathInside(project.root, document.uri.fsPath);
      const isHere = ({ path, line }: Advice) =>
        path === source && line > range.start.line && line <= range.end.line + 1;
      return ((await known.get(project)?.advice) ?? [])
        .filter(isHere)
        .flatMap((piece) => actionOf(piece, project) ?? []);
    },
  };
  const kinds = { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] };
  return vscode.Disposable.from(
    vscode.languages.registerCodeActionsProvider({ scheme: 'file', pattern: '**/*.scala' }, provider, kinds),
    vscode.commands.registerCommand('spelter.applyAdvice', (uri: vscode.Uri, id: string) => {
      const project = projects.containing(uri);
      return project && applyAdvice(project, id);
    }),
  );
}

/** Makes the edit, unsaved, and shows it. */
export async function applyAdvice(project: OpenProject, id: string, panel?: vscode.WebviewPanel): Promise<void> {
  const piece = (await project.ask({ type: 'advice' })).find((each) => each.id === id);
  if (!piece?.fix) throw new SpelterError('That advice no longer stands.');
  if (!stillApplies(piece.fix, project))
    throw new SpelterError(`${fileNameOf(piece.path)} has changed since the last build. Build, and try again.`);
  if (panel) await showLine(project.uriOf(piece.path).fsPath, piece.line, panel);
  await vscode.workspace.applyEdit(workspaceEditOf(piece.fix, project));
}

function actionOf({ id, fix, savedMs, isDismissed }: Advice, project: OpenProject): vscode.CodeAction | undefined {
  if (!fix || isDismissed || !stillApplies(fix, project)) return undefined;
  const title = inert(`${fix.title}${savedMs ? ` (can save ${duration(savedMs)} per edit)` : ''}`);
  const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
  action.command = { title, command: 'spelter.applyAdvice', arguments: [project.uri, id] };
  return action;
}
