import * as vscode from 'vscode';
import type { Estimate } from '../insight/estimate';
import { describeReason, lineOfReason } from '../model/reason-text';
import { count, duration, fileNameOf, plain } from '../model/wording';
import { pathInside } from './discovery';
import { inert, markdownText } from './messages';
import type { OpenProject } from './open-project';
import type { Projects } from './projects';

const SOURCES = '**/*.{java,scala}';
/** A pause in the typing, and longer than a build on save takes to start. */
const DEBOUNCE_MS = 1200;
const CAUSES_IN_TOOLTIP = 4;

/** An item in the status bar that says what the edits since the last build, saved or not, would cost to build. */
export function nextBuildStatus(projects: Projects): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('estimate', vscode.StatusBarAlignment.Left, -1);
  item.name = 'Spelter: Next Build';
  const files = vscode.workspace.createFileSystemWatcher(SOURCES);
  let timer: NodeJS.Timeout | undefined;
  let [version, running] = [0, Promise.resolve()];

  function estimateSoon(file: vscode.Uri | undefined): void {
    const project = projects.containing(file);
    if (!project) return;
    const asked = ++version;
    clearTimeout(timer);
    // One at a time: a compiler that is cancelled may have to be killed, and the next build would miss it.
    timer = setTimeout(() => void (running = running.then(() => draw(project, asked))), DEBOUNCE_MS);
  }

  async function draw(project: OpenProject, asked: number): Promise<void> {
    const isWanted = project.settings.estimate && project.builds.length > 0 && project.activity === undefined;
    // A project that can't be read says so when it is built.
    const estimate = isWanted && asked === version ? await estimateIn(project).catch(() => undefined) : undefined;
    if (asked !== version) return;
    if (estimate?.edited.length) show(estimate, project);
    else item.hide();
  }

  function show(estimate: Estimate, project: OpenProject): void {
    const sources = count(estimate.edited.filter(({ how }) => how !== 'deleted').length + estimate.others, 'source');
    item.text = `$(dashboard) Next build ≈ ${estimate.ms ? `${duration(estimate.ms)}, ` : ''}${sources}`;
    item.accessibilityInformation = { label: `Estimate: ${plain(estimate.summary)}`, role: 'button' };
    item.tooltip = tooltipOf(estimate);
    item.command = { title: 'Estimate', command: 'spelter.estimate', arguments: [project.uri] };
    item.show();
  }

  const isSource = ({ uri }: vscode.TextDocument) => uri.scheme === 'file' && /\.(java|scala)$/.test(uri.path);
  return vscode.Disposable.from(
    item,
    files,
    ...[files.onDidChange, files.onDidCreate, files.onDidDelete].map((event) => event(estimateSoon)),
    vscode.workspace.onDidChangeTextDocument(({ document }) => isSource(document) && estimateSoon(document.uri)),
    vscode.workspace.onDidCloseTextDocument((document) => isSource(document) && estimateSoon(document.uri)),
    vscode.workspace.onDidChangeConfiguration(
      (event) => event.affectsConfiguration('spelter.estimate') && estimateSoon(projects.all[0]?.uri),
    ),
    projects.onDidChange(({ aspect, project }) => {
      if (aspect !== 'history' && !(aspect === 'activity' && project?.activity !== undefined)) return;
      item.hide();
      // After a failure the next build starts over, and the errors are what matters.
      if (project?.latest?.outcome === 'succeeded' && unsavedIn(project).length > 0) estimateSoon(project.uri);
      else version++;
    }),
    { dispose: () => clearTimeout(timer) },
  );
}

/** Lists what the next build would compile, and why. Choosing a source opens it. */
export async function showEstimate(project: OpenProject): Promise<void> {
  const progress = { location: vscode.ProgressLocation.Window, title: 'Spelter is estimating the next build' };
  const estimate = await vscode.window.withProgress(progress, () => estimateIn(project));
  if (estimate.edited.length === 0) {
    const message = project.latest
      ? 'No source has changed since the last build.'
      : 'Build once, and there will be something to estimate from.';
    return void vscode.window.showInformationMessage(message);
  }
  const heading = (label: string) => ({ label: inert(plain(label)), kind: vscode.QuickPickItemKind.Separator });
  const rowOf = (path: string, why: string, line = 0) => ({
    label: inert(fileNameOf(path)),
    description: inert(plain(why)),
    path,
    line,
  });
  const chosen = await vscode.window.showQuickPick<vscode.QuickPickItem & { path?: string; line?: number }>(
    [
      ...estimate.edited.map(({ path, how }) => rowOf(how === 'deleted' ? fileNameOf(path) : path, `was ${how}`)),
      ...estimate.causes.flatMap(({ text, sources, ms }) => [
        heading(ms ? `${text} (≈ ${duration(ms)})` : text),
        ...sources.map(({ path, reason }) => rowOf(path, describeReason(reason), lineOfReason(reason))),
      ]),
    ],
    {
      title: inert(`Estimate: ${plain(estimate.summary)}`),
      placeHolder: plain(estimate.caveats.join(' ')),
      matchOnDescription: true,
    },
  );
  if (chosen?.path === undefined || chosen.description === 'was deleted') return;
  const at = Math.max(0, (chosen.line ?? 0) - 1);
  await vscode.window.showTextDocument(project.uriOf(chosen.path), { selection: new vscode.Range(at, 0, at, 0) });
}

function estimateIn(project: OpenProject): Promise<Estimate> {
  return project.call('estimate', {
    unsaved: unsavedIn(project).map(([path, document]) => [path, document.getText()]),
  });
}

function unsavedIn({ root }: OpenProject): [path: string, document: vscode.TextDocument][] {
  return vscode.workspace.textDocuments.flatMap((document) => {
    const path = document.isDirty && document.uri.scheme === 'file' ? pathInside(root, document.uri.fsPath) : undefined;
    return path !== undefined && /\.(java|scala)$/.test(path) ? [[path, document]] : [];
  });
}

function tooltipOf({ summary, causes, caveats }: Estimate): vscode.MarkdownString {
  const rows = causes
    .slice(0, CAUSES_IN_TOOLTIP)
    .map(
      ({ text, sources, ms }) =>
        `- ${markdownText(`${plain(text)}: ${count(sources.length, 'source')}${ms ? `, ${duration(ms)}` : ''}`)}`,
    );
  const blocks = [
    `**Estimate.** ${markdownText(plain(summary))}`,
    rows.join('\n'),
    markdownText(plain(caveats.join(' '))),
  ];
  return new vscode.MarkdownString(blocks.filter(Boolean).join('\n\n'));
}
