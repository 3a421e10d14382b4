import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { Engine } from '../../extension/engine/engine';
import { allFlips } from './flips';
import { SEED } from './seed';
import { Trial } from './trial';

/** No multiple of three, so that the sample holds every layout. */
const STRIDE = import.meta.env.MODE === 'soak' ? 1 : 29;

console.log(`The flips are sampled with SEED=${SEED}`);

const engine = new Engine({ workerFolder: path.resolve(import.meta.dirname, '../../dist/worker') });
afterAll(() => engine.dispose());

test.for(
  allFlips()
    .filter((_, index) => index % STRIDE === SEED % STRIDE)
    .map((flip) => [flip.title, flip] as const),
)('%s', async ([, { before, after }], { onTestFinished }) => {
  const trial = new Trial(engine, { cache: false });
  onTestFinished(() => trial.dispose());

  expect((await trial.step(before)).errors, 'the program before the edit').toEqual([]);
  const there = await trial.step(after);
  expect(there.differences, 'after the edit').toEqual([]);
  if (there.compiles) expect((await trial.step(before)).differences, 'after undoing it').toEqual([]);
});
