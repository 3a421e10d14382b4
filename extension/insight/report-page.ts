import { htmlPage } from './html-page';

export interface ReportParts {
  /** The project's name. */
  name: string;
  /** From `encodeSnapshot`. */
  snapshot: string;
  /** The text of `dist/webview/report.js` and of its styles. */
  script: string;
  style: string;
}

/** The explorer as one HTML file. */
export function reportPageOf({ name, snapshot, script, style }: ReportParts): string {
  return htmlPage({
    title: `${name}: Spelter report`,
    fonts: 'data:',
    head: (nonce) => `<style nonce="${nonce}">${withoutSourceMap(style)}</style>`,
    scripts: (nonce) =>
      `<script id="snapshot" type="text/plain">${snapshot}</script>\n` +
      `<script nonce="${nonce}">${withoutSourceMap(script)}</script>`,
  });
}

export function isReportPage(html: string): boolean {
  return html.includes(': Spelter report</title>') && html.includes('<script id="snapshot"');
}

function withoutSourceMap(bundle: string): string {
  return bundle.replace(/\n\/[/*]# sourceMappingURL=.*\n?$/, '\n');
}
