import path from 'node:path';
import * as vscode from 'vscode';
import type { Answers } from '../../insight/answers';
import { reportPageOf } from '../../insight/report-page';
import { withCaseOnDisk } from '../../store/path-case';
import { SpelterError } from '../../model/errors';
import type { ExplorerHost } from './explorer-panel';

/** Asks where, and writes the explorer there as one HTML file. */
export async function exportReport(
  extensionUri: vscode.Uri,
  host: Pick<ExplorerHost, 'root' | 'name' | 'ask'>,
): Promise<void> {
  const history = (await host.ask({ type: 'history' })) as Answers['history'];
  if (history.length === 0) throw new SpelterError('There is no build to report on. Run Spelter: Build first.');
  const target = await vscode.window.showSaveDialog({
    title: 'Export Report',
    defaultUri: vscode.Uri.file(path.join(host.root, 'spelter-report.html')),
    filters: { HTML: ['html'] },
  });
  if (!target) return;

  const bundle = async (type: string) =>
    new TextDecoder().decode(
      await vscode.workspace.fs.readFile(vscode.Uri.joinPath(extensionUri, 'dist', 'webview', `report.${type}`)),
    );
  const snapshot = (await host.ask({ type: 'snapshot', root: withCaseOnDisk(host.root) })) as Answers['snapshot'];
  const page = reportPageOf({ name: host.name, snapshot, script: await bundle('js'), style: await bundle('css') });
  await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(page));
  void vscode.window.showInformationMessage('The report is saved. It opens in any browser, offline.');
}
