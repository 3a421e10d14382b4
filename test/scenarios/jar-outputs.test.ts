import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { Engine } from '../../extension/engine/engine';
import { play, scenarioNames, scenarioText, WORKER_FOLDER } from './runner';

// `npm run test:jar-outputs` plays every scenario; `npm test` one in six.
const STRIDE = process.env.npm_lifecycle_event === 'test:jar-outputs' ? 1 : 6;

const engine = new Engine({ workerFolder: WORKER_FOLDER });
afterAll(() => engine.dispose());

function adapt(project) {
  const jarOf = (module) => path.join(project.root, 'jars', `${module.name}.jar`);
  return { ...project, modules: project.modules.map((module) => ({ output: jarOf(module), ...module })) };
}

test.each(scenarioNames().filter((_, i) => i % STRIDE === 0))('%s, into jars', async (name) => {
  await expect(play(scenarioText(name), engine, { adapt })).resolves.toBeUndefined();
});
