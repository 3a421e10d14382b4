import * as vscode from 'vscode';

/** Opens a source without covering the panel, at the first word of a line. Line 0 stands for none. */
export async function showLine(file: string, line: number, panel: vscode.WebviewPanel | undefined): Promise<void> {
  const document = await vscode.workspace.openTextDocument(vscode.Uri.file(file));
  const found = document.lineAt(Math.min(Math.max(line, 1), document.lineCount) - 1);
  const start = new vscode.Position(found.lineNumber, found.firstNonWhitespaceCharacterIndex);
  const other = vscode.window.tabGroups.all.find(({ viewColumn }) => viewColumn !== panel?.viewColumn);
  await vscode.window.showTextDocument(document, {
    viewColumn: other?.viewColumn ?? vscode.ViewColumn.Beside,
    selection: new vscode.Range(start, start),
  });
}
