import { unescape } from 'node:querystring';

const MAX_LINE_BYTES = 72;

/** A manifest with these attributes in its main section. The rest of `base`, a manifest too, is kept. */
export function manifestWith(attributes: Record<string, string>, base = ''): Buffer {
  const [main = '', ...sections] = base.replace(/\r\n?/g, '\n').replaceAll('\n ', '').split(/\n\n+/);
  const given = Object.entries(attributes).map(([name, value]) => `${name}: ${value}`);
  // The version must come first. Names ignore case, and a later line takes the place of an earlier one.
  const lines = ['Manifest-Version: 1.0', ...linesOf(main), ...given];
  const byName = new Map(lines.map((line) => [line.slice(0, line.indexOf(':')).toLowerCase(), line]));
  const all = [[...byName.values()], ...sections.map(linesOf).filter((section) => section.length > 0)];
  return Buffer.from(all.map((section) => `${section.map(wrapped).join('')}\r\n`).join(''));
}

/** The entries of a manifest's `Class-Path`, as paths. */
export function classPathIn(manifest: string): string[] {
  const [, list = ''] = /^Class-Path: (.*)/im.exec(manifest.replace(/(\r\n?|\n) /g, '')) ?? [];
  return (list.match(/\S+/g) ?? []).map((entry) => unescape(entry.replace(/^file:/, '')));
}

function linesOf(section: string): string[] {
  return section.split('\n').filter((line) => line !== '');
}

/** A long line goes on after a space on the next, and is never broken within a character. */
function wrapped(line: string): string {
  let [text, used] = ['', 0];
  for (const character of line) {
    const size = Buffer.byteLength(character);
    if (used + size > MAX_LINE_BYTES) [text, used] = [`${text}\r\n `, 1];
    text += character;
    used += size;
  }
  return `${text}\r\n`;
}
