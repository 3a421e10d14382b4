// Remakes the README's moving picture: one real edit of the example, from the typing to its explanation.
import fs from 'node:fs';
import path from 'node:path';
import gifenc from 'gifenc';
import { PNG } from 'pngjs';
import { ExplorerPage } from '../test/workbench/harness/explorer';
import { setup } from '../test/workbench/harness/global-setup';
import { Scratch } from '../test/workbench/harness/scratch';
import { Workbench } from '../test/workbench/harness/workbench';

const FILE = path.resolve(import.meta.dirname, '../media/one-edit.gif');
const MONEY = 'core/src/shop/Money.scala';
/** The last colour of each frame's palette stands for "as before". */
const UNCHANGED = 255;

const gif = gifenc.GIFEncoder();
let previous: Buffer | undefined;

await setup();
const scratch = new Scratch();
const shop = scratch.example('shop');
const bench = await Workbench.start({
  folder: shop,
  size: { width: 1200, height: 720 },
  settings: {
    'workbench.activityBar.location': 'hidden',
    'editor.cursorBlinking': 'solid',
    'editor.quickSuggestions': false,
  },
});
try {
  await bench.build();
  await bench.build('Spelter: Rebuild');
  await bench.run('View: Close Primary Side Bar');
  await edit();
  await explain();
  gif.finish();
  fs.writeFileSync(FILE, gif.bytes());
  console.log('media/one-edit.gif');
} finally {
  await bench.stop();
  scratch.dispose();
}

async function edit() {
  const { page } = bench;
  const lines = fs.readFileSync(path.join(shop, MONEY), 'utf8').split('\n');
  const line = lines.findIndex((text) => text.includes('def percentOf'));
  await bench.open(MONEY, line + 1, lines[line].indexOf('Int =') + 1);
  await frame(1200);
  await page.keyboard.press('Shift+End');
  await frame(500);
  for (const piece of 'Double = cents * 100.0 / whole.cents'.match(/.{1,4}/g)!) {
    await page.keyboard.insertText(piece);
    await frame(90);
  }
  const estimate = page.locator('.statusbar-item[id$="spelter.estimate"]', { hasText: 'sources' });
  await estimate.hover();
  await page.locator('.monaco-hover', { hasText: 'Estimate' }).waitFor();
  await frame(3000);
  await page.mouse.move(600, 400);
}

async function explain() {
  await bench.build();
  await bench.run('Spelter: Open Explorer');
  const explorer = new ExplorerPage(bench.webview());
  await explorer.card('Receipt.scala').waitFor();
  for (let wave = 0; wave < 4; wave++) await explorer.button('Previous wave').click();
  for (let wave = 0; wave < 4; wave++) {
    await explorer.settled();
    await frame(wave === 0 ? 1500 : 700);
    await explorer.button('Next wave').click();
  }
  await explorer.card('Receipt.scala').click();
  await explorer.settled();
  await frame(1800);
  for (const view of ['Why', 'Graph', 'Timeline']) {
    await explorer.show(view);
    await frame(2800);
  }
}

async function frame(delay: number) {
  const { width, height, data } = PNG.sync.read(
    await bench.page.screenshot({ animations: 'disabled', caret: 'initial' }),
  );
  const pixels = new Uint8Array(data);
  const colours = gifenc.quantize(pixels, UNCHANGED);
  const indexes = gifenc.applyPalette(pixels, colours);
  for (let at = 0; previous && at < indexes.length; at++) {
    if (data.readUInt32LE(at * 4) === previous.readUInt32LE(at * 4)) indexes[at] = UNCHANGED;
  }
  const palette = Array.from({ length: UNCHANGED + 1 }, (_, index) => colours[index] ?? [0, 0, 0]);
  gif.writeFrame(indexes, width, height, {
    palette,
    delay,
    transparent: true,
    transparentIndex: UNCHANGED,
    dispose: 1,
  });
  previous = data;
}
