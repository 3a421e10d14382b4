import fs from 'node:fs';
import path from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { listBuilds, readBuild } from '../../extension/store/history';
import { classesOfReport, classesOfTool, maven, sbt } from '../support/build-tools';
import { compiledBy, PATIENTLY, REPOSITORY } from '../support/command-line';
import { ExplorerPage } from './harness/explorer';
import { Scratch } from './harness/scratch';
import { Workbench } from './harness/workbench';

const scratch = new Scratch();
const [tickets, notes] = ['maven', 'sbt'].map((tool) => {
  const folder = path.join(scratch.root, `${tool}-build`);
  fs.cpSync(path.join(REPOSITORY, 'test/fixtures', tool), folder, { recursive: true });
  return folder;
});
let bench: Workbench;

const lastBuild = (root) => readBuild(root, listBuilds(root)[0].id);
const terminal = () =>
  expect.poll(
    async () => (await bench.page.locator('.xterm-rows').allTextContents()).join().replaceAll('\u00a0', ' '),
    PATIENTLY,
  );

beforeAll(async () => {
  bench = await Workbench.start({ folder: tickets });
});

afterEach(async ({ task }) => {
  if (task.result?.state === 'fail') await bench.keepEvidence(task.name);
});

afterAll(async () => {
  await bench?.stop();
  scratch.dispose();
});

describe('a Maven project with no configuration', () => {
  test("builds to Maven's own classes, and an edit compiles only what it must", async () => {
    await bench.build();
    await maven(tickets, ['test-compile']);
    const theirs = classesOfTool(tickets, ['processor', 'model', 'pricing', 'app'], () => 'target');
    expect(classesOfReport(tickets, lastBuild(tickets))).toEqual(theirs);

    bench.edit('model/src/main/java/tickets/Seat.java', 'int row', 'short row');
    await bench.build();
    expect(compiledBy(lastBuild(tickets))).toEqual(['Price.scala', 'Seat.java']);
  });

  test("is verified against Maven's own build", async () => {
    await bench.run('Spelter: Verify Against Build Tool');
    await bench.page
      .getByText(/Verified: Maven's build gives the same \d+ classes and resources/)
      .first()
      .waitFor({ timeout: PATIENTLY.timeout });
  });

  test('runs', async () => {
    await bench.run('Spelter: Run…');
    await bench.page.getByText('Arguments for tickets.BoxOffice').first().waitFor();
    await bench.page.keyboard.press('Enter');
    await terminal().toContain('Show 37 EUR Jsoup');
  });

  test('gets its documentation', async () => {
    await bench.run('Spelter: Write API Documentation…');
    await bench.pick('model');
    await bench.notification('Wrote .spelter/docs/model/index.html').waitFor();
    expect(fs.existsSync(path.join(tickets, '.spelter/docs/model/tickets/Seat.html'))).toBe(true);
  });

  test('opens a console that takes input', async () => {
    await bench.run('Spelter: Open Console…');
    await bench.pick('model');
    await terminal().toContain('jshell>');
    await bench.page.keyboard.type('new tickets.Seat().row() * 111\n');
    await terminal().toContain('==> 333');
    await bench.page.keyboard.type('/exit\n');
  });
});

describe('an sbt project with no configuration', () => {
  const NOTE = 'core/src/main/scala/notes/Note.scala';

  test("builds to sbt's own classes, and an edit compiles only what it must", async () => {
    await bench.openFolder(notes);
    await bench.build();
    await sbt(notes, ['Test/compile']);
    const targetOf = (module) => (module === 'legacy' ? 'target' : 'target/scala-2.13');
    expect(classesOfReport(notes, lastBuild(notes))).toEqual(classesOfTool(notes, ['core', 'app', 'legacy'], targetOf));

    bench.edit(NOTE, 'words: Int', 'words: Long');
    await bench.build();
    expect(compiledBy(lastBuild(notes))).toEqual(['Length.scala', 'MainTest.scala', 'Note.scala', 'Summary.scala']);
  });

  test("has sbt's own compile explained as it happens, with what is inferred marked", async () => {
    await bench.run('Spelter: Explain sbt or Mill Builds (Zinc Analysis)');
    const explorer = new ExplorerPage(bench.webview());
    await expect.poll(() => explorer.headline.textContent(), PATIENTLY).toContain('11 sources');
    await sbt(notes, ['core/compile']);
    await expect
      .poll(() => explorer.waves(), PATIENTLY)
      .toEqual([
        ['core, Wave 1', ['Note.scala']],
        ['core, Wave 2', ['Length.scala']],
        ['core, Wave 3', ['Summary.scala']],
      ]);
    expect(await explorer.frame.locator('header').first().textContent()).toContain('inferred');

    await bench.reload();
    await expect.poll(() => explorer.headline.textContent(), PATIENTLY).toContain('11 sources');
  });

  test('is written down as a spelter.json', async () => {
    await bench.run('Spelter: Create spelter.json');
    await bench.page.locator('.tab', { hasText: 'spelter.json' }).waitFor();
    const { modules } = JSON.parse(fs.readFileSync(path.join(notes, 'spelter.json'), 'utf8'));
    expect(modules.core.compilerPlugins).toEqual(['com.olegpy:better-monadic-for_2.13:0.3.1']);
  });
});
