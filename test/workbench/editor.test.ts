import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import type { Locator } from 'playwright-core';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { Scratch } from './harness/scratch';
import { TIMEOUT_MS, Workbench } from './harness/workbench';

const CLI = path.resolve(import.meta.dirname, '../../dist/cli.js');
const MONEY = 'core/src/shop/Money.scala';
const STOCK = 'warehouse/src/shop/warehouse/Stock.java';

const scratch = new Scratch();
const shop = scratch.example('shop');
let bench: Workbench;

beforeAll(async () => {
  bench = await Workbench.start({ folder: shop });
});
beforeEach(({ onTestFailed, task }) => onTestFailed(() => bench.keepEvidence(task.name)));
afterAll(async () => {
  await bench?.stop();
  scratch.dispose();
});

const textOf = (locator: Locator) =>
  expect.poll(async () => (await locator.allInnerTexts()).join('\n').replace(/[^\S\n]/g, ' '), {
    timeout: TIMEOUT_MS,
  });
const classFiles = (root: string) =>
  (fs.readdirSync(root, { recursive: true }) as string[]).filter((file) => file.endsWith('.class'));

// Each test goes on from where the one before it left the project.
describe('the example', () => {
  test('the side bar lists the modules before any build', async () => {
    await bench.statusShows('not built');
    await bench.page.locator('.activitybar a[aria-label^="Spelter"]').click();
    await textOf(bench.rows('Modules')).toMatch(/core.*Scala 2\.13.*warehouse.*checkout/s);
    await textOf(bench.page.locator('.sidebar .welcome-view')).toContain('Each build will be listed here');
  });

  test('Cancel in the progress notification stops a build', async () => {
    await bench.untilBuilt(async () => {
      await bench.run('Spelter: Build');
      await bench.notification('Spelter').getByRole('button', { name: 'Cancel' }).click();
    });
    await bench.statusShows('cancelled');
  });

  test('Build Module builds that module and those upstream, and no others', async () => {
    await bench.untilBuilt(async () => {
      await bench.run('Spelter: Build Module…');
      await bench.pick('warehouse');
    });
    expect(classFiles(shop).join()).toMatch(/Stock\.class/);
    expect(classFiles(shop).join()).not.toMatch(/Receipt/);
    await bench.build();
    await bench.statusShows('compiled 5 of 19');
  });

  test('a changed signature compiles its users, and the log and the side bar say why', async () => {
    bench.edit(MONEY, 'Int = (cents * 100 / whole.cents).toInt', 'Double = cents * 100.0 / whole.cents');
    await bench.build();
    await bench.statusShows('compiled 5 of 19');
    expect(bench.log()).toMatch(/core, wave 2: 1 source\n.*Line\.scala: .*percentOf/);
    await textOf(bench.rows('Builds').first()).toMatch(/5 of 19.*percentOf/s);
    await bench.build();
    await bench.statusShows('up to date');
  });

  test('a build in the side bar opens in the explorer, and so does the question why', async () => {
    await bench.rows('Builds').first().click();
    await textOf(bench.webview().locator('body')).toContain('percentOf');
    await bench.run('View: Close All Editors');

    await bench.open('core/src/shop/Cart.scala');
    await bench.page.locator('.editor-group-container.active .view-lines').click({ button: 'right' });
    await bench.menuItem('Why Was This File Compiled?');
    await textOf(bench.webview().locator('body')).toMatch(/Cart\.scala.*percentOff/s);
    await bench.run('View: Close All Editors');
  });

  test('a row takes a click while the side bar redraws', async () => {
    const row = (await bench.rows('Builds').first().boundingBox())!;
    for (let round = 0; round < 4; round++) {
      await bench.untilBuilt(async () => {
        await bench.run('Spelter: Build');
        for (let click = 0; click < 12; click++) await bench.page.mouse.click(row.x + 60 + 10 * click, row.y + 8);
      });
    }
    await textOf(bench.webview().locator('body')).toContain('percentOf');
    expect(await bench.notification('not found').allInnerTexts()).toEqual([]);
    await bench.run('View: Close All Editors');
  });

  test('a CodeLens counts what a change to a member would compile', async () => {
    await bench.open(MONEY);
    await bench.run('Spelter: Toggle CodeLens');
    const lenses = bench.page.locator('.codelens-decoration a');
    await textOf(lenses).toMatch(/changing percentOf compiles at least 2 sources, in about \d/);
    await lenses.filter({ hasText: 'percentOf' }).click();
    await textOf(bench.webview().locator('body')).toMatch(/percentOf.*Line\.scala/s);
    await bench.run('View: Close All Editors');
    await bench.run('Spelter: Toggle CodeLens');
  });

  test('Build saves first, shows an error with its code and range, and takes it away once mended', async () => {
    await bench.type(STOCK, 10, 1, '  Missing missing;');
    await bench.build();
    await bench.statusShows('1 error');
    await textOf(bench.problems).toMatch(
      /Stock\.java.*cannot find symbol.*compiler\.err\.cant\.resolve.*Ln 10, Col 3/s,
    );

    bench.edit(STOCK, '  Missing missing;', '');
    await bench.build();
    await textOf(bench.problems).toBe('');
  });

  test("a terminal's build updates the Problems panel, the status bar and the side bar", async () => {
    const env = { ...process.env, SPELTER_BUILD_CACHE: path.join(scratch.root, 'cache') };
    const build = () => spawnSync(process.execPath, [CLI, 'build', '--no-server'], { cwd: shop, env }).status;
    bench.edit(STOCK, 'int left =', 'String left =');
    expect(build()).toBe(1);
    await textOf(bench.problems).toContain('incompatible types');
    await textOf(bench.status).toMatch(/\d errors?/);
    await textOf(bench.rows('Builds').first()).toContain('terminal');

    bench.edit(STOCK, 'String left =', 'int left =');
    expect(build()).toBe(0);
    await textOf(bench.problems).toBe('');
  });

  test("the compiler's quick fix mends a warning", async () => {
    const file = 'core/src/shop/Till.scala';
    scratch.write('shop', { [file]: 'package shop\n\nobject Till {\n  def open(): Int = 1\n  def first = open\n}\n' });
    bench.edit('spelter.json', '["core/src"]', '["core/src"], "scalacOptions": ["-deprecation"]');
    await bench.build();
    await textOf(bench.problems).toContain('Auto-application');

    await bench.open(file, 5, 16);
    await bench.run('Quick Fix...');
    await bench.page.locator('.action-widget .monaco-list-row.action').first().waitFor();
    await bench.page.keyboard.press('Enter');
    await textOf(bench.page.locator('.editor-group-container.active .view-lines')).toContain('first = open()');
    await bench.build();
    await textOf(bench.problems).toBe('');
  });

  test('with build on save, saving builds', async () => {
    await bench.run('Spelter: Toggle Build on Save');
    await bench.type(STOCK, 7, 1, '// Counts what is on the shelves.');
    await bench.untilBuilt(() => bench.run('File: Save'));
    await bench.statusShows('compiled 1 of 20');
    await textOf(bench.rows('Builds').first()).toContain('save');
    await bench.run('Spelter: Toggle Build on Save');
  });

  test('a task builds in the terminal', async () => {
    bench.edit(STOCK, 'shelves.', 'shelves now.');
    await bench.untilBuilt(async () => {
      await bench.run('Tasks: Run Build Task');
      await bench.pick('spelter: build');
    });
    await textOf(bench.page.locator('.xterm-rows')).toContain('Build succeeded');
    await textOf(bench.rows('Builds').first()).toContain('task');
  });

  test('Verify agrees, and after a restart nothing is compiled', async () => {
    await bench.run('Spelter: Verify');
    await bench.notification('a clean build gives the same').waitFor();

    await bench.openFolder(shop);
    await bench.statusShows('compiled 1 of 20');
    await bench.build();
    await bench.statusShows('up to date');
  });

  test('Rebuild compiles everything, and Clean removes it', async () => {
    await bench.build('Spelter: Rebuild');
    await bench.statusShows('compiled 20 of 20');
    await bench.run('Spelter: Clean');
    await bench.statusShows('not built');
    expect(classFiles(shop)).toEqual([]);
  });

  test('spelter.json is checked and completed, and a build names its mistake once', async () => {
    await bench.type('spelter.json', 1, 2, ' "scalla": "3",');
    await bench.page.locator('.squiggly-warning').first().waitFor({ state: 'attached' });
    await bench.build();
    await bench.statusShows('cannot build');
    await textOf(bench.notification('spelter.json')).toContain('scalla');
    expect(await bench.notification('spelter.json').count()).toBe(1);
    expect(bench.log()).not.toMatch(/\n\s+at /);

    await bench.open('spelter.json', 2, 1);
    await bench.run('Trigger Suggest');
    await textOf(bench.page.locator('.suggest-widget')).toContain('strategy');
    await bench.page.keyboard.press('Escape');
  });

  test('the walkthrough opens', async () => {
    await bench.run('Spelter: Get Started');
    await textOf(bench.page.locator('.gettingStartedDetailsContent')).toMatch(/Build your project.*Ask why/s);
  });
});

describe('a workspace of several folders', () => {
  const constant = (value: number) => `public class Limits { public static final int MAX = ${value}; }\n`;
  const user = 'public class Use { int max() { return Limits.MAX; } }\n';

  beforeAll(async () => {
    scratch.write('one', { 'src/Limits.java': constant(1), 'src/Use.java': user });
    scratch.write('two', { 'src/main/java/Two.java': 'class Two { int broken = "two"; }\n' });
    scratch.write('notes', { 'todo.md': 'Not a project.\n' });
    const folders = ['one', 'two', 'notes'].map((name) => ({ path: name }));
    scratch.write('.', { 'all.code-workspace': JSON.stringify({ folders }) });
    await bench.openFolder(path.join(scratch.root, 'all.code-workspace'));
  });

  test('Build asks which project, unless one is being edited, and keeps their problems apart', async () => {
    await bench.untilBuilt(async () => {
      await bench.run('Spelter: Build');
      await textOf(bench.page.locator('.quick-input-list .label-name')).toBe('one\ntwo');
      await bench.pick('two');
    });
    await bench.statusShows('(two): 1 error');

    await bench.open('one/src/Use.java');
    await bench.build();
    await bench.statusShows('(one): compiled 2 of 2');
    await textOf(bench.problems).toContain('Two.java');
    expect(fs.readdirSync(path.join(scratch.root, 'notes'))).toEqual(['todo.md']);
  });

  test('Verify lists what the strategy of the settings has missed', async () => {
    await bench.configure({ 'spelter.strategy': 'changed-only' });
    await bench.build();
    scratch.write('one', { 'src/Limits.java': constant(2) });
    await bench.run('Spelter: Verify');
    await bench.notification('Found 1 difference').waitFor();
    await expect.poll(() => bench.log()).toMatch(/Use\.class\. Differs from a clean build/);
  });

  test('a Java home without a JDK gets one message', async () => {
    await bench.configure({ 'spelter.javaHome': path.join(scratch.root, 'notes') });
    await bench.build();
    await bench.statusShows('cannot build');
    await textOf(bench.notification('JDK')).toContain('notes');
  });
});
