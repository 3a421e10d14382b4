import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { stronglyConnectedComponents } from '../../extension/insight/digraph';

const REPOSITORY = path.resolve(import.meta.dirname, '../..');

test('no files of the extension or the webviews import each other in a circle, not even for types', () => {
  const texts = new Map(['extension', 'webview'].flatMap(textsIn));
  const imports = importsAmong(texts);
  expect(imports).toContainEqual({ from: 'extension/invalidate/rules.ts', to: 'extension/invalidate/stages.ts' });
  expect(cyclesOf(imports)).toEqual([]);
});

test.each([
  "import { a } from '../a';",
  "import type { A } from '../a';",
  "export { a } from '../a';",
  "const later = () => import('../a');",
  "type A = import('../a').A;",
])('a circle that is closed by %s is found', (text) => {
  const texts = new Map([
    ['a.ts', "import { b } from './parts/b';"],
    ['parts/b.tsx', "import './c';"],
    ['parts/c.ts', text],
    ['outside.ts', "import './a';"],
  ]);
  expect(cyclesOf(importsAmong(texts))).toEqual([
    ['a.ts -> parts/b.tsx', 'parts/b.tsx -> parts/c.ts', 'parts/c.ts -> a.ts'],
  ]);
});

function textsIn(folder: string): [string, string][] {
  return fs
    .readdirSync(path.join(REPOSITORY, folder), { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => `${folder}/${file.replaceAll(path.sep, '/')}`)
    .map((file) => [file, fs.readFileSync(path.join(REPOSITORY, file), 'utf8')]);
}

function importsAmong(texts: Map<string, string>) {
  return [...texts].flatMap(([from, text]) =>
    ts.preProcessFile(text).importedFiles.flatMap(({ fileName }) => {
      const stem = path.posix.join(path.posix.dirname(from), fileName);
      const to = ['.ts', '.tsx', '/index.ts'].map((ending) => stem + ending).find((file) => texts.has(file));
      return fileName.startsWith('.') && to ? [{ from, to }] : [];
    }),
  );
}

/** The imports within each group of files that lead to each other. */
function cyclesOf(imports: { from: string; to: string }[]): string[][] {
  return stronglyConnectedComponents(imports.map((each) => ({ ...each, weight: 1 }))).map((files) =>
    imports
      .filter(({ from, to }) => files.includes(from) && files.includes(to))
      .map(({ from, to }) => `${from} -> ${to}`),
  );
}
