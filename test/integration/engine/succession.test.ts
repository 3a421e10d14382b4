import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { findJdk } from '../../../extension/compilers/jdk';
import { Resolver } from '../../../extension/compilers/resolver';
import type { WarmUp } from '../../../extension/compilers/succession';
import { JAVAC_WARM_UP, plainJavacRequest, scalacWarmUp } from '../../../extension/compilers/warm-ups';
import type { Worker } from '../../../extension/compilers/worker';
import { Workers } from '../../../extension/compilers/workers';
import { WORKER_FOLDER } from '../../scenarios/runner';
import { scratchFolders } from '../../support/java-tools';

const scratch = scratchFolders();
const launch = { jdk: findJdk(process.env), env: process.env };

/** Two runs call for a successor. Gives a function for one run, and what the successor's rounds came to. */
async function busyWorkers(warmUpFor: (workers: Workers) => Promise<WarmUp>) {
  const workers = new Workers(WORKER_FOLDER, { runs: 2, pauseMs: 0, runsWithoutPause: 2 });
  onTestFinished(() => workers.close());
  const real = await warmUpFor(workers);
  const rounds: { worker: Worker; outcome: string }[] = [];
  const run: WarmUp['run'] = async (worker, ...rest) =>
    rounds.push({ worker, ...((await real.run(worker, ...rest)) as { outcome: string }) });
  const folder = scratch();
  fs.writeFileSync(path.join(folder, 'A.java'), 'class A {}');
  const request = plainJavacRequest([path.join(folder, 'A.java')], folder);
  const compile = async () =>
    (await workers.ask('javac', request, { ...launch, warmUp: { ...real, rounds: 2, run } })).outcome;
  expect([await compile(), await compile()]).toEqual(['succeeded', 'succeeded']);
  return { workers, compile, rounds };
}

async function scalac(workers: Workers): Promise<WarmUp> {
  const [resolver, version] = [new Resolver(workers), '2.13.18'];
  const jars = await resolver.compiler(version, launch);
  const plugin = await resolver.plugin(version, jars, launch);
  return scalacWarmUp({ jdk: launch.jdk, version, jars, plugin, options: [], sources: [], reads: [] }, workers, launch);
}

test.each([
  ['javac', async () => JAVAC_WARM_UP],
  ['scalac', scalac],
])('a successor warms %s up on code that compiles, and then takes the requests', async (_, warmUpFor) => {
  const { compile, rounds } = await busyWorkers(warmUpFor);
  await expect
    .poll(() => rounds.map(({ outcome }) => outcome), { timeout: 120_000 })
    .toEqual(['succeeded', 'succeeded']);
  const isAnsweredBySuccessor = async () => {
    const running = compile();
    const isBusy = !rounds[0].worker.idle;
    return (await running) === 'succeeded' && isBusy;
  };
  await expect.poll(isAnsweredBySuccessor, { timeout: 60_000, interval: 200 }).toBe(true);
});

test('a successor that has not taken over ends with the workers', async () => {
  let successor: Worker | undefined;
  const run: WarmUp['run'] = (worker) => (successor = worker).ended;
  const { workers } = await busyWorkers(async () => ({ ...JAVAC_WARM_UP, run }));
  await expect.poll(() => successor?.alive, { timeout: 20_000 }).toBe(true);
  await workers.close();
  expect(successor?.alive).toBe(false);
});
