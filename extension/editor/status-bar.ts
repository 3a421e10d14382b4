import * as vscode from 'vscode';
import { count, plain } from '../model/wording';
import { countOf, inert, markdownText, verdictText } from './messages';
import { UNTRUSTED, type OpenProject } from './open-project';
import type { Projects } from './projects';

interface Status {
  icon: string;
  label?: string;
  detail: string;
  command: string;
  alarming?: true;
}

const LONGEST_LABEL = 48;
const LINKS = {
  'spelter.build': 'Build',
  'spelter.cancel': 'Cancel',
  'spelter.openExplorer': 'Open Explorer',
  'spelter.showLog': 'Show Log',
};

/** One item, which speaks of the project that is being built, or else of the one being worked on. */
export function statusBar(projects: Projects): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('status', vscode.StatusBarAlignment.Left);
  item.name = 'Spelter';

  function draw(): void {
    const { all } = projects;
    const project =
      all.find(({ activity }) => activity) ??
      projects.containing(vscode.window.activeTextEditor?.document.uri) ??
      all.toSorted((a, b) => (b.latest?.startedAt ?? '').localeCompare(a.latest?.startedAt ?? ''))[0];
    void vscode.commands.executeCommand('setContext', 'spelter.building', project?.activity !== undefined);
    if (!project) {
      item.hide();
      return;
    }

    const status = statusOf(project);
    const name = all.length > 1 ? `Spelter (${project.name})` : 'Spelter';
    const text = status.label ? `${name}: ${shortened(status.label)}` : name;
    item.text = `$(${status.icon}) ${inert(text)}`;
    item.accessibilityInformation = { label: `${name}: ${status.detail}`, role: 'button' };
    item.tooltip = tooltipOf(status, project);
    item.command = { title: name, command: status.command, arguments: [project.uri] };
    item.backgroundColor = status.alarming && new vscode.ThemeColor('statusBarItem.errorBackground');
    item.show();
  }

  return vscode.Disposable.from(item, projects.onDidChange(draw), vscode.window.onDidChangeActiveTextEditor(draw));
}

function statusOf({ activity, failure, latest }: OpenProject): Status {
  if (!vscode.workspace.isTrusted) return { icon: 'shield', detail: UNTRUSTED, command: 'workbench.trust.manage' };
  if (activity) return { icon: 'sync~spin', label: activity, detail: activity, command: 'spelter.showLog' };
  if (failure) {
    return { icon: 'error', label: 'cannot build', detail: failure, command: 'spelter.showLog', alarming: true };
  }
  if (!latest) return { icon: 'play', label: 'not built', detail: 'Not built yet.', command: 'spelter.build' };

  const detail = plain(verdictText(latest));
  if (latest.outcome === 'cancelled') {
    return { icon: 'circle-slash', label: 'cancelled', detail, command: 'spelter.build' };
  }
  if (latest.outcome === 'failed') {
    const errors = countOf(latest.diagnostics, 'error');
    const label = errors > 0 ? count(errors, 'error') : 'failed';
    return { icon: 'error', label, detail, command: 'workbench.actions.view.problems' };
  }
  const compiled = latest.modules.reduce((sum, module) => sum + module.compiled, 0);
  const sources = latest.modules.reduce((sum, module) => sum + module.sourceCount, 0);
  const label = compiled > 0 ? `compiled ${compiled} of ${sources}` : 'up to date';
  return { icon: 'check', label, detail, command: 'spelter.openExplorer' };
}

function tooltipOf({ detail }: Status, { activity }: OpenProject): vscode.MarkdownString {
  const tooltip = new vscode.MarkdownString(markdownText(detail));
  if (!vscode.workspace.isTrusted) return tooltip;
  const links = Object.entries(LINKS).filter(([id]) => id !== (activity ? 'spelter.build' : 'spelter.cancel'));
  tooltip.isTrusted = { enabledCommands: links.map(([id]) => id) };
  return tooltip.appendMarkdown(`\n\n---\n\n${links.map(([id, title]) => `[${title}](command:${id})`).join(' · ')}`);
}

function shortened(label: string): string {
  return label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 1)}…` : label;
}
