import fs from 'node:fs';
import { afterAll, expect, onTestFailed, test } from 'vitest';
import { Scratch } from './harness/scratch';
import { Workbench } from './harness/workbench';

const scratch = new Scratch();
let bench: Workbench;

afterAll(async () => {
  await bench?.stop();
  scratch.dispose();
});

test('nothing is built in Restricted Mode, until the folder is trusted', async () => {
  onTestFailed(() => bench.keepEvidence('untrusted'));
  const folder = scratch.write('stranger', {
    'spelter.json': '{ "modules": { "app": { "sources": ["src"] } } }',
    'src/App.java': 'class App {}\n',
    '.vscode/settings.json': '{ "spelter.buildOnSave": true }',
  });
  bench = await Workbench.start({ folder, trusted: false });

  await bench.status.locator('.codicon-shield').waitFor();
  await bench.type('src/App.java', 1, 1, '// Saved.\n');
  await bench.run('File: Save');
  await bench.page.locator('.activitybar a[aria-label^="Spelter"]').click();
  await bench.page.locator('.sidebar .welcome-view', { hasText: 'Restricted Mode' }).waitFor();
  await bench.run('Spelter: Build');
  const refusal = bench.notification('runs nothing in Restricted Mode');
  await refusal.waitFor();
  expect(fs.readdirSync(folder).sort()).toEqual(['.vscode', 'spelter.json', 'src']);
  expect(bench.log()).toBe('');

  await refusal.getByRole('button', { name: 'Manage Workspace Trust' }).click();
  await bench.page
    .locator('.workspace-trust-editor')
    .getByRole('button', { name: /^Trust\b/ })
    .first()
    .click();
  await bench.rows('Modules').filter({ hasText: 'app' }).waitFor();
  await bench.build();
  await bench.statusShows('compiled 1 of 1');
});
