import fs from 'node:fs';
import path from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { ExplorerPage } from './harness/explorer';
import { Scratch } from './harness/scratch';
import { Workbench } from './harness/workbench';

const scratch = new Scratch();
const SHELF = 'app/Shelf.scala';
const folder = scratch.write('slow', {
  'spelter.json':
    '{ "scala": "3.3.7", "modules": { "macros": { "sources": ["macros"] }, "app": { "sources": ["app"], "dependsOn": ["macros"] } } }',
  'macros/Slow.scala': `import scala.quoted.*\nobject Slow { inline def hold: Int = \${ impl }; def impl(using Quotes): Expr[Int] = { Thread.sleep(1500); Expr(1) } }`,
  'app/Melon.scala': 'object Melon {\n  val size: Int = Slow.hold\n}',
  [SHELF]: 'object Shelf {\n  def all = Seq("a")\n  def size: Int = 1\n}',
  ...Object.fromEntries(
    ['One', 'Two', 'Three'].map((name) => [
      `app/${name}.scala`,
      `object ${name} { val n: Int = Shelf.all.length + Shelf.size }`,
    ]),
  ),
});
let bench: Workbench;
let explorer: ExplorerPage;

const eventually = <T>(read: () => Promise<T>) => expect.poll(read, { timeout: 60_000, interval: 100 });
const textOf = (selector: string) => async () => (await explorer.frame.locator(selector).allTextContents()).join('\n');
const estimate = () => bench.page.locator('.statusbar-item[id$="spelter.estimate"]');
const editorText = async () =>
  (await bench.page.locator('.monaco-editor[data-uri$="Shelf.scala"] .view-lines').innerText()).replace(/\s/g, ' ');

beforeAll(async () => {
  bench = await Workbench.start({ folder, size: { width: 1600, height: 900 }, env: { SPELTER_BUILD_CACHE_MB: '0' } });
  explorer = new ExplorerPage(bench.webview());
  await bench.build();
  await bench.run('Spelter: Open Explorer');
});

afterEach(async ({ task }) => {
  if (task.result?.state === 'fail') await bench.keepEvidence(task.name);
});

afterAll(async () => {
  await bench?.stop();
  scratch.dispose();
});

test('the timeline leads from a slow source to the line of its macro', async () => {
  await eventually(() => explorer.lead.textContent()).toMatch(/ took .* of /);
  await explorer.show('Timeline');
  await eventually(textOf('.critical-path')).toContain('macros and then app');
  const disclosure = explorer.button('What took the time in Melon.scala');
  if ((await disclosure.getAttribute('aria-expanded')) === 'false') await disclosure.click();
  await explorer.frame
    .locator('.spot', { hasText: 'The macro Slow.hold' })
    .getByRole('button', { name: 'at line 2', exact: true })
    .dblclick();
  await bench.page.locator('.monaco-editor[data-uri$="Melon.scala"]').waitFor();
  await bench.page.locator('.statusbar-item', { hasText: 'Ln 2,' }).waitFor();
  await bench.run('View: Close Editor');
  expect(await explorer.accessibilityFaults()).toEqual([]);
});

test('a build is exported as a trace', async () => {
  await explorer.button('Export trace').click();
  await bench.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
  await bench.notification('The trace is saved').waitFor();
  const { traceEvents } = JSON.parse(fs.readFileSync(path.join(folder, 'spelter-build-1.trace.json'), 'utf8'));
  expect(traceEvents).toContainEqual(expect.objectContaining({ name: 'The macro Slow.hold', args: { line: 2 } }));
  await bench.run('Notifications: Clear All Notifications');
});

test('advice can be dismissed and restored, and is a quick fix on its line', async () => {
  await explorer.show('Advice');
  await eventually(textOf('.advice li')).toMatch(/Shelf\.all has no declared type.*Saves about .*\(3 sources\)/);
  expect(await explorer.accessibilityFaults()).toEqual([]);
  const piece = explorer.frame.locator('.advice li', { hasText: 'Shelf.all' });
  await piece.getByRole('button', { name: 'Dismiss' }).click();
  await piece.waitFor({ state: 'detached' });
  await explorer.frame.locator('.advice .disclosure').click();
  await piece.getByRole('button', { name: 'Restore' }).click();

  await piece.getByRole('button', { name: 'Apply' }).click();
  await eventually(editorText).toContain('def all: Seq[String] = Seq("a")');
  await bench.run('File: Revert File');
  await eventually(editorText).toContain('def all = Seq("a")');
  await bench.open(SHELF, 2, 8);
  await bench.page.keyboard.press('Control+.');
  await bench.page.locator('.action-widget .monaco-list-row', { hasText: 'Declare the type Seq[String]' }).waitFor();
  await bench.page.keyboard.press('Enter');
  await eventually(editorText).toContain('def all: Seq[String] = Seq("a")');
});

test('the status bar estimates the next build from unsaved text, and says why', async () => {
  await eventually(() => estimate().textContent()).toMatch(/Next build ≈ .*, 1 source\s*$/);
  await bench.type(SHELF, 3, 11, 'Of');
  await eventually(() => estimate().textContent()).toMatch(/Next build ≈ .*, 4 sources/);
  await estimate().click();
  await eventually(() => bench.page.locator('.quick-input-widget').innerText()).toMatch(
    /Estimate: The next build would compile 1 edited source and 3 others[^]*One\.scala\s*uses Shelf\.size/,
  );
  await bench.page.keyboard.press('Escape');
});

test('a failed build leads from an error to the change that caused it', async () => {
  await bench.build();
  await estimate().waitFor({ state: 'hidden' });
  await bench.run('View: Close All Editors');
  await bench.run('Spelter: Open Explorer');
  await eventually(textOf('.error-cause')).toContain('Shelf.size was removed.');
  await explorer.button('Show the change').first().click();
  await eventually(textOf('.name[data-selected="true"] h3')).toBe('size');
  await explorer.button('Follow the chain').first().click();
  await eventually(textOf('.chain .ref')).toMatch(/^Shelf\.scala\n/);
});

test('two builds are compared', async () => {
  await explorer.show('Timeline');
  await explorer.frame.getByRole('combobox', { name: 'The build to compare with' }).click();
  await explorer.frame.getByRole('option', { name: /Against build 1/ }).click();
  await eventually(textOf('.comparison h2')).toMatch(/^Build 2 took .* build 1/);
  await eventually(textOf('.comparison tr')).toMatch(/Melon\.scala–[\d.]+ s−/);
  expect(await explorer.accessibilityFaults()).toEqual([]);
});
