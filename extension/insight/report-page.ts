export interface ReportParts {
  /** The project's name. */
  name: string;
  /** From `packSnapshot`. */
  snapshot: string;
  /** The text of `dist/webview/report.js` and of its styles. */
  script: string;
  style: string;
}

/** The explorer as one HTML file. Its policy lets it load nothing and send nothing. */
export function reportPageOf({ name, snapshot, script, style }: ReportParts): string {
  const nonce = crypto.randomUUID();
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'; font-src data:`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta property="csp-nonce" content="${nonce}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${name.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`)}: Spelter report</title>
<style nonce="${nonce}">${withoutSourceMap(style)}</style>
</head>
<body>
<div id="root"></div>
<script id="snapshot" type="text/plain">${snapshot}</script>
<script nonce="${nonce}">${withoutSourceMap(script)}</script>
</body>
</html>
`;
}

function withoutSourceMap(bundle: string): string {
  return bundle.replace(/\n\/[/*]# sourceMappingURL=.*\n?$/, '\n');
}
