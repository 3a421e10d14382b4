// Remakes the pictures in media/screenshots, from real builds of the example in a real workbench.
import path from 'node:path';
import { ExplorerPage, SHOP_EDIT } from '../test/workbench/harness/explorer';
import { setup } from '../test/workbench/harness/global-setup';
import { Scratch } from '../test/workbench/harness/scratch';
import { Workbench } from '../test/workbench/harness/workbench';

const FOLDER = path.resolve(import.meta.dirname, '../media/screenshots');

await setup();
const scratch = new Scratch();
const bench = await Workbench.start({
  folder: scratch.example('shop'),
  size: { width: 1440, height: 800 },
  scale: 1.5,
  settings: { 'workbench.activityBar.location': 'hidden' },
});
try {
  await makeHistory();
  await bench.run('Spelter: Open Explorer');
  await bench.run('View: Toggle Primary Side Bar Visibility');
  const explorer = new ExplorerPage(bench.webview());
  await explorer.card('Receipt.scala').click();
  await take(explorer, 'Waves', 'waves');
  await take(explorer, 'Graph', 'graph');
  await take(explorer, 'Timeline', 'timeline');
  await bench.setTheme('light');
  await take(explorer, 'Why', 'why');
  await explorer.button('Clear the selection').click();
  await take(explorer, 'Names', 'names');
  await take(explorer, 'Hot spots', 'hot-spots');
} finally {
  await bench.stop();
  scratch.dispose();
}

/** A morning's work, which ends in the edit that the example's README describes. */
async function makeHistory() {
  const [money, asInt, asDouble] = SHOP_EDIT;
  const asLong = 'Long = cents * 100 / whole.cents';
  await bench.build();
  for (const [file, before, after] of [
    ['core/src/shop/Tax.scala', '=> 19', '=> 20'],
    [money, 'def times(count: Int)', 'def times(count: Long)'],
    [money, asInt, asLong],
    [money, asLong, asDouble],
  ]) {
    bench.edit(file, before, after);
    await bench.build();
  }
}

async function take(explorer: ExplorerPage, view: string, name: string) {
  await explorer.show(view);
  await bench.page.mouse.move(0, 0);
  await explorer.settled();
  await bench.page
    .locator('.part.editor')
    .screenshot({ path: path.join(FOLDER, `${name}.png`), animations: 'disabled' });
  console.log(`media/screenshots/${name}.png`);
}
