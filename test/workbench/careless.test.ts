// The careless user of `test/integration/safety`, with the editor open. `npm run soak` goes on for longer.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { Engine } from '../../extension/engine/engine';
import { WORKER_FOLDER } from '../scenarios/runner';
import { CarelessUser, DISOWNS } from '../support/careless-user';
import { CLI } from '../support/command-line';
import { Scratch } from './harness/scratch';
import { Workbench } from './harness/workbench';

const IS_SOAK = import.meta.env.MODE === 'soak';
const SEED = Number(process.env.SEED ?? (IS_SOAK ? Date.now() % 1_000_000 : 1));
const ROUNDS = Number(process.env.ROUNDS ?? (IS_SOAK ? 100 : 3));

const scratch = new Scratch();
const engine = new Engine({ workerFolder: WORKER_FOLDER });
let bench: Workbench;
afterAll(async () => {
  await Promise.all([bench?.stop(), engine.dispose()]);
  scratch.dispose();
});

test(
  `the editor keeps up with a careless user, seed ${SEED}`,
  { timeout: 120_000 + ROUNDS * 60_000 },
  async (context) => {
    const [root, aside] = ['project', 'aside'].map((name) => fs.mkdtempSync(path.join(scratch.root, name)));
    const user = new CarelessUser(root, aside, SEED);
    const env = { ...process.env, SPELTER_BUILD_CACHE: path.join(scratch.root, 'cache') };
    const spelter = (command: string) =>
      spawnSync(process.execPath, [CLI, command, '--no-server'], { cwd: root, env, encoding: 'utf8' });
    bench = await Workbench.start({ folder: root });
    context.onTestFailed(() => bench.keepEvidence('careless'));
    await bench.statusShows('not built');
    await bench.build();
    // None of these waits for its job, so the next mishap falls into it.
    const commands = Object.fromEntries(
      ['Build', 'Rebuild', 'Clean'].map((title) => [
        `${title.toLowerCase()} in the editor`,
        () => bench.run(`Spelter: ${title}`),
      ]),
    );
    let compared = 0;
    for (let round = 0; round < ROUNDS; round++) {
      await user.act(commands);
      const expected = await user.cleanBuild(engine);
      if (!expected) {
        user.startAfresh();
        continue;
      }
      await bench.status.locator('.codicon-modifier-spin').waitFor({ state: 'detached' });
      const before = bench.log().length;
      await bench.build();
      const said = bench.log().slice(before);
      const story = `round ${round}: ${user.history.slice(-14).join('; ')}\n${said}`;
      if (DISOWNS.test(said)) {
        user.startAfresh();
        continue;
      }
      expect(said, story).toContain('Build succeeded');
      expect(user.outdated(expected), story).toEqual([]);
      await expect
        .poll(() => bench.status.innerText(), { timeout: 10_000, message: story })
        .not.toMatch(/error|stopped|fail/i);
      if (round % 5 === 0) expect(spelter('verify'), story).toMatchObject({ status: 0 });
      compared++;
    }
    expect(bench.log()).not.toMatch(/fault in Spelter|TypeError|RangeError/);
    expect(compared).toBeGreaterThan(ROUNDS / 2);
  },
);
