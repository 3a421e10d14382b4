export interface PageParts {
  title: string;
  /** Where the policy lets fonts come from. */
  fonts: string;
  /** These two give HTML, in which only a style or a script that bears the nonce takes effect. */
  head(nonce: string): string;
  scripts(nonce: string): string;
}

/** The frame of a webview or a report. Its policy lets it load nothing else, and send nothing. */
export function htmlPage(parts: PageParts): string {
  const nonce = crypto.randomUUID();
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src 'nonce-${nonce}'`,
    `font-src ${parts.fonts}`,
  ];
  // The toolkit finds the nonce for its own styles in `csp-nonce`.
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${escapeHtml(policy.join('; '))}">
<meta property="csp-nonce" content="${nonce}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(parts.title)}</title>
${parts.head(nonce)}
</head>
<body>
<div id="root"></div>
${parts.scripts(nonce)}
</body>
</html>
`;
}

/** For text, or for an attribute in double quotes. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
