import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { SpelterError } from '../../../extension/model/errors';
import { moduleLayout } from '../../../extension/store/layout';
import { FORMAT_VERSION, readSealed, writeSealed } from '../../../extension/store/sealed-file';
import { AFTER, BEFORE, SOAK, sweep, Victim } from './victim';

const DAMAGE = {
  cut: (bytes: Buffer, at: number) => bytes.subarray(0, at),
  'with a bit flipped': (bytes: Buffer, at: number) =>
    bytes.map((byte, index) => (index === at ? byte ^ (1 << (at % 8)) : byte)),
};
const KINDS = Object.keys(DAMAGE) as (keyof typeof DAMAGE)[];

/** Built twice, so that its state has both a first record and later additions. */
async function seasoned() {
  const victim = await Victim.built();
  victim.write(AFTER);
  await victim.build();
  return victim;
}

function filesUnder(folder: string) {
  const entries = (fs.readdirSync(folder, { recursive: true }) as string[])
    .sort()
    .map((name) => path.join(folder, name));
  return entries.filter((file) => fs.statSync(file).isFile() && !file.endsWith('.gitignore'));
}

test.for(KINDS)('state %s at each byte reads as some of what was written, and as nothing else', async (kind) => {
  const victim = await seasoned();
  const copy = path.join(victim.scratch, 'damaged');
  // The class files kept for a jar are checked against their hashes instead, which the next test covers.
  const files = filesUnder(victim.at('.spelter')).filter((file) => !file.endsWith('.class'));
  expect(files.length).toBeGreaterThan(3);

  for (const file of files) {
    const bytes = fs.readFileSync(file);
    const written = readSealed(file)!.batches.map((batch) => JSON.stringify(batch));
    expect(written, file).not.toEqual([]);
    for (let at = 0; at < bytes.length; at++) {
      // Writing over a file makes some file systems wait for the disk.
      fs.rmSync(copy, { force: true });
      fs.writeFileSync(copy, DAMAGE[kind](bytes, at));
      const read = readSealed(copy)!.batches.map((batch) => JSON.stringify(batch));
      const isPrefix = read.length < written.length && read.every((batch, index) => batch === written[index]);
      if (!isPrefix) expect.fail(`Damage to ${file} at byte ${at} went unnoticed`);
    }
  }
});

test.for(KINDS)('the build after state %s is right', { timeout: 30 * 60_000 }, async (kind) => {
  const count = filesUnder((await seasoned()).at('.spelter')).length;
  const STEPS = 20;
  const points = sweep(count * STEPS, 10);
  for (const point of points) {
    const victim = await seasoned();
    const file = filesUnder(victim.at('.spelter'))[point % count];
    const bytes = fs.readFileSync(file);
    const at = Math.floor((bytes.length * Math.floor(point / count)) / STEPS);
    fs.writeFileSync(file, DAMAGE[kind](bytes, at));
    // Going back deletes a source, whose product only the state knows of.
    victim.write(BEFORE);
    await victim.expectRecovery(`${path.relative(victim.root, file)} at byte ${at}`);
  }
  if (SOAK) console.log(`State ${kind} at ${points.length} points`);
});

test('state that has lost its last commit, and is sound otherwise', async () => {
  const victim = await Victim.built();
  const files = filesUnder(victim.at('.spelter/modules')).filter((file) => file.endsWith('analysis'));
  const earlier = files.map((file) => fs.readFileSync(file));
  victim.write(AFTER);
  await victim.build();

  files.forEach((file, index) => fs.writeFileSync(file, earlier[index]));
  victim.write(BEFORE);
  await victim.expectRecovery();
});

test.for(KINDS)('a build cache %s gives nothing wrong', async (kind) => {
  const victim = await seasoned();
  const files = filesUnder(victim.env.SPELTER_BUILD_CACHE);
  expect(files).not.toEqual([]);
  for (const file of files) {
    const bytes = fs.readFileSync(file);
    fs.writeFileSync(file, DAMAGE[kind](bytes, bytes.length >> 1));
  }
  victim.write(BEFORE);
  await victim.expectRecovery();
});

test('state written by a newer Spelter is left alone, with a message', async () => {
  const victim = await Victim.built();
  const { analysis } = moduleLayout(victim.at('.spelter'), 'core');
  writeSealed(analysis, [[{ from: 'the future' }]], FORMAT_VERSION + 1);
  const contents = () => [analysis, ...filesUnder(victim.at('out'))].map((file) => [file, fs.readFileSync(file)]);
  const before = contents();
  victim.write(AFTER);

  const building = victim.build();
  await expect(building).rejects.toThrow(SpelterError);
  await expect(building).rejects.toThrow(/newer Spelter/);
  expect(contents()).toEqual(before);
});
