import path from 'node:path';
import * as vscode from 'vscode';
import type { Answers } from '../../insight/answers';
import type { Question } from '../../insight/questions';

/** Asks where, and writes a build there as a Chrome trace. */
export async function exportTrace(
  host: { root: string; ask(question: Question): Promise<unknown> },
  build: number,
): Promise<void> {
  const trace = (await host.ask({ type: 'trace', build })) as Answers['trace'];
  const target = await vscode.window.showSaveDialog({
    title: 'Export Trace',
    defaultUri: vscode.Uri.file(path.join(host.root, `spelter-build-${build}.trace.json`)),
    filters: { JSON: ['json'] },
  });
  if (!target) return;
  await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(trace));
  void vscode.window.showInformationMessage('The trace is saved. Perfetto and chrome://tracing open it.');
}
