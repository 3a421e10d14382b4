import fs from 'node:fs';
import { createRequire } from 'node:module';
import type { FrameLocator, Page } from 'playwright-core';

const AXE = createRequire(import.meta.url).resolve('axe-core/axe.min.js');

export const VIEWS = ['Waves', 'Names', 'Why', 'Graph', 'Hot spots', 'Timeline', 'Advice'];

/** The edit that the example's README describes. */
export const SHOP_EDIT = [
  'core/src/shop/Money.scala',
  'Int = (cents * 100 / whole.cents).toInt',
  'Double = cents * 100.0 / whole.cents',
] as const;

/** The explorer as a user sees it, in the workbench's webview or as a report's page. */
export class ExplorerPage {
  constructor(readonly frame: FrameLocator | Page) {}

  /** The sentence on the build's cause, or the title of an empty explorer. */
  get headline() {
    return this.frame.locator('h1 .cause, .welcome h1');
  }

  /** The sentence on the build's largest cost, which comes before it. */
  get lead() {
    return this.frame.locator('h1 .cost');
  }

  get builds() {
    return this.frame.getByRole('listbox', { name: 'Builds' }).getByRole('option');
  }

  get selection() {
    return this.frame.locator('.selection-bar');
  }

  button(name: string | RegExp) {
    return this.frame.getByRole('button', { name, exact: true });
  }

  card(text: string) {
    return this.frame.locator('.card').filter({ has: this.frame.locator('.title').getByText(text, { exact: true }) });
  }

  node(label: string) {
    return this.frame.locator('.node').filter({ has: this.frame.getByText(label, { exact: true }) });
  }

  async show(view: string) {
    await this.frame.getByRole('tab', { name: view }).click();
    await this.frame.getByRole('tab', { name: view, selected: true }).waitFor();
    await this.settled();
  }

  /** Types into a search box, and takes the first hit. */
  async find(text: string, box = /Find a source/) {
    const search = this.frame.getByRole('search', { name: box });
    await search.locator('input').fill(text);
    await search.locator('.hits[aria-busy="false"] button').first().click();
    await this.settled();
  }

  /** Waits until no answer is on its way. */
  async settled() {
    await this.frame.locator('body').evaluate(async () => {
      for (let calm = 0; calm < 4;) {
        await new Promise(requestAnimationFrame);
        calm = document.querySelector('.spinner, [aria-busy="true"]') ? 0 : calm + 1;
      }
    });
  }

  /** Each wave's heading, with the sources that it compiled. */
  waves() {
    return this.frame
      .locator('.wave')
      .evaluateAll((waves) =>
        waves.map((wave) => [
          wave.ariaLabel,
          [...wave.querySelectorAll('.card:not(.mark-spared) .title')].map((title) => title.textContent),
        ]),
      );
  }

  /** What axe-core finds serious or critical. */
  async accessibilityFaults() {
    const body = this.frame.locator('body');
    if (await body.evaluate(() => !('axe' in window)))
      await body.evaluate(new Function(fs.readFileSync(AXE, 'utf8')) as () => void);
    return body.evaluate(async () => {
      const { violations } = await window['axe'].run(document, { resultTypes: ['violations'], preload: false });
      return violations
        .filter(({ impact }) => impact === 'serious' || impact === 'critical')
        .flatMap(({ id, nodes }) =>
          nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 200)} ${failureSummary}`),
        );
    });
  }
}
