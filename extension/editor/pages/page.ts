import * as vscode from 'vscode';
import { escapeHtml, htmlPage } from '../../insight/html-page';

export interface Page {
  bundle: string;
  title: string;
  /** For a page to save, so that it can be restored. */
  project?: string;
  guest?: string;
}

/** Loads `dist/webview/<bundle>.js` and its styles into a webview. */
export function showPage(
  webview: vscode.Webview,
  extensionUri: vscode.Uri,
  { bundle, title, project = '', guest = '' }: Page,
): void {
  const folder = vscode.Uri.joinPath(extensionUri, 'dist', 'webview');
  const address = (type: string) =>
    escapeHtml(webview.asWebviewUri(vscode.Uri.joinPath(folder, `${bundle}.${type}`)).toString());
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [folder] };
  webview.html = htmlPage({
    title,
    fonts: webview.cspSource,
    head: (nonce) => `<link rel="stylesheet" nonce="${nonce}" href="${address('css')}">`,
    scripts: (nonce) =>
      `<script nonce="${nonce}" src="${address('js')}" data-project="${escapeHtml(project)}" data-guest="${escapeHtml(guest)}"></script>`,
  });
}
