import fs from 'node:fs';
import path from 'node:path';
import { afterEach, beforeAll, expect, test } from 'vitest';
import { commandLine, isAlive, PATIENTLY, REPOSITORY } from '../../support/command-line';
import { javac, writeTree } from '../../support/java-tools';

const { scratch, env, start, run, json, project } = commandLine();
const home = env.SPELTER_SERVER_FOLDER;
const filesOf = (ending) => (fs.existsSync(home) ? fs.readdirSync(home) : []).filter((name) => name.endsWith(ending));
const cards = () => filesOf('.json').map((name) => JSON.parse(fs.readFileSync(path.join(home, name), 'utf8')));

/** Its builds go through the server, and need no compiler. */
const empty = () => project({ 'src/.keep': '' });

afterEach(() => run(scratch, ['stop', '--force']));

test('one server takes all calls, for its owner alone, until it is stopped', async () => {
  const calls = await Promise.all([1, 2, 3, 4].map(() => run(empty(), ['build'])));
  expect(calls.map(({ status, stderr }) => [status, stderr])).toEqual(Array(4).fill([0, '']));
  await expect.poll(() => filesOf('.sock').length, PATIENTLY).toBe(1);
  const [{ pid, address }] = cards();
  const modes = [home, address, path.join(home, filesOf('.json')[0])].map((file) => fs.statSync(file).mode & 0o777);
  expect(modes).toEqual([0o700, 0o600, 0o600]);

  await run(empty(), ['build']);
  expect(cards()[0].pid).toBe(pid);
  expect((await run(scratch, ['stop'])).stdout).toBe('Stopped the server.\n');
  await expect.poll(() => isAlive(pid), PATIENTLY).toBe(false);
  expect([...filesOf('.sock'), ...filesOf('.json')]).toEqual([]);
  expect(await run(scratch, ['stop'])).toMatchObject({ status: 0, stdout: 'No server is running.\n' });
});

test('--no-server starts none', async () => {
  expect((await run(project({ 'src/A.java': 'class A {}' }), ['build', '--no-server'])).status).toBe(0);
  expect(cards()).toEqual([]);
});

test('a server that was killed is replaced, and its socket removed', async () => {
  await run(empty(), ['build']);
  const [dead] = cards();
  process.kill(dead.pid, 'SIGKILL');
  await expect.poll(() => isAlive(dead.pid), PATIENTLY).toBe(false);
  expect(await run(empty(), ['build'])).toMatchObject({ status: 0, stderr: '' });
  expect(cards()[0].pid).not.toBe(dead.pid);
  expect(fs.existsSync(dead.address)).toBe(false);
});

test('another installation has its own server, which is replaced when it is upgraded', async () => {
  const dist = path.join(scratch, 'other/dist');
  fs.cpSync(path.join(REPOSITORY, 'dist'), dist, { recursive: true });
  const other = { cli: path.join(dist, 'cli.js') };
  await run(empty(), ['build']);
  const [own] = cards();
  await run(empty(), ['build'], other);
  const old = cards().find(({ pid }) => pid !== own.pid);

  fs.appendFileSync(path.join(dist, 'server.js'), '\n');
  expect((await run(empty(), ['build'], other)).status).toBe(0);
  await expect.poll(() => isAlive(old.pid), PATIENTLY).toBe(false);
  expect(cards().map(({ pid }) => isAlive(pid))).toEqual([true, true]);
  await run(scratch, ['stop'], other);
  expect(cards()).toEqual([own]);
});

test('an idle server ends', async () => {
  await run(empty(), ['build'], { env: { SPELTER_IDLE_SECONDS: '3' } });
  const [{ pid }] = cards();
  await expect.poll(() => isAlive(pid), PATIENTLY).toBe(false);
  expect(cards()).toEqual([]);
});

test('a folder that others can enter is not used, and the build goes on without', async () => {
  const open = project({});
  fs.chmodSync(open, 0o777);
  const { status, stderr } = await run(empty(), ['build'], { env: { SPELTER_SERVER_FOLDER: open } });
  expect(stderr).toContain('without the background server');
  expect([status, fs.readdirSync(open)]).toEqual([0, []]);
});

test('stop ends a watch', async () => {
  const watching = start(empty(), ['build', '--watch']);
  await expect.poll(() => watching.printed.stdout, PATIENTLY).toContain('Watching for changes');
  await run(scratch, ['stop']);
  expect((await watching.ended).status).toBe(0);
});

const processor = path.join(scratch, 'processor');

// It holds up javac for as long as a file exists, and says when it has begun to.
beforeAll(() => {
  const source = `
    import java.io.File;
    import java.util.Set;
    import javax.annotation.processing.*;
    import javax.lang.model.element.TypeElement;

    @SupportedAnnotationTypes("*") @SupportedOptions("hold")
    @SupportedSourceVersion(javax.lang.model.SourceVersion.RELEASE_17)
    public class Hold extends AbstractProcessor {
      public boolean process(Set<? extends TypeElement> types, RoundEnvironment round) {
        var hold = new File(processingEnv.getOptions().get("hold"));
        new File(hold + "-begun").mkdir();
        while (hold.exists()) java.util.concurrent.locks.LockSupport.parkNanos(20_000_000);
        return false;
      }
    }`;
  javac(processor, { 'Hold.java': source });
  writeTree(processor, { 'classes/META-INF/services/javax.annotation.processing.Processor': 'Hold' });
});

async function heldBuild() {
  const folder = project({ 'src/A.java': 'class A {}', hold: '' });
  const hold = path.join(folder, 'hold');
  const main = { sources: ['src'], classpath: [path.join(processor, 'classes')], javacOptions: [`-Ahold=${hold}`] };
  writeTree(folder, { 'spelter.json': JSON.stringify({ modules: { main } }) });
  const build = start(folder, ['build', '--rebuild']);
  await expect.poll(() => fs.existsSync(`${hold}-begun`), PATIENTLY).toBe(true);
  return { ...build, folder, release: () => fs.rmSync(hold) };
}

test('Ctrl-C cancels a build, and the next one is whole', async () => {
  const { child, ended, folder, release } = await heldBuild();
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 2, stdout: expect.stringContaining('Cancelled') });
  release();
  const { ok, modules } = await json(folder, ['build']);
  expect([ok, fs.existsSync(path.resolve(folder, modules[0].output, 'A.class'))]).toEqual([true, true]);
});

test('a command that vanishes cancels its build', async () => {
  const { child, folder } = await heldBuild();
  child.kill('SIGKILL');
  // It would wait for ever behind a build that went on.
  expect((await run(folder, ['clean'])).status).toBe(0);
});

test('stop lets a running build finish', async () => {
  const { ended, release } = await heldBuild();
  const stop = start(scratch, ['stop']);
  await expect.poll(() => stop.printed.stderr, PATIENTLY).toContain('Waiting for a build');
  release();
  expect([(await ended).status, (await stop.ended).status]).toEqual([0, 0]);
});

test('a server that dies in a build is one message', async () => {
  const { ended, release } = await heldBuild();
  process.kill(cards()[0].pid, 'SIGKILL');
  expect(await ended).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^spelter: The background server ended.*\n$/),
  });
  release();
});
