import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { SpelterError } from '../../../extension/model/errors';
import { Gate } from './gate';
import { AFTER, BEFORE, compiledBy, isRunning, SOAK, sweep, Victim, workersOf } from './victim';

const KILLER = ['--import', path.join(import.meta.dirname, 'kill-at.mjs')];
const timeout = (SOAK ? 60 : 5) * 60_000;

async function gated() {
  const victim = new Victim(Gate.in(BEFORE));
  const gate = new Gate(victim);
  expect((await victim.build()).ok).toBe(true);
  victim.write(Gate.in(AFTER));
  gate.shut();
  return { victim, gate };
}

test('kill -9 of Spelter at any change to the disk, the commit included', { timeout }, async () => {
  const edited = async () => {
    const victim = await Victim.built();
    victim.write(AFTER);
    return victim;
  };
  const { status, stderr } = await (await edited()).spawn({}, KILLER).ended;
  const changes = Number(/(\d+) changes/.exec(stderr)?.[1]);
  expect({ status, enough: changes > 10 }).toEqual({ status: 0, enough: true });

  let killed = 0;
  const points = sweep(changes, 8);
  for (const point of points) {
    const victim = await edited();
    if ((await victim.spawn({ KILL_AT: point }, KILLER).ended).signal === 'SIGKILL') killed++;
    // Going back is the harder case: the old state matches the sources again, while the outputs may not.
    const twin = new Victim({});
    fs.cpSync(victim.scratch, twin.scratch, { recursive: true, preserveTimestamps: true });
    twin.write(AFTER);
    await twin.expectRecovery(`killed at change ${point}`);
    victim.write(BEFORE);
    await victim.expectRecovery(`killed at change ${point}, and the edit undone`);
  }
  if (SOAK) console.log(`Killed at ${killed} points`);
  expect(killed).toBeGreaterThan(points.length * 0.8);
});

test('kill -9 of the worker at any moment of a build', { timeout }, async () => {
  for (const point of sweep(30, 4)) {
    const victim = await Victim.built();
    const workers = workersOf(process.pid);
    expect(workers).not.toEqual([]);
    victim.write(AFTER);
    const killing = sleep(point * 4).then(() => workers.forEach((pid) => process.kill(pid, 'SIGKILL')));
    expect((await victim.build()).ok).toBe(true);
    await killing;
    await victim.expectRecovery(`killed after ${point * 4} ms`);
  }
});

test('kill -9 of the worker inside the compiler', async () => {
  const { victim, gate } = await gated();
  const building = victim.build();
  await gate.reached();
  for (const pid of workersOf(process.pid)) process.kill(pid, 'SIGKILL');
  gate.open();
  expect((await building).ok).toBe(true);
  await victim.expectRecovery();
});

test('cancellation at any moment of a build', { timeout }, async () => {
  const outcomes = [];
  for (const point of [0, ...sweep(40, 6)]) {
    const victim = await Victim.built();
    victim.write(AFTER);
    outcomes.push((await victim.build({ signal: AbortSignal.timeout(point * 3) })).outcome);
    if (point % 2 === 1) victim.write(BEFORE);
    await victim.expectRecovery(`cancelled after ${point * 3} ms`);
  }
  expect(outcomes).toContain('cancelled');
  expect(outcomes).not.toContain('failed');
});

test('cancellation stops a compiler that would never end', async () => {
  const { victim, gate } = await gated();
  const controller = new AbortController();
  const building = victim.build({ signal: controller.signal });
  await gate.reached();
  const workers = workersOf(process.pid);
  controller.abort();

  expect((await building).outcome).toBe('cancelled');
  expect(workers.filter(isRunning).length).toBeLessThan(workers.length);
  gate.open();
  victim.write(Gate.in(BEFORE));
  await victim.expectRecovery();
});

test('the worker out of memory', async () => {
  const victim = await Victim.built();
  const methods = Array.from({ length: 20_000 }, (_, index) => `int m${index}(int x) { return x * x + x; }`);
  victim.write({ ...AFTER, 'app/Huge.java': `package q; class Huge {\n${methods.join('\n')}\n}` });

  const building = victim.build({ env: { ...victim.env, SPELTER_JVM_OPTIONS: '-Xmx20m -XX:+UseSerialGC' } });
  await expect(building).rejects.toThrow(SpelterError);
  await expect(building).rejects.toThrow(/out of memory.*SPELTER_JVM_OPTIONS/);
  victim.write(BEFORE);
  await victim.expectRecovery();
});

test('a second build waits for the first, and finds its work done', async () => {
  const { victim, gate } = await gated();
  const terminal = victim.spawn();
  await gate.reached();
  const report = await victim.build({ onEvent: ({ kind }) => kind === 'waiting-for-lock' && gate.open() });

  expect((await terminal.ended).status).toBe(0);
  expect({ ok: report.ok, compiled: compiledBy(report) }).toEqual({ ok: true, compiled: [] });
  await victim.expectRecovery();
});

test('builds that start at the same moment all succeed', async () => {
  const victim = await Victim.built();
  victim.write(AFTER);
  const ends = await Promise.all([1, 2, 3].map(() => victim.spawn().ended));
  expect(ends.map(({ status }) => status)).toEqual([0, 0, 0]);
  expect(compiledBy(await victim.expectRecovery())).toEqual([]);
});

test('a process that dies with the lock leaves neither it nor its worker in the way', async () => {
  const { victim, gate } = await gated();
  const { child, ended } = victim.spawn();
  await gate.reached();
  const orphans = workersOf(child.pid!);
  expect(orphans).toHaveLength(1);
  child.kill('SIGKILL');
  await ended;

  await expect.poll(() => orphans.filter(isRunning), { timeout: 60_000 }).toEqual([]);
  gate.open();
  await victim.expectRecovery();
});

test('a source saved during its compilation', async () => {
  const { victim, gate } = await gated();
  const building = victim.build();
  await gate.reached();
  victim.write({ ...Gate.in(AFTER), 'app/Main.java': 'package q; public class Main { int later; }' });
  gate.open();
  await building;
  await victim.expectRecovery();
});

test('a source changed just before the compiler reads it, and changed back before it ends', async () => {
  const { victim, gate } = await gated();
  const fleeting = { ...Gate.in(AFTER), 'app/Main.java': 'package q; public class Main { int fleeting; }' };
  const building = victim.build({
    onEvent: (event) => event.kind === 'wave' && event.module === 'app' && victim.write(fleeting),
  });
  await gate.reached();
  victim.write(Gate.in(AFTER));
  gate.open();
  await building;
  await victim.expectRecovery();
});
