import fs from 'node:fs';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { Engine } from '../../extension/engine/engine';
import { generated } from './generated/generated';
import { inspected } from './inspected/inspected';
import { macros } from './inspected/macros';
import { processors } from './inspected/processors';
import { jsoup } from './jsoup';
import { search, type Findings } from './search';
import { SEED } from './seed';

const ROOT = path.resolve(import.meta.dirname, '../..');
const SOAK = import.meta.env.MODE === 'soak';
const MINUTE = 60_000;

const SEARCHES = [
  { name: 'Java', subject: () => generated(['java']), quick: 75, soak: 7900 },
  { name: 'jsoup', subject: jsoup, quick: 5, soak: 100 },
  { name: 'Scala 2.12', subject: () => generated(['scala'], '2.12.20'), quick: 10, soak: 300 },
  { name: 'Scala 2.13', subject: () => generated(['scala'], '2.13.18'), quick: 10, soak: 450 },
  { name: 'Scala 2.13 with Java', subject: () => generated(['scala', 'java'], '2.13.18'), quick: 10, soak: 250 },
  { name: 'Scala 3.3', subject: () => generated(['scala'], '3.3.7'), quick: 10, soak: 350 },
  { name: 'Scala 3.3 with Java', subject: () => generated(['scala', 'java'], '3.3.7'), quick: 0, soak: 125 },
  { name: 'Scala 3.8', subject: () => generated(['scala'], '3.8.4'), quick: 0, soak: 125 },
  { name: 'Java with processors', subject: () => inspected(processors), quick: 20, soak: 2000 },
  { name: 'Scala 2.13 with macros', subject: () => inspected(macros('2.13.18')), quick: 5, soak: 200 },
  { name: 'Scala 3.3 with macros', subject: () => inspected(macros('3.3.7')), quick: 5, soak: 200 },
];

console.log(`The searches run with SEED=${SEED}`);

const engine = new Engine({ workerFolder: path.join(ROOT, 'dist/worker') });
afterAll(() => engine.dispose());

for (const [index, { name, subject, quick, soak }] of SEARCHES.entries()) {
  const edits = SOAK ? soak : quick;
  if (edits === 0) continue;

  test(
    `${name}: ${edits} random edits each give a clean build's result`,
    { timeout: (SOAK ? 360 : 10) * MINUTE },
    async () => {
      const seed = SEED * SEARCHES.length + index;
      const onProgress = ({ edits, compiling, rippling }: Findings) =>
        SOAK && console.log(`${name}, SEED=${SEED}: ${edits} edits, ${compiling} compiled, ${rippling} rippled`);
      const found = await search({
        engine,
        start: subject(),
        seed,
        edits,
        editsPerProgram: 25,
        shrinkMs: 2 * MINUTE,
        onProgress,
      });
      if (found.failure) {
        const file = path.join(ROOT, '.cache/differential', `${name.replaceAll(' ', '-')}-${SEED}.scenario`);
        fs.mkdirSync(path.dirname(file), { recursive: true });
        fs.writeFileSync(file, found.failure.scenario);
        expect.fail(
          `With SEED=${SEED}, after ${found.edits} edits: ${found.failure.differences.join('; ')}\nShrunk to ${file}`,
        );
      }
      expect(found.edits).toBeGreaterThanOrEqual(edits);
      expect(found.compiling).toBeGreaterThan(edits / 2);
    },
  );
}

test('the search catches the changed-only strategy, and shrinks its failure to a few lines', async () => {
  // How far a failure shrinks varies with the seed.
  const options = { seed: 1, edits: 200, editsPerProgram: 25, shrinkMs: 2 * MINUTE };
  const { failure } = await search({ engine, start: generated(['java']), strategy: 'changed-only', ...options });

  expect(failure?.differences).not.toEqual([]);
  expect(failure?.scenario).toMatch(/^-- spelter\.json --\n.*^> builds\n.*^> (builds|fails [^\n]+)\n> verifies\n$/ms);
  expect(failure!.scenario.split('\n').length).toBeLessThan(60);
});
