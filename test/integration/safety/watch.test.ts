import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { withLock } from '../../../extension/store/lock';
import { describing } from '../../support/checkouts';
import { commandLine, PATIENTLY } from '../../support/command-line';
import { scratchFolders, writeTree } from '../../support/java-tools';
import { processorIn } from '../../support/processors';

const spelter = commandLine();
const scratch = scratchFolders();
const source = (word: string) => `package p; class A { String s = "${word}"; }`;

function watched(module: object, files: Record<string, string> = { 'src/p/A.java': source('one') }) {
  const folder = spelter.project({ ...files, ...describing({ m: { sources: ['src'], output: 'out', ...module } }) });
  const watch = spelter.start(folder, ['build', '--watch']);
  onTestFinished(() => void watch.child.kill('SIGINT'));
  const at = (file: string) => path.join(folder, file);
  const read = (file: string) => (fs.existsSync(at(file)) ? fs.readFileSync(at(file), 'latin1') : '');
  const shows = (word: string, file = 'out/p/A.class') => expect.poll(() => read(file), PATIENTLY).toContain(word);
  const edit = (word: string, top = 'src') => writeTree(folder, { [`${top}/p/A.java`]: source(word) });
  return { ...watch, at, shows, edit };
}

test('a watch follows a source folder that is swapped, linked, deleted and made again', async () => {
  const { at, shows, edit } = watched({});
  await shows('one');
  const steps: Record<string, (word: string) => void> = {
    swapped(word) {
      edit(word, 'new');
      fs.renameSync(at('src'), at('old'));
      fs.renameSync(at('new'), at('src'));
    },
    inner(word) {
      edit(word, 'new');
      fs.rmSync(at('src/p'), { recursive: true });
      fs.renameSync(at('new/p'), at('src/p'));
    },
    linked(word) {
      edit(word, 'v1');
      fs.rmSync(at('src'), { recursive: true });
      fs.symlinkSync('v1', at('src'));
    },
    relinked(word) {
      edit(word, 'v2');
      fs.symlinkSync('v2', at('next'));
      fs.renameSync(at('next'), at('src'));
    },
    fileLinked(word) {
      edit(word, 'v3');
      fs.symlinkSync(at('v3/p/A.java'), at('next'));
      fs.renameSync(at('next'), at('src/p/A.java'));
    },
    cleaned(word) {
      for (const file of ['.spelter', 'out', 'src']) fs.renameSync(at(file), at(`${file}.gone`));
      edit(word);
    },
  };
  for (const [word, step] of Object.entries(steps)) {
    step(word);
    await shows(word);
    edit(`after ${word}`);
    await shows(`after ${word}`);
  }
});

test('a watch sees a processor change, and outlives the loss of its state in mid-build', async () => {
  const [tool, gate] = [scratch(), path.join(scratch(), 'gate')];
  const saying = (word: string) =>
    processorIn(
      tool,
      `var gate = Path.of(${JSON.stringify(gate)});
       if (Files.exists(gate)) Files.writeString(gate, "reached");
       while (Files.exists(gate)) Thread.sleep(20);
       write("${word}");`,
    );
  const { at, shows, edit } = watched({ javacOptions: ['-processorpath', saying('first')] });
  await shows('first', 'out/made.txt');
  saying('second');
  await shows('second', 'out/made.txt');

  fs.writeFileSync(gate, '');
  edit('two');
  await expect.poll(() => fs.readFileSync(gate, 'utf8'), PATIENTLY).toBe('reached');
  for (const file of ['.spelter', 'out']) fs.rmSync(at(file), { recursive: true });
  fs.rmSync(gate);
  await shows('two');
  edit('three');
  await shows('three');
});

test('a watch ends when its output is closed', async () => {
  const { child, ended, shows, edit } = watched({});
  await shows('one');
  child.stdout.destroy();
  edit('two');
  expect((await ended).status).toBe(0);
});

test('a lock from the future is broken once its heartbeat has failed to come', async () => {
  const state = scratch();
  const holder = path.join(state, 'lock/1234.elsewhere.x');
  const later = new Date(Date.now() + 7_200_000);
  writeTree(state, { 'lock/1234.elsewhere.x': '' });
  fs.utimesSync(holder, later, later);
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const onWait = vi.fn(() => vi.advanceTimersByTime(60_000));
  expect(await withLock(state, { onWait }, async () => fs.existsSync(holder))).toBe(false);
  expect(onWait).toHaveBeenCalledOnce();
});

test('a lock that was moved away or copied while it was held keeps nobody waiting when it comes back', async () => {
  const [state, away, copy] = ['state', 'away', 'copy'].map((name) => path.join(scratch(), name));
  await withLock(state, {}, async () => {
    fs.cpSync(state, copy, { recursive: true });
    fs.renameSync(state, away);
  });
  fs.renameSync(away, state);
  await expect.poll(() => fs.readdirSync(path.join(state, 'lock')), { timeout: 10_000 }).toEqual([]);
  const onWait = vi.fn();
  await withLock(copy, { onWait }, async () => undefined);
  expect(onWait).not.toHaveBeenCalled();
});
