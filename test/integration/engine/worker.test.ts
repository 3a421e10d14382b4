import { expect, onTestFinished, test } from 'vitest';
import { findJdk } from '../../../extension/compilers/jdk';
import { Workers } from '../../../extension/compilers/workers';
import { WORKER_FOLDER } from '../../scenarios/runner';

test('a worker at rest gives back the heap that it does not use', async () => {
  const workers = new Workers(WORKER_FOLDER);
  onTestFinished(() => workers.close());
  const { before, after } = await workers.ask('shrink', {}, { jdk: findJdk(process.env), env: process.env });
  expect(after).toBeLessThan(before / 2);
});
