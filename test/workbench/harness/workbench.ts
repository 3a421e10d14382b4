import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { launchBrowser } from './browser';
import { startServer, updateSettings, type Server } from './server';

export interface WorkbenchOptions {
  /** A folder, or a `.code-workspace` file. Relative paths given to methods start from it. */
  folder: string;
  /** False opens the folder in Restricted Mode. */
  trusted?: boolean;
  settings?: object;
  env?: Record<string, string>;
  size?: { width: number; height: number };
  /** Device pixels for each CSS pixel, for sharp screenshots. */
  scale?: number;
}

const THEMES = {
  light: { name: 'Default Light Modern', className: 'vs' },
  dark: { name: 'Default Dark Modern', className: 'vs-dark' },
  'high-contrast': { name: 'Default High Contrast', className: 'hc-black' },
};
export type Theme = keyof typeof THEMES;

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.colorTheme': THEMES.dark.name,
  'workbench.reduceMotion': 'on',
  'workbench.editor.enablePreview': false,
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'telemetry.telemetryLevel': 'off',
  'security.workspace.trust.startupPrompt': 'never',
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'remote.autoForwardPorts': false,
  'terminal.integrated.gpuAcceleration': 'off',
  'chat.commandCenter.enabled': false,
  'editor.minimap.enabled': false,
  'files.autoSave': 'off',
  'git.enabled': false,
};

/** Generous, since a wait may span a first build on a busy machine. */
export const TIMEOUT_MS = 120_000;

/** A real VS Code workbench with spelter.vsix installed, driven as a user would. Share one across a file's tests. */
export class Workbench {
  page!: Page;
  private folder = '';
  private browser?: Browser;
  private server?: Server;
  private configurations = 0;
  private readonly home = fs.mkdtempSync(path.join(os.tmpdir(), 'spelter-bench-'));

  static async start(options: WorkbenchOptions) {
    const { folder, trusted = true, settings = {}, env = {}, size = { width: 1440, height: 900 }, scale } = options;
    const bench = new Workbench();
    try {
      updateSettings(bench.home, 'User', { ...SETTINGS, ...settings });
      updateSettings(bench.home, 'Machine', {});
      bench.server = await startServer({ home: bench.home, trusted, env });
      bench.browser = await launchBrowser();
      bench.page = await bench.browser.newPage({ viewport: size, deviceScaleFactor: scale });
      bench.page.setDefaultTimeout(TIMEOUT_MS);
      await bench.openFolder(folder);
      return bench;
    } catch (error) {
      await bench.stop();
      throw error;
    }
  }

  async stop() {
    await this.browser?.close();
    await this.server?.stop();
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Loads a new window, with a new extension host. Given the same folder, it is a restart of the editor. */
  async openFolder(folder: string) {
    const isWorkspace = folder.endsWith('.code-workspace');
    this.folder = isWorkspace ? path.dirname(folder) : folder;
    const load = async () => {
      await this.page.goto(
        `${this.server!.url}/?${isWorkspace ? 'workspace' : 'folder'}=${encodeURIComponent(folder)}`,
      );
      await this.page.locator('.monaco-workbench .part.statusbar .statusbar-item').first().waitFor();
    };
    if (!isWorkspace) return load();
    // Now and then the workbench comes up without having read the workspace's file, and then shows no folder.
    await this.retry('see the folders of the workspace', async () => {
      await load();
      await this.page.locator('.explorer-folders-view .monaco-list-row').first().waitFor({ timeout: 15_000 });
    });
  }

  async reload() {
    const reloaded = this.page.waitForEvent('load');
    await this.run('Developer: Reload Window');
    await reloaded;
  }

  /** Runs a command from the palette, by its whole title. */
  async run(title: string) {
    // Contributions arrive after the first paint, and an open palette does not take them in.
    await this.retry(`find "${title}" in the palette`, async () => {
      await this.quickInput(`>${title}`);
      await this.quickRow(title).click({ timeout: 3000 });
    });
  }

  /** Chooses from the list that a command has put up. */
  async pick(label: string) {
    await this.quickRow(label).click();
  }

  /** Chooses from an open context menu. */
  async menuItem(label: string) {
    // A menu ignores the mouse for a moment after it opens.
    await this.page.getByRole('menuitem', { name: label }).click({ delay: 200 });
  }

  /** Builds from the palette, and waits for the end. */
  async build(title = 'Spelter: Build') {
    await this.untilBuilt(() => this.run(title));
  }

  /** Does something that starts a build in the editor, and waits for its end in the log. The screen follows later. */
  async untilBuilt(action: () => Promise<unknown>) {
    const ends = () => this.log().match(/\] (Build (succeeded|failed|cancelled)|Stopped:)/g)?.length ?? 0;
    const before = ends();
    await action();
    await this.retry('see the build end', async () => {
      if (ends() === before) throw new Error(`The log so far:\n${this.log()}`);
    });
    await this.status.locator('.codicon-modifier-spin').waitFor({ state: 'detached' });
  }

  /** Waits until the status bar holds the text. */
  async statusShows(text: string) {
    await this.retry(`see "${text}" in the status bar`, async () => {
      const shown = (await this.status.innerText()).replace(/\s/g, ' ');
      if (!shown.includes(text)) throw new Error(`It says "${shown}".`);
    });
  }

  /** Opens a file in an editor, and gives it the focus. */
  async open(file: string, line = 1, column = 1) {
    const absolute = path.resolve(this.folder, file);
    await this.retry(`open ${file}`, async () => {
      await this.quickInput(`${absolute}:${line}:${column}`);
      await this.quickRow(path.basename(file)).click({ timeout: 5000 });
    });
    await this.page
      .locator(`.editor-group-container.active .monaco-editor[data-uri$="${encodeURIComponent(path.basename(file))}"]`)
      .waitFor();
  }

  /** Replaces text on disk, as another program would. */
  edit(file: string, before: string, after: string) {
    const absolute = path.resolve(this.folder, file);
    const text = fs.readFileSync(absolute, 'utf8');
    if (!text.includes(before)) throw new Error(`${file} does not hold ${JSON.stringify(before)}`);
    fs.writeFileSync(
      absolute,
      text.replace(before, () => after),
    );
  }

  /** Types into a file's editor, leaving it unsaved. */
  async type(file: string, line: number, column: number, text: string) {
    await this.open(file, line, column);
    await this.page.keyboard.insertText(text);
  }

  /** Changes settings, and waits until the workbench has read them. */
  async configure(settings: object) {
    // The window's title is a setting whose arrival can be seen.
    const marks = '\u200b'.repeat(++this.configurations);
    updateSettings(this.home, 'Machine', { ...settings, 'window.title': `\${rootName}${marks}` });
    await this.page.waitForFunction((marks) => document.title.endsWith(marks), marks);
  }

  async setTheme(theme: Theme) {
    await this.configure({ 'workbench.colorTheme': THEMES[theme].name });
    await this.page.locator(`.monaco-workbench.${THEMES[theme].className}`).waitFor();
  }

  /** The document of the webview on show. */
  webview() {
    return this.page.frameLocator('iframe.webview.ready:visible').frameLocator('iframe#active-frame');
  }

  /** Spelter's item in the status bar. */
  get status() {
    return this.page.locator('.statusbar-item[id$="spelter.status"]');
  }

  notification(text: string | RegExp) {
    return this.page.locator('.notification-toast', { hasText: text });
  }

  /** The rows of a view in the side bar, by the view's title. */
  rows(view: string) {
    const header = this.page.locator('.pane-header .title', { hasText: exactly(view) });
    return this.page.locator('.sidebar .pane', { has: header }).locator('.monaco-list-row');
  }

  /** The rows of the Problems panel, which must be open. */
  get problems() {
    return this.page.locator('.markers-panel .monaco-list-row');
  }

  /** All that Spelter's log channel has held, in every window so far. */
  log() {
    const logs = path.join(this.home, 'data/logs');
    const files = fs.existsSync(logs) ? (fs.readdirSync(logs, { recursive: true }) as string[]) : [];
    return files
      .filter((file) => path.basename(file) === 'Spelter.log')
      .sort()
      .map((file) => fs.readFileSync(path.join(logs, file), 'utf8'))
      .join('');
  }

  async screenshot(file: string) {
    await this.page.screenshot({ path: file, animations: 'disabled' });
  }

  /** For a test that has failed: leaves the screen and the log in `.cache/workbench`. */
  async keepEvidence(name: string) {
    const file = path.resolve(import.meta.dirname, '../../../.cache/workbench', name.replace(/\W+/g, '-'));
    await this.screenshot(`${file}.png`);
    fs.writeFileSync(`${file}.log`, this.log());
  }

  private async quickInput(text: string) {
    // Keys pressed while a webview has the focus can get lost.
    await this.page.evaluate(
      () => document.activeElement instanceof HTMLIFrameElement && document.activeElement.blur(),
    );
    const input = this.page.locator('.quick-input-widget .quick-input-box input');
    if (await input.isVisible()) await this.page.keyboard.press('Escape');
    await this.page.keyboard.press('F1');
    await input.fill(text, { timeout: 3000 });
  }

  private quickRow(label: string) {
    return this.page.locator('.quick-input-list .monaco-list-row .label-name', { hasText: exactly(label) }).first();
  }

  private async retry(what: string, attempt: () => Promise<void>) {
    const deadline = Date.now() + TIMEOUT_MS;
    for (;;) {
      try {
        return await attempt();
      } catch (cause) {
        if (Date.now() > deadline) throw new Error(`Could not ${what}`, { cause });
        await this.page.waitForTimeout(200);
      }
    }
  }
}

function exactly(text: string) {
  return new RegExp(`^\\s*${text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&')}\\s*$`, 'i');
}
