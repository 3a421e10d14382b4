import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, type TestContext } from 'vitest';
import { SpelterError } from '../../../extension/model/errors';
import { AFTER, BEFORE, SOAK, sweep, Victim } from './victim';

const BLOCK = 4096;

function mountSmallDisk(folder: string, { skip }: TestContext) {
  fs.mkdirSync(folder, { recursive: true });
  if (spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=1m', 'tmpfs', folder]).status !== 0)
    skip('It takes the right to mount.');
  // Lazily, since a compiler may still have a file open.
  onTestFinished(() => void execFileSync('umount', ['-l', folder]));
}

/** Gives the function that allows it again. Permissions don't stop root, and only root can mount. */
function forbidWriting(folder: string, { skip }: TestContext) {
  if (process.getuid?.() !== 0) {
    execFileSync('chmod', ['-R', 'a-w', folder]);
    return () => execFileSync('chmod', ['-R', 'u+w', folder]);
  }
  if (spawnSync('mount', ['--bind', '-o', 'ro', folder, folder]).status !== 0) skip('It takes the right to mount.');
  return () => execFileSync('umount', ['-l', folder]);
}

/** Gives the function that makes room again. */
function fill(folder: string, spareBlocks: number) {
  const ballast = path.join(folder, 'ballast');
  const { bavail, bsize } = fs.statfsSync(folder);
  fs.writeFileSync(ballast, Buffer.alloc(bavail * bsize - spareBlocks * BLOCK));
  return () => fs.rmSync(ballast);
}

/** A fault of the disk must not pass for a fault in the user's code, or in Spelter's. */
async function attempt(victim: Victim, message: RegExp) {
  const ending = await victim.build().then(
    ({ diagnostics }) => diagnostics.filter(({ severity }) => severity === 'error'),
    (error) => error,
  );
  if (Array.isArray(ending)) expect(ending).toEqual([]);
  else
    expect([ending instanceof SpelterError, ending.message], ending.stack).toEqual([
      true,
      expect.stringMatching(message),
    ]);
  return !Array.isArray(ending);
}

test('a disk that fills up at any point of a build', { timeout: (SOAK ? 30 : 5) * 60_000 }, async (context) => {
  let stopped = 0;
  for (const spare of [0, ...sweep(24, 8)]) {
    const victim = new Victim({});
    mountSmallDisk(victim.root, context);
    victim.write(BEFORE);
    await victim.build();
    victim.write(AFTER);
    const makeRoom = fill(victim.root, spare);
    stopped += Number(await attempt(victim, /full|space/i));
    makeRoom();
    if (spare % 2 === 1) victim.write(BEFORE);
    await victim.expectRecovery(`with ${spare} blocks to spare`);
  }
  expect(stopped).toBeGreaterThan(0);
});

test('a full disk under the build cache fails no build', async (context) => {
  const victim = new Victim();
  mountSmallDisk(victim.env.SPELTER_BUILD_CACHE, context);
  fill(victim.env.SPELTER_BUILD_CACHE, 1);
  for (const files of [BEFORE, AFTER, BEFORE]) {
    victim.write(files);
    await victim.expectRecovery();
  }
});

test('a read-only output folder', async (context) => {
  const victim = await Victim.built();
  victim.write(AFTER);
  const allowWriting = forbidWriting(victim.at('out'), context);
  try {
    expect(await attempt(victim, /read-only|permission|writ/i)).toBe(true);
  } finally {
    allowWriting();
  }
  await victim.expectRecovery();
});
