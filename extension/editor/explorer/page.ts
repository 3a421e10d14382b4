import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';

/** Loads `dist/webview/<bundle>.js` and its styles into a webview, under a policy that allows nothing else. */
export function showPage(
  webview: vscode.Webview,
  extensionUri: vscode.Uri,
  { bundle, title }: { bundle: string; title: string },
): void {
  const folder = vscode.Uri.joinPath(extensionUri, 'dist', 'webview');
  const address = (type: string) =>
    escaped(webview.asWebviewUri(vscode.Uri.joinPath(folder, `${bundle}.${type}`)).toString());
  const nonce = randomBytes(18).toString('base64');
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src 'nonce-${nonce}'`,
    `font-src ${webview.cspSource}`,
  ];
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [folder] };
  // The toolkit finds the nonce for its own styles in `csp-nonce`.
  webview.html = `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${escaped(policy.join('; '))}">
    <meta property="csp-nonce" content="${nonce}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${escaped(title)}</title>
    <link rel="stylesheet" nonce="${nonce}" href="${address('css')}">
  </head>
  <body>
    <div id="root"></div>
    <script nonce="${nonce}" src="${address('js')}"></script>
  </body>
</html>`;
}

function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
