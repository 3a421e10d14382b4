import fs from 'node:fs';
import * as vscode from 'vscode';
import { declarationLine } from '../../insight/declaration';
import { shortNameOf } from '../../model/wording';
import { inert } from '../messages';
import type { OpenProject } from '../open-project';
import type { SuiteEntry } from './protocol';

/** Projects, their suites, and the tests that those were last seen to have. */
export class TestTree {
  /** The suite of each suite's item, and of each test's. */
  private readonly suites = new WeakMap<vscode.TestItem, string>();

  constructor(private readonly controller: vscode.TestController) {}

  showProjects(projects: OpenProject[]): void {
    this.controller.items.replace(projects.map((project) => this.projectItem(project)));
  }

  /** With `isWhole`, those that are not among them go. */
  showSuites(project: OpenProject, suites: SuiteEntry[], isWhole: boolean): void {
    const items = suites.map((suite) => this.suiteItem(project, suite));
    if (isWhole) this.projectItem(project).children.replace(items);
  }

  /** The suites that these items stand for in a project: none for all of them, and nothing if no item lies in it. */
  suitesAmong(items: readonly vscode.TestItem[], project: OpenProject): string[] | undefined {
    const rootOf = (item: vscode.TestItem): string => (item.parent ? rootOf(item.parent) : item.id);
    const own = items.filter((item) => rootOf(item) === project.root);
    if (own.length === 0) return undefined;
    return own.some(({ parent }) => !parent) ? [] : [...new Set(own.flatMap((item) => this.suites.get(item) ?? []))];
  }

  suiteItem(project: OpenProject, { name, module, path }: SuiteEntry): vscode.TestItem {
    const { children } = this.projectItem(project);
    const [id, uri] = [`${module}/${name}`, project.uriOf(path)];
    const known = children.get(id);
    const item =
      known?.uri?.fsPath === uri.fsPath ? known : this.controller.createTestItem(id, inert(shortNameOf(name)), uri);
    item.description = inert(module);
    item.range = rangeAt(declarationLine(linesAt(uri), name));
    this.suites.set(item, name);
    children.add(item);
    return item;
  }

  /** Gives an item for each name, in order. */
  showTests(suite: vscode.TestItem, names: string[]): vscode.TestItem[] {
    const className = this.suites.get(suite) ?? '';
    const lines = suite.uri ? linesAt(suite.uri) : [];
    const items = names.map((name, index) => {
      const id = names.indexOf(name) === index ? name : `${name} ${index}`;
      const item = suite.children.get(id) ?? this.controller.createTestItem(id, inert(name), suite.uri);
      // A test is a method, or has its name in a string.
      const quoted = lines.findIndex((line) => line.includes(`"${name}"`)) + 1;
      item.range = rangeAt(declarationLine(lines, className, name.replace(/[([].*/s, '')) || quoted);
      this.suites.set(item, className);
      return item;
    });
    suite.children.replace(items);
    return items;
  }

  private projectItem({ root, name }: OpenProject): vscode.TestItem {
    const item = this.controller.items.get(root) ?? this.controller.createTestItem(root, inert(name));
    this.controller.items.add(item);
    return item;
  }
}

function rangeAt(line: number): vscode.Range | undefined {
  return line > 0 ? new vscode.Range(line - 1, 0, line - 1, 0) : undefined;
}

function linesAt({ fsPath }: vscode.Uri): string[] {
  return fs.existsSync(fsPath) ? fs.readFileSync(fsPath, 'utf8').split(/\r\n?|\n/) : [];
}
