// How the explorer copes with a large project, against the example in the same run.
// npm run bench:explorer -- [SOURCES] [--keep FOLDER]     With --keep, later runs reuse the built projects.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { generateProject } from '../support/generated-project';
import { ExplorerPage, SHOP_EDIT, VIEWS } from '../workbench/harness/explorer';
import { setup } from '../workbench/harness/global-setup';
import { Scratch } from '../workbench/harness/scratch';
import { Workbench } from '../workbench/harness/workbench';

const CLI = path.resolve(import.meta.dirname, '../../dist/cli.js');
const RUNS = 3;
const MAX_PAINT_RATIO = 2;
const LEAST_FRAME_RATE = 30;

const { values, positionals } = parseArgs({ allowPositionals: true, options: { keep: { type: 'string' } } });
const sourceCount = Number(positionals[0] ?? 20_000);

await setup();
const scratch = new Scratch();
const home = path.resolve(values.keep ?? scratch.root);
const example = prepared('example', (folder) => {
  fs.cpSync(scratch.example('shop'), folder, { recursive: true });
  return SHOP_EDIT;
});
const large = prepared(`generated-${sourceCount}`, (folder) => {
  const { path: file, before, after } = generateProject(folder, sourceCount).signatureEdit;
  return [file, before, after];
});

const bench = await Workbench.start({ folder: example });
try {
  const small = await measure(example);
  const big = await measure(large);
  const rates = await frameRates();
  console.table(
    Object.fromEntries(
      Object.keys(small).map((what) => [
        what,
        { 'example, ms': small[what], [`${sourceCount} sources, ms`]: big[what] },
      ]),
    ),
  );
  const ratio = big['paint, median'] / small['paint, median'];
  console.log(`Paint: ${ratio.toFixed(2)} times the example's (target: at most ${MAX_PAINT_RATIO}).`);
  for (const [what, rate] of Object.entries(rates))
    console.log(`${what}: ${rate.toFixed(0)} frames a second (target: ${LEAST_FRAME_RATE}).`);
  if (ratio > MAX_PAINT_RATIO || Object.values(rates).some((rate) => rate < LEAST_FRAME_RATE)) process.exitCode = 1;
} finally {
  await bench.stop();
  scratch.dispose();
}

/** A project with two builds: its first, and one after a change of signature. */
function prepared(name: string, write: (folder: string) => readonly string[]) {
  const folder = path.join(home, name);
  if (fs.existsSync(folder)) return folder;
  const env = { ...process.env, SPELTER_BUILD_CACHE: path.join(scratch.root, 'cache') };
  const build = () =>
    execFileSync(process.execPath, [CLI, 'build', '--no-server'], { cwd: folder, env, stdio: 'inherit' });
  const [file, before, after] = write(folder);
  build();
  fs.writeFileSync(path.join(folder, file), fs.readFileSync(path.join(folder, file), 'utf8').replace(before, after));
  build();
  return folder;
}

/** Paint runs from the command to the first card of the waves, each time in a new window with nothing read yet. */
async function measure(folder: string) {
  const paints: number[] = [];
  for (let run = 0; run < RUNS; run++) {
    if (run > 0 || folder !== example) await bench.openFolder(folder);
    await bench.status.waitFor();
    await bench.run('Spelter: Open Explorer');
    paints.push(await timed(() => bench.webview().locator('.card').first().waitFor()));
    console.log(`${path.basename(folder)}: painted in ${paints.at(-1)} ms`);
  }
  const explorer = new ExplorerPage(bench.webview());
  const times = { 'paint, median': paints.sort((a, b) => a - b)[Math.floor(RUNS / 2)] };
  await explorer.frame.locator('.card').first().click();
  for (const view of VIEWS.slice(1)) times[`then ${view}`] = await timed(() => explorer.show(view));
  return times;
}

async function timed(action: () => Promise<unknown>) {
  const start = performance.now();
  await action();
  return Math.round(performance.now() - start);
}

/** On the largest drawing that the graph allows, with one event of the mouse for each frame. */
async function frameRates() {
  const explorer = new ExplorerPage(bench.webview());
  await explorer.show('Graph');
  while (await explorer.button('Show more').isVisible()) {
    await explorer.button('Show more').click();
    await explorer.settled();
  }
  await explorer.button('Fit the graph').click();
  const nodes = await explorer.frame.locator('.node').count();
  const rateOf = (gesture: 'pan' | 'zoom') =>
    explorer.frame.locator('.viewport').evaluate(async (viewport, gesture) => {
      const FRAMES = 120;
      const at = (frame: number) => ({
        bubbles: true,
        cancelable: true,
        view: window,
        clientX: 600 + 200 * Math.sin(frame / 10),
        clientY: 400,
      });
      const drawing = viewport.firstElementChild as HTMLElement;
      const transforms = new Set();
      if (gesture === 'pan') viewport.dispatchEvent(new MouseEvent('mousedown', at(0)));
      const start = performance.now();
      for (let frame = 0; frame < FRAMES; frame++) {
        const deltaY = frame % 60 < 30 ? -30 : 30;
        viewport.dispatchEvent(
          gesture === 'pan' ? new MouseEvent('mousemove', at(frame)) : new WheelEvent('wheel', { ...at(0), deltaY }),
        );
        await new Promise(requestAnimationFrame);
        transforms.add(drawing.style.transform);
      }
      const seconds = (performance.now() - start) / 1000;
      if (gesture === 'pan') viewport.dispatchEvent(new MouseEvent('mouseup', at(0)));
      if (transforms.size < FRAMES / 6) throw new Error(`The ${gesture} did not move the drawing.`);
      return FRAMES / seconds;
    }, gesture);
  return { [`Pan, ${nodes} nodes`]: await rateOf('pan'), [`Zoom, ${nodes} nodes`]: await rateOf('zoom') };
}
