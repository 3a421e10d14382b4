import { afterAll, expect, test } from 'vitest';
import { Engine } from '../../extension/engine/engine';
import { play, scenarioNames, scenarioText, WORKER_FOLDER } from './runner';

const engine = new Engine({ workerFolder: WORKER_FOLDER });
afterAll(() => engine.dispose());

test.each(scenarioNames())('%s', async (name) => {
  await expect(play(scenarioText(name), engine, { verifyAll: true })).resolves.toBeUndefined();
});
