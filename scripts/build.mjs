// Builds everything under dist/. With --watch it keeps building. Names of entries as arguments build only those.
import { parseArgs } from 'node:util';
import { buildWorker, watchWorker } from './build-worker.mjs';
import { writeSchema } from './build-schema.mjs';
import { checkPrerequisites, installPackages } from './set-up.mjs';
import { root, runScript } from './shell.mjs';

// jsonc-parser's `main` is a UMD wrapper whose imports a bundler can't follow.
const node = {
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  mainFields: ['module', 'main'],
  loader: { '.scala': 'text', '.java': 'text', '.gradle': 'text' },
};
const browser = {
  platform: 'browser',
  target: 'chrome120',
  format: 'iife',
  jsx: 'automatic',
  minify: true,
  loader: { '.ttf': 'file' },
  define: { 'process.env.NODE_ENV': '"production"' },
};

/** Each key is the bundle's path under dist/, without `.js`. */
const ENTRIES = {
  cli: { ...node, from: 'extension/cli/main.ts', banner: { js: '#!/usr/bin/env node' } },
  server: { ...node, from: 'extension/cli/server-main.ts', minifyWhitespace: true, lineLimit: 160 },
  extension: { ...node, from: 'extension/editor/extension.ts', external: ['vscode'] },
  'engine-thread': { ...node, from: 'extension/editor/engine-thread.ts' },
  'webview/bytecode': { ...browser, from: 'webview/bytecode/main.tsx' },
  'webview/explorer': { ...browser, from: 'webview/explorer/main.tsx' },
  'webview/report': { ...browser, from: 'webview/report/main.tsx', loader: { '.ttf': 'dataurl' } },
};

await runScript(async () => {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { watch: { type: 'boolean' } } });
  const known = [...Object.keys(ENTRIES), 'schema', 'worker'];
  const unknown = positionals.find((name) => !known.includes(name));
  if (unknown) throw new Error(`There is no entry "${unknown}". Choose from: ${known.join(', ')}.`);
  const wanted = (name) => positionals.length === 0 || positionals.includes(name);

  checkPrerequisites();
  await installPackages();
  const esbuild = await import('esbuild');
  const bundles = Object.entries(ENTRIES)
    .filter(([name]) => wanted(name))
    .map(([name, entry]) => optionsOf(name, entry));
  await Promise.all([
    ...bundles.map((options) => (values.watch ? watch(esbuild, options) : esbuild.build(options))),
    wanted('schema') && writeSchema(esbuild, node),
    wanted('worker') && (values.watch ? watchWorker() : buildWorker()),
  ]);
});

function optionsOf(name, { from, ...options }) {
  return {
    absWorkingDir: root,
    entryPoints: [from],
    outfile: `dist/${name}.js`,
    bundle: true,
    sourcemap: 'linked',
    sourcesContent: false,
    logLevel: 'warning',
    ...options,
  };
}

async function watch(esbuild, options) {
  const context = await esbuild.context({ ...options, logLevel: 'info' });
  await context.watch();
}
