import fs from 'node:fs';
import path from 'node:path';
import { afterAll } from 'vitest';
import { Engine } from '../../extension/engine/engine';
import { loadProject } from '../../extension/project/load';
import { readTree, scratchFolders, writeTree } from './java-tools';

const WORKER_FOLDER = path.resolve(import.meta.dirname, '../../dist/worker');
const toolJars = path.join(WORKER_FOLDER, 'tools');

/** Two modules of Java. `Cart` uses `Money.cents`, `Till` uses `Cart`, and `Label` uses nothing. */
export const SHOP = {
  'spelter.json': JSON.stringify({
    modules: {
      core: { sources: ['core'], javacOptions: ['-Xlint:rawtypes'] },
      app: { sources: ['app'], dependsOn: ['core'] },
    },
  }),
  'core/shop/Money.java': 'package shop; public class Money { public int cents() { return 1; } }',
  'core/shop/Cart.java': 'package shop; public class Cart { public long total() { return new Money().cents(); } }',
  'core/shop/Label.java': 'package shop; class Label { java.util.List words; }',
  'app/till/Till.java': 'package till; class Till { long due = new shop.Cart().total(); }',
};
export const SHOP_SOURCES = ['Cart.java', 'Label.java', 'Money.java', 'Till.java'];
export const WIDER_MONEY = { 'core/shop/Money.java': SHOP['core/shop/Money.java'].replace('int', 'long') };

/** A spelter.json with these modules. */
export function describing(modules: object, top = {}) {
  return { 'spelter.json': JSON.stringify({ ...top, modules }) };
}

/** Projects in scratch folders, each with a cache of its own, and one engine that lasts for the test file. */
export function checkouts() {
  const scratch = scratchFolders();
  const engine = new Engine({ workerFolder: WORKER_FOLDER });
  afterAll(() => engine.dispose());

  function at(root: string, variables = {}) {
    const env: NodeJS.ProcessEnv = { ...process.env, SPELTER_BUILD_CACHE: scratch(), ...variables };
    const request = async (more) => ({
      project: await loadProject(root, { env, toolJars }),
      env,
      trigger: 'terminal' as const,
      ...more,
    });
    return {
      root,
      env,
      write: (files) => writeTree(root, files),
      at: (file: string) => path.join(root, file),
      read: (file: string) => fs.readFileSync(path.join(root, file), 'utf8'),
      clean: async () => engine.clean(await loadProject(root, { env })),
      remove: (file: string) => fs.rmSync(path.join(root, file), { recursive: true }),
      products: () => readTree(path.join(root, '.spelter/out')),
      project: () => loadProject(root, { env, toolJars }),
      build: async (more = {}) => outcomeOf(await engine.build(await request(more))),
      differences: async () => (await engine.verify(await request({}))).differences,
    };
  }

  function checkout(files, variables = {}, name = 'project') {
    const root = path.join(scratch(), name);
    writeTree(root, files);
    return at(root, variables);
  }

  return { engine, scratch, at, checkout };
}

/** Sources go by their file names, sorted. */
function outcomeOf(report) {
  const names = (paths: string[]) => [...new Set(paths)].map((source) => path.posix.basename(source)).sort();
  const entries = report.modules.flatMap(({ waves }) => waves.flatMap(({ sources }) => sources));
  return {
    ok: report.ok,
    report,
    compiled: names(entries.map((source) => source.path)),
    restored: names(report.modules.flatMap(({ restored }) => restored)),
    reasonsFor: (name: string) => entries.find((source) => source.path.endsWith(name))?.reasons,
    errors: report.diagnostics.filter((each) => each.severity === 'error').map(({ message }) => message),
    notices: report.diagnostics.filter((each) => each.path === '').map(({ message }) => message),
  };
}
