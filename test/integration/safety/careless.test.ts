// `npm run soak` goes on for longer, with a new seed. SEED and ROUNDS repeat a run, as far as its timing allows.
// SCALA=2.13.18 puts one module in Scala.
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { Engine } from '../../../extension/engine/engine';
import { WORKER_FOLDER } from '../../scenarios/runner';
import { CarelessUser, DISOWNS } from '../../support/careless-user';
import { commandLine } from '../../support/command-line';
import { scratchFolders } from '../../support/java-tools';

const IS_SOAK = import.meta.env.MODE === 'soak';
const SEED = Number(process.env.SEED ?? (IS_SOAK ? Date.now() % 1_000_000 : 1));
const ROUNDS = Number(process.env.ROUNDS ?? (IS_SOAK ? 400 : 12));

const spelter = commandLine();
const scratch = scratchFolders();
const engine = new Engine({ workerFolder: WORKER_FOLDER });
afterAll(() => engine.dispose());

test(`a watch keeps up with a careless user, seed ${SEED}`, { timeout: ROUNDS * 30_000 }, async () => {
  const user = new CarelessUser(spelter.project({}), scratch(), SEED, process.env.SCALA);
  const { child, printed } = spelter.start(user.root, ['build', '--watch']);
  onTestFinished(() => void child.kill('SIGINT'));
  await expect.poll(() => printed.stdout, { timeout: 60_000 }).toContain('Watching');
  const commands = Object.fromEntries(
    ['clean', 'build', 'build --pack'].map((line) => [
      `spelter ${line}`,
      () => spelter.run(user.root, line.split(' ')),
    ]),
  );
  let compared = 0;
  for (let round = 0; round < ROUNDS; round++) {
    Object.assign(printed, { stdout: '', stderr: '' });
    await user.act(commands);
    const story = () => `round ${round}: ${user.history.slice(-14).join('; ')}\n${printed.stdout}${printed.stderr}`;
    const expected = await user.cleanBuild(engine);
    const isRefused = () => DISOWNS.test(printed.stdout + printed.stderr);
    if (expected) {
      await expect
        .poll(() => (isRefused() ? [] : user.outdated(expected)), { timeout: 15_000 })
        .toEqual([])
        .catch((cause) => Promise.reject(new Error(`${cause.message}\n${user.outdated(expected)}\n${story()}`)));
    }
    const verified = await spelter.run(user.root, ['verify']);
    const said = verified.stdout + verified.stderr;
    expect(said + printed.stderr, story()).not.toMatch(/fault in Spelter|without the background/i);
    expect(child.exitCode, story()).toBeNull();
    if (!expected || DISOWNS.test(said)) {
      user.startAfresh();
      continue;
    }
    expect(verified.status, `${said}\n${story()}`).toBe(0);
    compared++;
  }
  expect(compared).toBeGreaterThan(ROUNDS / 2);
});
