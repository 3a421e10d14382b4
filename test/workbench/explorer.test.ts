import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { generateProject } from '../support/generated-project';
import { commitAll } from '../support/git';
import { ExplorerPage, SHOP_EDIT, VIEWS } from './harness/explorer';
import { Scratch } from './harness/scratch';
import { Workbench } from './harness/workbench';

const CLI = path.resolve(import.meta.dirname, '../../dist/cli.js');
const HOSTILE = '<img src=x onerror=document.body.dataset.hit=1>';
const scratch = new Scratch();
const shop = scratch.example('shop');
let bench: Workbench;
let explorer: ExplorerPage;
const violations: string[] = [];

const eventually = <T>(read: () => Promise<T>) => expect.poll(read, { timeout: 30_000, interval: 100 });
const textOf = (selector: string) => async () => (await explorer.frame.locator(selector).allTextContents()).join('\n');
const labels = () => explorer.frame.locator('.node .title').allTextContents();
const focused = () => explorer.frame.locator('body').evaluate(() => document.activeElement?.textContent);

beforeAll(async () => {
  bench = await Workbench.start({ folder: shop, size: { width: 1600, height: 900 } });
  bench.page.on('console', (message) => {
    if (/Content Security Policy.*nonce-/s.test(message.text())) violations.push(message.text());
  });
  explorer = new ExplorerPage(bench.webview());
});

afterEach(async ({ task }) => {
  if (task.result?.state === 'fail') await bench.keepEvidence(task.name);
});

afterAll(async () => {
  await bench?.stop();
  scratch.dispose();
});

describe('on the example', () => {
  test('before any build it offers one, and then follows it', async () => {
    await bench.run('Spelter: Open Explorer');
    await eventually(() => explorer.headline.textContent()).toBe('No builds yet');
    await bench.untilBuilt(() => explorer.button('Build').click());
    await eventually(() => explorer.headline.textContent()).toBe(
      'This was the first build, so all 19 sources were compiled in 3 waves.',
    );
  });

  test('a changed signature gives the right headline, waves and spared sources', async () => {
    bench.edit(...SHOP_EDIT);
    await bench.build();
    await eventually(() => explorer.headline.textContent()).toMatch(
      /^Money\.percentOf changed its return type, so 5 of 19 sources were compiled in 5 waves; 10 others refer to Money, Line or Cart and were spared\.$/,
    );
    await eventually(() => explorer.waves()).toEqual([
      ['core, Wave 1', ['Money.scala']],
      ['core, Wave 2', ['Line.scala']],
      ['core, Wave 3', ['Cart.scala']],
      ['warehouse, Wave 1', ['StockReport.java']],
      ['checkout, Wave 1', ['Receipt.scala']],
    ]);
    await eventually(() => explorer.frame.locator('.wave-link.mark-use').count()).toBe(4);
    await eventually(() => explorer.card('Tax.scala').getAttribute('class')).toContain('mark-spared');
    await eventually(textOf('.estimates')).toMatch(/would compile about \d+/);
  });

  test('the waves step and play', async () => {
    await explorer.button('Previous wave').click();
    await explorer.card('Receipt.scala').waitFor({ state: 'hidden' });
    await explorer.button('Next wave').click();
    await explorer.button('Play the waves').click();
    await explorer.card('Cart.scala').waitFor({ state: 'hidden' });
    await explorer.card('Cart.scala').waitFor();
    await explorer.card('Receipt.scala').waitFor();
  });

  test('the names show both hashes, the changed word and the users', async () => {
    await explorer.show('Names');
    const name = explorer.frame.getByRole('region', { name: 'shop.Money' }).locator('.name').first();
    await eventually(() => name.getByRole('heading').textContent()).toBe('percentOf');
    await eventually(() => name.locator('del, ins').allTextContents()).toEqual(['Int', 'Double']);
    await eventually(async () => (await name.locator('.hashes code').allTextContents()).join(' ')).toMatch(
      /^(\S{8}) (?!\1)\S{8}$/,
    );
    await eventually(() => name.locator('.users .ref').allTextContents()).toContain('Line.scala');
  });

  test('a selection holds in every view', async () => {
    await explorer.frame.locator('.users').getByRole('button', { name: 'Line.scala', exact: true }).click();
    await eventually(() => explorer.selection.textContent()).toContain(
      'Line.scala was compiled because it uses Money.percentOf',
    );
    await explorer.show('Waves');
    await eventually(() => explorer.card('Line.scala').getAttribute('aria-pressed')).toBe('true');
    await explorer.show('Graph');
    await eventually(() => explorer.node('Line.scala').getAttribute('aria-pressed')).toBe('true');
  });

  test('why gives the chain across modules, and a cited line opens in the editor', async () => {
    await explorer.find('Receipt');
    await eventually(() => explorer.frame.locator('.chain .ref').allTextContents()).toEqual([
      'Money.scala',
      'Line.scala',
      'Cart.scala',
      'Receipt.scala',
    ]);
    await eventually(() => explorer.frame.locator('.chain mark').allTextContents()).toEqual([
      'percentOf',
      'percentOff',
      'bestPercentOff',
    ]);
    await explorer.frame.locator('.cited').last().click();
    await bench.page.locator('.monaco-editor[data-uri$="Receipt.scala"]').waitFor();
    await bench.page.locator('.statusbar-item', { hasText: 'Ln 12,' }).waitFor();
    await bench.run('View: Close Editor');
  });

  test('a name opens at its declaration, and tells what a change would compile', async () => {
    await explorer.find('Money.atLeast');
    await eventually(() => explorer.frame.locator('.impacted .ref').allTextContents()).toContain('Shipping.java');
    await explorer.button('Open in the editor').click();
    await bench.page.locator('.statusbar-item', { hasText: 'Ln 10,' }).waitFor();
    await bench.run('View: Close Editor');
  });

  test('why not sets the changed names beside the used ones', async () => {
    await explorer.find('Tax.scala');
    await eventually(textOf('[aria-label="Why"] h2')).toMatch(/^Tax\.scala was spared/);
    const money = explorer.frame.locator('.spared', { hasText: 'Changed in Money' });
    await eventually(() => money.locator('dd').allTextContents()).toEqual(['percentOf', 'percent and sum']);
    await explorer.button('See why build 1 compiled it').click();
    await eventually(textOf('[aria-label="Why"] h2')).toBe('Tax.scala was compiled because it had never been built.');
    await explorer.button('Go to latest').click();
    await money.waitFor();
  });

  test('the graph opens level by level, and finds neighbours and paths', async () => {
    await explorer.show('Graph');
    await explorer.button('Project').click();
    await eventually(labels).toEqual(['checkout', 'core', 'warehouse']);
    await explorer.frame.getByRole('checkbox', { name: 'Libraries' }).click();
    await eventually(textOf('.graph .legend')).toContain('no library');
    await explorer.node('core').dblclick();
    await eventually(labels).toHaveLength(9);
    await eventually(() => explorer.frame.locator('.edge.mark-inheritance').count()).toBe(1);
    await eventually(() => explorer.frame.locator('.edge.mark-carried').count()).toBe(2);
    await explorer.frame.getByRole('checkbox', { name: 'Compiled only' }).click();
    await eventually(labels).toEqual(['Cart.scala', 'Line.scala', 'Money.scala']);
    await explorer.frame.getByRole('checkbox', { name: 'Compiled only' }).click();
    await explorer.node('Discount.scala').dblclick();
    await eventually(labels).toContain('Discount.FullPrice');

    await explorer.find('Category.scala', /Find in the graph/);
    await eventually(textOf('.trail')).toContain('Neighbours of Category.scala');
    await explorer.button('Path to…').click();
    await explorer.find('Shelf.java', /Find the other end/);
    await eventually(labels).toEqual(['Article.scala', 'Category.scala', 'Shelf.java']);
    await eventually(textOf('.trail')).toContain('Shelf.java depends on Category.scala through 1 other source');
  });

  test('hot spots rank what did cost and what would', async () => {
    await explorer.show('Hot spots');
    await eventually(() => explorer.frame.locator('[aria-label="Observed"] li').allTextContents()).toContainEqual(
      expect.stringMatching(/^Money\.percentOf[\d.]+ m?s2 sources/),
    );
    await eventually(textOf('[aria-label="Predicted"] li')).toContain('Money');
    await eventually(textOf('[aria-label="Cycles"]')).toContain('no cycles among sources');
  });

  test('the timeline sets the compilers apart', async () => {
    const runs = (module, name) =>
      explorer.frame.getByRole('group', { name: module }).getByRole('img', { name }).count();
    await explorer.show('Timeline');
    await eventually(textOf('.timeline-tools')).toMatch(/^The compilers took .* and Spelter \d/);
    await eventually(textOf('.critical-path')).toContain('core, warehouse and then checkout');
    await eventually(() => runs('core', /^scalac/)).toBe(3);
    await eventually(() => runs('warehouse', /^javac/)).toBe(1);
  });

  test('it works by keyboard', async () => {
    const press = (key: string) => bench.page.keyboard.press(key);
    await explorer.frame.getByRole('tab', { name: 'Timeline' }).focus();
    await press('Home');
    await explorer.card('Money.scala').waitFor();
    for (let stop = 0; stop < 8 && !(await focused())?.startsWith('Money.scala'); stop++) await press('Tab');
    await press('ArrowRight');
    await press('ArrowRight');
    await press('Enter');
    await eventually(() => explorer.selection.textContent()).toContain('Cart.scala was compiled');

    await explorer.show('Graph');
    await explorer.button('This build').press('Enter');
    await explorer.node('Receipt.scala').waitFor();
    const transform = () => explorer.frame.locator('.drawing').getAttribute('style');
    const before = await transform();
    await explorer.frame.locator('.viewport').press('+');
    await eventually(transform).not.toBe(before);

    await explorer.frame.getByRole('listbox', { name: 'Builds' }).press('ArrowDown');
    await eventually(() => explorer.headline.textContent()).toContain('first build');
    await press('Home');
    await eventually(() => explorer.headline.textContent()).toContain('Money.percentOf');
  });

  test.each(['light', 'high-contrast', 'dark'] as const)('axe-core finds no serious fault in %s', async (theme) => {
    await bench.setTheme(theme);
    await explorer.frame.locator(`body.vscode-${theme}`).waitFor();
    const faults = [];
    for (const view of VIEWS) {
      await explorer.show(view);
      faults.push(...(await explorer.accessibilityFaults()).map((fault) => `${view}: ${fault}`));
      const pictures = process.env.SPELTER_SCREENSHOTS;
      if (pictures) await bench.screenshot(path.join(pictures, `${view}-${theme}.png`));
    }
    expect(faults).toEqual([]);
  });

  test('at half a laptop’s width nothing spills, and the history is a drawer', async () => {
    await bench.page.setViewportSize({ width: 1000, height: 900 });
    await explorer.builds.first().waitFor({ state: 'hidden' });
    for (const view of VIEWS) {
      await explorer.show(view);
      const spilling = () =>
        explorer.frame
          .locator('main, .page, .toolbar')
          .evaluateAll((all) => all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.className));
      await eventually(async () => ({ view, spilling: await spilling() })).toEqual({ view, spilling: [] });
    }
    await explorer.button('Show or hide the history').click();
    await explorer.builds.first().click();
    await explorer.builds.first().waitFor({ state: 'hidden' });
    await bench.page.setViewportSize({ width: 1600, height: 900 });
  });

  test('an edit to a body moves no hash, and undoing it restores', async () => {
    bench.edit('core/src/shop/Tax.scala', '=> 19', '=> 20');
    await bench.build();
    await eventually(() => explorer.headline.textContent()).toBe(
      'Tax.scala was edited without changing any signature, so 1 of 19 sources was compiled.',
    );
    await explorer.show('Names');
    await eventually(textOf('.panel header')).toContain('no hash moved');

    bench.edit('core/src/shop/Tax.scala', '=> 20', '=> 19');
    await bench.build();
    await eventually(() => explorer.headline.textContent()).toContain('restored from the cache');
    await explorer.show('Waves');
    await eventually(() => explorer.card('Tax.scala').textContent()).toContain('from the cache');
  });

  test('a failed build shows how far it got, and markup in a message stays text', async () => {
    bench.edit('core/src/shop/Tax.scala', '=> 19', `=> \`${HOSTILE}\``);
    await bench.build();
    await eventually(() => explorer.headline.textContent()).toContain(
      'the build failed in module core with 1 error in Tax.scala',
    );
    await eventually(textOf('.errors pre')).toContain(HOSTILE);
    expect(await explorer.frame.locator('img, body[data-hit]').count()).toBe(0);
    await eventually(async () => (await explorer.waves()).slice(-2)).toEqual([
      ['warehouse, Not reached', []],
      ['checkout, Not reached', []],
    ]);
  });

  test('after a reload of the window it is back, as it was left', async () => {
    await explorer.find('Receipt');
    await explorer.show('Timeline');
    await bench.reload();
    await explorer.frame.getByRole('tab', { name: 'Timeline', selected: true }).waitFor();
    await eventually(() => explorer.selection.textContent()).toContain('Receipt.scala was not compiled');
    await bench.run('Spelter: Open Explorer');
    await explorer.show('Waves');
    await eventually(() => bench.page.getByRole('tab', { name: 'Spelter Explorer' }).count()).toBe(1);
  });

  test('the palette exports a report', async () => {
    await bench.run('Spelter: Export Report');
    await bench.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    await bench.notification('The report is saved').waitFor();
    expect(fs.readFileSync(path.join(shop, 'spelter-report.html'), 'utf8')).toContain(
      '<title>shop: Spelter report</title>',
    );
  });
});

describe('on a larger project, built in the terminal', () => {
  const folder = path.join(scratch.root, 'generated');

  const build = () =>
    execFileSync(process.execPath, [CLI, 'build', '--no-server'], {
      cwd: folder,
      env: { ...process.env, SPELTER_BUILD_CACHE: path.join(scratch.root, 'cache') },
    });

  test('the history holds builds from before the window, and a large wave opens on demand', async () => {
    const { signatureEdit } = generateProject(folder, 401);
    build();
    await bench.openFolder(folder);
    await bench.run('Spelter: Open Explorer');
    await eventually(() => explorer.builds.allTextContents()).toEqual([expect.stringContaining('terminal')]);

    bench.edit(signatureEdit.path, signatureEdit.before, signatureEdit.after);
    build();
    await eventually(() => explorer.waves()).toEqual([
      ['main, Wave 1', ['Hub.java']],
      ['main, Wave 2', ['40 sources', ...[0, 1, 2, 3, 4].map((layer) => `layer${layer}.part0`)]],
    ]);
    await explorer.button('3 more packages').first().click();
    await explorer.card('layer6.part0').first().click();
    await explorer.card('Unit310.java').click();
    await eventually(() => explorer.selection.textContent()).toContain('uses Hub.scale');
  });

  test('markup in a file’s name stays text in every view', async () => {
    scratch.write('generated', { [`src/${HOSTILE}.java`]: 'public class Misnamed {}' });
    await bench.build();
    await eventually(() => explorer.headline.textContent()).toContain(
      `${HOSTILE}.java was added, and the build failed with 1 error`,
    );
    await eventually(() => explorer.card(`${HOSTILE}.java`).textContent()).toContain('1 error');

    scratch.write('generated', { [`src/${HOSTILE}.java`]: 'class Named {}' });
    await bench.build();
    await eventually(() => explorer.headline.textContent()).toContain(`${HOSTILE}.java was added, so 1 of 402`);
    await explorer.card(`${HOSTILE}.java`).click();
    for (const view of VIEWS) {
      await explorer.show(view);
      await eventually(() => explorer.selection.textContent()).toContain(HOSTILE);
      expect(await explorer.frame.locator('img, body[data-hit]').count()).toBe(0);
    }
  });

  test('a replay is back after a reload', async () => {
    commitAll(folder);
    execFileSync(process.execPath, [CLI, 'replay', 'HEAD'], { cwd: folder });
    await bench.run('View: Close All Editors');
    await bench.run('Spelter: Open Last Replay');
    await explorer.show('Timeline');
    await bench.reload();
    await explorer.frame.getByRole('tab', { name: 'Timeline', selected: true }).waitFor();
    await eventually(() => explorer.builds.allTextContents()).toEqual([expect.stringContaining('402 of 402')]);
    await eventually(() => bench.page.getByRole('tab', { name: 'Spelter Explorer: Replay' }).count()).toBe(1);
  });

  test('the page kept to its content policy throughout, which denies by default', async () => {
    expect(violations).toEqual([]);
    const policy = await explorer.frame.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute('content');
    expect(policy).toMatch(/^default-src 'none';/);
    expect(policy).not.toContain('unsafe');
  });
});
