import * as vscode from 'vscode';
import { LastingCommands } from './lasting-commands';
import type { Aspect, OpenProject } from './open-project';
import type { Projects } from './projects';

/** A row of the side bar. Commands in its menus get it as their argument. */
export class Row extends vscode.TreeItem {
  module?: string;
  children?: Row[];
  /** For a tooltip that takes work, and so is made when it is wanted. */
  explain?: () => Promise<string | undefined>;

  constructor(
    readonly project: OpenProject,
    label: string,
    fields: Partial<Row> = {},
  ) {
    super(label, fields.children?.length ? vscode.TreeItemCollapsibleState.Collapsed : undefined);
    Object.assign(this, fields);
  }
}

export interface TreeSpec {
  id: string;
  redrawOn: Aspect[];
  /** A few words for beside the view's title, when there is one project. */
  describe?(project: OpenProject): Promise<string>;
  rowsOf(project: OpenProject): Row[] | Promise<Row[]>;
}

const OUTCOMES = {
  succeeded: ['pass', 'testing.iconPassed'],
  failed: ['error', 'testing.iconFailed'],
  cancelled: ['circle-slash', 'testing.iconSkipped'],
  blocked: ['debug-step-over', 'testing.iconSkipped'],
} as const;

export function outcomeIcon(outcome: keyof typeof OUTCOMES): vscode.ThemeIcon {
  const [icon, colour] = OUTCOMES[outcome];
  return new vscode.ThemeIcon(icon, new vscode.ThemeColor(colour));
}

/** A view of the side bar. With several projects, each has its rows under a heading. */
export function projectTree(projects: Projects, spec: TreeSpec): vscode.Disposable {
  const changed = new vscode.EventEmitter<undefined>();
  const commands = new LastingCommands(spec.id);
  const headingOf = (project: OpenProject) =>
    new Row(project, project.name, {
      id: project.root,
      contextValue: 'project',
      iconPath: new vscode.ThemeIcon('root-folder'),
      tooltip: project.root,
      collapsibleState: vscode.TreeItemCollapsibleState.Expanded,
    });

  const provider: vscode.TreeDataProvider<Row> = {
    onDidChangeTreeData: changed.event,
    getTreeItem: (row) =>
      Object.assign(new vscode.TreeItem(''), row, { command: row.command && commands.of(row.command) }),
    async getChildren(row) {
      if (row) return row.contextValue === 'project' ? spec.rowsOf(row.project) : row.children;
      if (!vscode.workspace.isTrusted) return [];
      const [first, ...others] = projects.all;
      const only = others.length === 0 ? first : undefined;
      view.description = only && (await spec.describe?.(only).catch(() => undefined));
      return only ? spec.rowsOf(only) : projects.all.map(headingOf);
    },
    async resolveTreeItem(item, row) {
      item.tooltip ??= await row.explain?.().catch(() => undefined);
      return item;
    },
  };
  const view = vscode.window.createTreeView(spec.id, { treeDataProvider: provider });
  return vscode.Disposable.from(
    changed,
    commands,
    view,
    projects.onDidChange(({ aspect }) => {
      if (aspect === 'projects' || spec.redrawOn.includes(aspect)) changed.fire(undefined);
    }),
  );
}
